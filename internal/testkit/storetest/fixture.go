// Package storetest is the one suite that every database must pass.
package storetest

import (
	"log/slog"
	"testing"

	"github.com/riverqueue/river"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/method"
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
	"frontage/internal/ingest"
	"frontage/internal/store"
	"frontage/internal/support/cache"
	"frontage/internal/support/parallel"
)

// Open opens one and the same database each time that it is called.
type Open func(log *slog.Logger) (store.Database, error)

// Fixture is a store, with the ways to fill it.
type Fixture struct {
	*store.Store
	DB   store.Database
	t    *testing.T
	open Open
}

// NewFixture opens the database, with nothing in memory, until the test ends.
func NewFixture(t *testing.T, open Open) *Fixture {
	t.Helper()
	db, err := open(slog.New(slog.DiscardHandler))
	check(t, err)
	t.Cleanup(func() { check(t, db.Close()) })
	return &Fixture{Store: store.New(db, cache.New(64<<20)), DB: db, t: t, open: open}
}

// another is the same store as a second process sees it.
func (f *Fixture) another() *Fixture { return NewFixture(f.t, f.open) }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// The attributes are of every type, and hostile to SQL.
const (
	streets = `{"type":"FeatureCollection","features":[
{"type":"Feature","properties":{"name":"O'Hara\"); DROP TABLE sites;--","lanes":9007199254740993,"width":2.0,"lit":true},
 "geometry":{"type":"MultiLineString","coordinates":[[[0,0],[300,0]],[[0,100],[300,100]],[[0,200],[300,200]]]}},
{"type":"Feature","properties":{"name":"Škroupova 道"},
 "geometry":{"type":"MultiLineString","coordinates":[[[0,0],[0,200]],[[100,0],[100,200]],[[220,0],[220,200]],[[300,0],[300,200]]]}}]}`
	zones = `{"type":"Feature","properties":{"use":"green"},"geometry":{"type":"Polygon",` +
		`"coordinates":[[[0,0],[300,0],[300,100],[0,100],[0,0]]]}}`
)

// Village returns a site of six blocks that has not been saved.
func (f *Fixture) Village() store.NewSite {
	made, err := ingest.Site(f.t.Context(), parallel.NewPool(1), ingest.Upload{
		Layers:  map[string][]byte{"network": []byte(streets), "observed": []byte(zones)},
		Options: map[string]string{"crs": "local", "origin": "14.4,50.1"},
	})
	check(f.t, err)
	furnish(made.Place.Site)
	return store.NewSite{Name: "Village'; --", Place: made.Place, Observed: made.Observed, Warnings: []string{"A warning."}}
}

// furnish makes the first block a park with a hut, and adds what surrounds the blocks.
func furnish(s *site.Site) {
	hut := plane.Polygon{{{X: 20, Y: 20}, {X: 30, Y: 20}, {X: 30, Y: 30}, {X: 20, Y: 30}, {X: 20, Y: 20}}}
	s.Attribution = "© O'Hara; --"
	s.Blocks[0].Protected = &site.Protection{Reason: "park", Use: use.Green}
	s.Blocks[0].Built = &site.Built{AncillaryM2: 200, EstimatedM2: 50, FootprintM2: 100, HeightM: 6}
	s.Buildings = []site.Building{
		{Polygons: []plane.Polygon{hut}, FootprintM2: 100, Storeys: 2, HeightM: 6, FloorAreaM2: 200, StoreysEstimated: true},
		{Polygons: []plane.Polygon{hut}, Block: site.NoBlock, FootprintM2: 100, Source: site.NoSource},
	}
	s.Places = []site.Place{{Kind: site.Shop, Name: "Joe's\x00\xff"}, {Kind: site.Park, Outline: hut[0]}}
	s.Context = []site.Scenery{{Kind: "railway", Line: hut[0]}, {Kind: "water", Name: "Pond", Polygon: hut}}
}

// NewSite saves a Village.
func (f *Fixture) NewSite() *store.Site {
	saved, err := f.CreateSite(f.t.Context(), f.Village())
	check(f.t, err)
	return saved
}

const queue = "tests"

type taskArgs struct{}

func (taskArgs) Kind() string { return "test" }

func task() river.InsertManyParams {
	return river.InsertManyParams{Args: taskArgs{}, InsertOpts: &river.InsertOpts{Queue: queue}}
}

// NewJob saves a queued job.
func (f *Fixture) NewJob(on *store.Site, kind store.Kind) *store.Job {
	job, err := f.CreateJob(f.t.Context(), store.NewJob(kind, on, "a name", []byte(`{"b": 1.50, "a": 2}`)), task(), store.Idempotency{})
	check(f.t, err)
	return job
}

// Planned returns the success of a run of the default policy.
func (f *Fixture) Planned(run *store.Job) *store.Success {
	ctx, pool, p := f.t.Context(), parallel.NewPool(1), policy.Default(use.Paper())
	place, err := f.Place(ctx, run.SiteID)
	check(f.t, err)
	measures, err := centrality.NewGraph(place.Site).Compute(ctx, pool, p.Needs(), nil)
	check(f.t, err)
	result, err := method.Plan(ctx, brief.New(town.Town{Site: place.Site}, measures), &p, brief.Work{Pool: pool})
	check(f.t, err)
	return &store.Success{Job: run, Place: place, Plan: result, Outcome: store.Outcome{Warnings: []string{"Mind."}, Fields: []byte(`{"x":1}`)}}
}

// Count returns the number that a query selects.
func (f *Fixture) Count(query string, args ...any) (count int) {
	f.t.Helper()
	check(f.t, f.DB.Query(f.t.Context(), func(row store.Row) error { return row.Scan(&count) }, query, args...))
	return count
}

func (f *Fixture) exec(statement string) {
	f.t.Helper()
	check(f.t, f.DB.Write(f.t.Context(), func(tx store.Tx) error {
		_, err := tx.Exec(f.t.Context(), statement)
		return err
	}))
}

func (f *Fixture) reread(job *store.Job) *store.Job {
	f.t.Helper()
	job, err := f.Job(f.t.Context(), job.Kind, job.ID)
	check(f.t, err)
	return job
}

func (f *Fixture) queued() int {
	depths, err := f.QueueDepths(f.t.Context())
	check(f.t, err)
	return depths[queue]
}
