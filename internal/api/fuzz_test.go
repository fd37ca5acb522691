package api

import (
	"testing"

	"frontage/internal/engine/policy"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/engine/use"
	"frontage/internal/ingest"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
)

// FuzzUpload takes a body all the way to a site. Whatever it is, the only error is a fault of the caller's.
func FuzzUpload(f *testing.F) {
	const lines = `{"type":"MultiLineString","coordinates":[[[0,0],[90,0],[90,90],[0,90],[0,0]],[[40,-5],[50,95]]]}`
	f.Add([]byte(`{"crs":"local","network":` + lines + `,"blocks":{"type":"Polygon","coordinates":[[[5,5],[85,85],[85,5],[5,85],[5,5]]]}}`))
	f.Add([]byte(`{"crs":"EPSG:3857","snap_m":2,"network":` + lines + `}`))
	f.Add([]byte(`{"crs":"local","network":"x1,y1,x2,y2\n0,0,50,0\n50,0,0,50\n0,50,0,0"}`))
	pool := parallel.NewPool(1)
	f.Fuzz(func(t *testing.T, content []byte) {
		u := newUploadReader(ingest.SiteForm())
		err := u.readBody("application/json", &body{start: content, size: int64(len(content))})
		if err == nil {
			_, err = ingest.Site(t.Context(), pool, u.Upload)
		}
		wantNoBug(t, err)
	})
}

func FuzzPolicy(f *testing.F) {
	f.Add([]byte(`{"tiers":[{"level":"city","radius_m":0}],"land_shares":{"residential":60,` +
		`"green":40},"max_far":3,"blocks":[{"id":[1],"use":"green"}]}`))
	f.Add([]byte(`{"blocks":[{"where":{"a":[1,"b"]},"far":1},{"within":{"type":"Polygon",` +
		`"coordinates":[[[0,0],[1,0],[0,1],[0,0]]]},"max_far":2}]}`))
	f.Fuzz(func(t *testing.T, content []byte) {
		_, err := policy.Parse(use.Paper(), content)
		wantNoBug(t, err)
	})
}

func FuzzUsesAndCrosswalk(f *testing.F) {
	f.Add([]byte(`[{"name":"a","role":"housing","land_share":60},{"name":"b","role":"green","osm_tags":["leisure=*"]}]`),
		[]byte("code;use\nR1;a 60% b 40%"))
	f.Fuzz(func(t *testing.T, table, crosswalk []byte) {
		uses, err := use.ParseTable(table)
		if err == nil {
			if _, err := policy.Parse(uses, nil); err != nil {
				t.Fatalf("the default policy is refused: %v", err)
			}
			_, err = observed.ParseCrosswalk(uses, crosswalk)
		}
		wantNoBug(t, err)
	})
}

func wantNoBug(t *testing.T, err error) {
	t.Helper()
	if problem, ok := fault.As(err); err != nil && !ok {
		t.Fatal(err)
	} else if ok && problem.Cause != nil {
		t.Fatal(problem.Cause)
	}
}
