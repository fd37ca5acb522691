package postgres

import (
	"log/slog"
	"strings"
	"testing"

	"frontage/internal/store"
	"frontage/internal/testkit/storetest"
	"frontage/internal/testkit/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func newDatabase(t *testing.T) storetest.Open {
	url := testenv.PostGIS(t)
	return func(log *slog.Logger) (store.Database, error) { return Open(t.Context(), url, log) }
}

func TestContract(t *testing.T) { storetest.Run(t, newDatabase) }

// PostGIS's own geodesy is the independent check on the plane, and on what is published.
func TestViewsHoldRealGeometryAndTypedResults(t *testing.T) {
	f := storetest.NewFixture(t, newDatabase(t))
	site := f.NewSite()
	success := f.Planned(f.NewJob(site, store.Run))
	if _, err := f.Succeed(t.Context(), success); err != nil {
		t.Fatal(err)
	}
	const sound = `ST_SRID(geom) = 4326 AND ST_IsValid(geom) AND abs(ST_Area(geom::geography) / area_m2 - 1) < 0.001`
	for query, want := range map[string]int{
		`SELECT count(*) FROM frontage_lots WHERE ` + sound:                                                   len(success.Plan.Lots),
		`SELECT count(*) FROM frontage_blocks WHERE properties ? 'access_district' AND ` + sound:              6,
		`SELECT count(*) FROM frontage_segments WHERE abs(ST_Length(geom::geography) / length_m - 1) < 0.001`: site.Facts.SegmentCount,
		`SELECT count(DISTINCT properties->>'name') FROM frontage_segments`:                                   2,
		`SELECT max((properties->>'lanes')::bigint) FROM frontage_segments`:                                   9007199254740993,

		`SELECT round(sum(far * area_m2)) FROM frontage_lots`: int(success.Plan.Summary.FloorAreaM2 + 0.5),

		`SELECT count(*) FROM pg_indexes WHERE indexdef LIKE '%gist%' AND tablename IN ('segments','blocks','lots')`: 3,
		`SELECT count(*) FROM frontage_blocks b WHERE height_m = (SELECT max(height_m) FROM frontage_lots WHERE block_id = b.id)
			AND use IN (SELECT use FROM frontage_lots WHERE block_id = b.id)`: 6,

		`SELECT count(*) FROM frontage_buildings WHERE abs(ST_Area(geom::geography) / footprint_m2 - 1) < 0.001`:                      2,
		`SELECT sum(floor_area_m2)::int FROM frontage_buildings WHERE block_id = 1 AND estimated`:                                     200,
		`SELECT count(*) FROM frontage_places WHERE name LIKE 'Joe''s%' OR name IS NULL`:                                              2,
		`SELECT count(*) FROM frontage_context WHERE (kind, GeometryType(geom)) IN (('railway', 'LINESTRING'), ('water', 'POLYGON'))`: 2,
		`SELECT sum(observed_floor_area_m2)::int FROM frontage_blocks WHERE protected = 'park' AND far = 0`:                           200,
		`SELECT count(*) FROM frontage_lots WHERE protected = 'park' AND attribution = '© O''Hara; --'`:                               1,
	} {
		if got := f.Count(query); got != want {
			t.Errorf("%s: got %d, want %d", query, got, want)
		}
	}
	if err := f.DeleteSite(t.Context(), site.ID); err != nil {
		t.Fatal(err)
	}
	for _, table := range []string{"segments", "blocks", "buildings", "places", "context", "run_blocks", "lots"} {
		if left := f.Count(`SELECT count(*) FROM ` + table); left != 0 {
			t.Errorf("%d rows left in %s", left, table)
		}
	}
}

func TestABadURLDoesNotShowItsPassword(t *testing.T) {
	_, err := Open(t.Context(), "postgres://user:se%cret@127.0.0.1/db", slog.New(slog.DiscardHandler))
	if err == nil || strings.Contains(err.Error(), "cret") {
		t.Errorf("got %v", err)
	}
}
