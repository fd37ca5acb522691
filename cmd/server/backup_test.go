package main

import (
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	"frontage/internal/client"
	"frontage/internal/store/sqlite"
	"frontage/internal/testkit/apitest"
	"frontage/internal/testkit/testenv"
)

func TestABackupMadeUnderLoadIsRestoredAndItsJobsResume(t *testing.T) {
	dir, restored := t.TempDir(), t.TempDir()
	server := launch(t, "--data-dir", dir)
	s := apitest.Connect(t, server.URL)
	town := s.Town()
	lots := "/v1/runs/" + s.Finish(town.Links["runs"], `{}`).ID + "/lots"
	want := s.Body(lots)
	accepted := s.Expect(http.StatusAccepted, client.Post(town.Links["studies"], `{"samples": 5000}`))
	study := "/v1/studies/" + apitest.Decode[client.Job](t, accepted.Body).ID

	backUp := func() ([]byte, error) {
		return testenv.Command(binary, "backup", filepath.Join(restored, sqlite.FileName), "--data-dir", dir).CombinedOutput()
	}
	ended := make(chan error, 1)
	go func() {
		_, err := backUp()
		ended <- err
	}()
	for len(ended) == 0 {
		s.Expect(http.StatusAccepted, client.Post(town.Links["runs"], `{}`))
	}
	check(t, <-ended)
	if output, err := backUp(); err == nil || !strings.Contains(string(output), "exists already") {
		t.Errorf("a second backup to the same file: %v: %s", err, output)
	}
	server.Kill()

	s = apitest.Connect(t, launch(t, "--data-dir", restored).URL)
	if string(s.Body(lots)) != string(want) {
		t.Error("the restored plan differs")
	}
	check(t, apitest.Decode[client.Job](t, s.Expect(http.StatusOK, client.Get(study).Waiting()).Body).Err())
}
