package api_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"

	"frontage/internal/support/fault"
	"frontage/internal/testkit/apitest"
	"frontage/internal/testkit/testenv"
)

// An earlier release's echo states every setting, also those that its kind of plan does not use.
func TestTheEchoesOfEveryReleaseStillPost(t *testing.T) {
	stores := fault.Must(filepath.Glob(filepath.Join(testenv.Root(), "testdata", "stores", "*", "sqlite.gz")))
	for _, store := range stores {
		config := apitest.SQLite(t)
		restore(t, config, unpack(t, store))
		s := apitest.Start(t, config)
		posted := 0
		for path, answer := range apitest.Decode[recorded](t, unpack(t, strings.TrimSuffix(store, ".gz")+"-answers.json.gz")).Answers {
			run, _ := answer.(map[string]any)
			if !strings.HasPrefix(path, "/v1/runs/") || run["policy"] == nil {
				continue
			}
			posted++
			again := s.Finish(fmt.Sprint("/v1/sites/", run["site_id"], "/runs"), string(fault.Must(json.Marshal(run["policy"]))))
			if warnings := strings.Join(again.Warnings, " "); strings.Contains(warnings, "The policy sets") {
				t.Errorf("%s: %s", path, warnings)
			}
		}
		if posted == 0 {
			t.Errorf("%s has no run", store)
		}
	}
}
