package storetest

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/riverqueue/river"
	"golang.org/x/sync/errgroup"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/layer"
	"frontage/internal/store"
	"frontage/internal/support/fault"
)

// Run runs the suite. newDatabase makes an empty database, and returns the way to open it.
func Run(t *testing.T, newDatabase func(t *testing.T) Open) {
	for name, test := range map[string]func(*testing.T, *Fixture){
		"a site comes back whole":              siteComesBackWhole,
		"a failed save leaves nothing":         failedSaveLeavesNothing,
		"lists page from the newest":           listsPage,
		"a key makes a creation repeatable":    keysMakeCreationRepeatable,
		"observed layers keep their revisions": observedRevisions,
		"wider measures meet narrower needs":   measuresMeetNeeds,
		"a job ends once":                      jobEndsOnce,
		"a shard counts once":                  shardCountsOnce,
		"deleting a site takes all with it":    deletionCascades,
		"only silent tasks lose their lease":   leasesExpire,
		"a newer store is refused":             newerStoreIsRefused,
	} {
		t.Run(name, func(t *testing.T) { test(t, NewFixture(t, newDatabase(t))) })
	}
	t.Run("several can migrate at once", func(t *testing.T) { migrateAtOnce(t, newDatabase(t)) })
}

func same(t *testing.T, want, got any) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty(), cmpopts.IgnoreUnexported(store.Site{}, store.Job{})); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

func refused(t *testing.T, kind fault.Kind, err error) {
	t.Helper()
	if !fault.Is(err, kind) {
		t.Errorf("got %v, want a fault of kind %d", err, kind)
	}
}

func siteComesBackWhole(t *testing.T, f *Fixture) {
	village := f.Village()
	saved, err := f.CreateSite(t.Context(), village)
	check(t, err)
	other := f.another()
	row, err := other.Site(t.Context(), saved.ID)
	check(t, err)
	same(t, saved, row)
	same(t, 6, row.Facts.BlockCount)
	place, err := other.Place(t.Context(), saved.ID)
	check(t, err)
	same(t, village.Place, place)
	for _, id := range []string{"site_none", "", "a\x00b", "\xff", "' OR true --"} {
		_, err := other.Site(t.Context(), id)
		refused(t, fault.NotFound, err)
	}
}

// failingDatabase fails every transaction at its last write.
type failingDatabase struct{ store.Database }

type failingTx struct{ store.Tx }

func (d failingDatabase) Write(ctx context.Context, do func(store.Tx) error) error {
	return d.Database.Write(ctx, func(tx store.Tx) error { return do(failingTx{tx}) })
}

func (t failingTx) Publish(ctx context.Context, table store.FeatureTable, id string, features *layer.Layer) error {
	if table == store.BlocksTable || table == store.LotsTable {
		return errors.New("broken")
	}
	return t.Tx.Publish(ctx, table, id, features)
}

func failedSaveLeavesNothing(t *testing.T, f *Fixture) {
	failing := NewFixture(t, func(log *slog.Logger) (store.Database, error) {
		db, err := f.open(log)
		return failingDatabase{db}, err
	})
	_, err := failing.CreateSite(t.Context(), f.Village())
	if _, ok := errors.AsType[*store.Error](err); !ok {
		t.Errorf("got %v, want a store error", err)
	}
	twice := f.NewJob(f.NewSite(), store.Run)
	if _, err := f.CreateJob(t.Context(), twice, task(), store.Idempotency{}); err == nil || errors.As(err, new(*store.Error)) {
		t.Errorf("a broken constraint gave %v, want an error that is no outage", err)
	}
	check(t, f.DeleteSite(t.Context(), twice.SiteID))
	same(t, 0, f.Count(`SELECT (SELECT count(*) FROM sites) + (SELECT count(*) FROM site_artifacts)`))

	run := f.NewJob(f.NewSite(), store.Run)
	if ended, err := failing.Succeed(t.Context(), f.Planned(run)); ended || err == nil {
		t.Errorf("ended: %t, error: %v", ended, err)
	}
	same(t, store.Queued, f.reread(run).Status)
	same(t, 0, f.Count(`SELECT count(*) FROM job_artifacts`))
}

func listsPage(t *testing.T, f *Fixture) {
	a, b, c := f.NewSite(), f.NewSite(), f.NewSite()
	sites, err := f.Sites(t.Context(), store.Page{Limit: 2})
	check(t, err)
	same(t, []*store.Site{c, b}, sites)
	sites, err = f.Sites(t.Context(), store.Page{Limit: 2, Before: b.Seq})
	check(t, err)
	same(t, []*store.Site{a}, sites)

	first, _, _, second := f.NewJob(a, store.Run), f.NewJob(a, store.Study), f.NewJob(b, store.Run), f.NewJob(a, store.Run)
	runsOfA := func(limit int) []any {
		jobs, more, err := f.Jobs(t.Context(), store.JobQuery{SiteID: a.ID, Kind: store.Run, Page: store.Page{Limit: limit}})
		check(t, err)
		return []any{jobs, more}
	}
	same(t, []any{[]*store.Job{second, first}, false}, runsOfA(2))
	same(t, []any{[]*store.Job{second}, true}, runsOfA(1))
	long := store.NewJob(store.Run, a, "", []byte(`"`+strings.Repeat("x", 16<<20)+`"`))
	_, err = f.CreateJob(t.Context(), long, task(), store.Idempotency{})
	check(t, err)
	if page := runsOfA(9); len(page[0].([]*store.Job)) != 1 || page[1] != true {
		t.Error("a very long request does not end its page")
	}
	_, err = f.Job(t.Context(), store.Study, first.ID)
	refused(t, fault.NotFound, err)
}

func keysMakeCreationRepeatable(t *testing.T, f *Fixture) {
	village := f.Village()
	village.Idempotency = store.Idempotency{Key: "key", Hash: "one"}
	sites, jobs := make([]string, 4), make([]string, 4)
	var racers errgroup.Group
	for i := range sites {
		racers.Go(func() error {
			saved, err := f.CreateSite(t.Context(), village)
			if err != nil {
				return err
			}
			job, err := f.CreateJob(t.Context(), store.NewJob(store.Run, saved, "", []byte(`{}`)), task(), village.Idempotency)
			if err == nil {
				sites[i], jobs[i] = saved.ID, job.ID
			}
			return err
		})
	}
	check(t, racers.Wait())
	same(t, []int{1, 1, 1}, []int{len(slices.Compact(sites)), len(slices.Compact(jobs)), f.queued()})
	village.Idempotency.Hash = "another"
	_, err := f.CreateSite(t.Context(), village)
	refused(t, fault.Unusable, err)
}

func observedRevisions(t *testing.T, f *Fixture) {
	row := f.NewSite()
	later := &site.Observed{Areas: slices.Repeat([]use.Values{{use.Office: 1}}, 6)}
	changed, err := f.SetObserved(t.Context(), row, later, nil)
	check(t, err)
	other := f.another()
	reread, err := other.Site(t.Context(), row.ID)
	check(t, err)
	same(t, changed, reread)
	same(t, true, strings.Contains(string(reread.Facts.Observed.Shares), `"office":1,`))
	for revision, want := range map[int]*site.Observed{row.ObservedRevision: f.Village().Observed, reread.ObservedRevision: later} {
		got, err := other.Observed(t.Context(), row.ID, revision)
		check(t, err)
		same(t, want, got)
	}
}

func measuresMeetNeeds(t *testing.T, f *Fixture) {
	id := f.NewSite().ID
	key := centrality.Key{Cost: centrality.Angular, RadiusM: 400.5}
	saved := centrality.Set{
		key: {Scope: centrality.FrontingChoice, NodeCount: []int32{3}, TotalDepth: []float64{0.1}, Choice: []float64{1.0 / 3}},
	}
	check(t, f.SaveMeasures(t.Context(), id, saved))
	check(t, f.SaveMeasures(t.Context(), id, saved))
	other := f.another()
	narrow := []centrality.Need{{Key: key, Scope: centrality.FrontingDepth}}
	got, err := other.Measures(t.Context(), id, narrow)
	check(t, err)
	same(t, saved, got)
	for _, unmet := range []centrality.Need{
		{Key: key, Scope: centrality.Everywhere},
		{Key: centrality.Key{Cost: centrality.Metric, RadiusM: 400.5}, Scope: centrality.FrontingDepth},
		{Key: centrality.Key{Cost: centrality.Angular, RadiusM: 400.5, Origins: 9}, Scope: centrality.FrontingDepth},
	} {
		missing, err := other.MissingMeasures(t.Context(), id, append(narrow, unmet))
		check(t, err)
		same(t, []centrality.Need{unmet}, missing)
	}
}

func jobEndsOnce(t *testing.T, f *Fixture) {
	ctx, row := t.Context(), f.NewSite()
	run, cancelled := f.NewJob(row, store.Run), f.NewJob(row, store.Run)
	other := f.another()
	waited := make(chan *store.Job)
	go func() {
		job, _ := other.WaitForJob(ctx, store.Run, run.ID, nil)
		waited <- job
	}()
	check(t, f.Advance(ctx, run, 0.5))
	check(t, f.Advance(ctx, run, 0.2))
	same(t, 0.5, f.reread(run).Progress)

	success := f.Planned(run)
	var ended []bool
	note := func(did bool, err error) {
		check(t, err)
		ended = append(ended, did)
	}
	note(f.Succeed(ctx, success))
	note(f.Succeed(ctx, success))
	note(f.Stop(ctx, run, store.Failed, "late"))
	note(f.Stop(ctx, cancelled, store.Cancelled, ""))
	note(f.Succeed(ctx, f.Planned(cancelled)))
	same(t, []bool{true, false, false, true, false}, ended)

	job := <-waited
	same(t, []any{store.Succeeded, 1.0, success.Outcome, true},
		[]any{job.Status, job.Progress, job.Outcome, !job.FinishedAt.Before(*job.StartedAt)})
	result, err := other.Plan(ctx, run.ID)
	check(t, err)
	same(t, success.Plan, result)
	same(t, store.Cancelled, f.reread(cancelled).Status)
}

func shardCountsOnce(t *testing.T, f *Fixture) {
	ctx := t.Context()
	unsplit := f.NewJob(f.NewSite(), store.Study)
	for range 2 {
		check(t, f.Split(ctx, unsplit, 0, []river.InsertManyParams{task(), task()}))
	}
	same(t, 3, f.queued())
	job := f.reread(unsplit)
	save := func(job *store.Job, index int, value string) {
		check(t, f.SaveShard(ctx, job, store.Shard{Index: index, Value: &value, Progress: 0.25}, task()))
	}
	save(job, 1, "second")
	save(job, 1, "again")
	save(unsplit, 0, "stale")
	same(t, []any{3, 0.25}, []any{f.queued(), f.reread(job).Progress})
	save(job, 0, "first")
	save(job, 0, "again")
	same(t, []any{4, 0.5}, []any{f.queued(), f.reread(job).Progress})

	var values []string
	check(t, store.EachShard(ctx, f.Store, job.ID, job.Step, func(value *string) error {
		values = append(values, *value)
		return nil
	}))
	same(t, []string{"first", "second"}, values)
	_, err := f.Stop(ctx, job, store.Cancelled, "")
	check(t, err)
	same(t, 0, f.Count(`SELECT count(*) FROM job_artifacts`))
}

func deletionCascades(t *testing.T, f *Fixture) {
	ctx, row := t.Context(), f.NewSite()
	_, err := f.Succeed(ctx, f.Planned(f.NewJob(row, store.Run)))
	check(t, err)
	running := f.Planned(f.NewJob(row, store.Run))
	check(t, f.DeleteSite(ctx, row.ID))

	refused(t, fault.NotFound, f.DeleteSite(ctx, row.ID))
	_, err = f.Succeed(ctx, running)
	refused(t, fault.NotFound, err)
	refused(t, fault.NotFound, f.SaveMeasures(ctx, row.ID, centrality.Set{}))
	_, err = f.CreateJob(ctx, store.NewJob(store.Run, row, "", []byte(`{}`)), task(), store.Idempotency{})
	refused(t, fault.NotFound, err)
	for _, table := range []string{"sites", "jobs", "site_artifacts", "job_artifacts"} {
		same(t, 0, f.Count(`SELECT count(*) FROM `+table))
	}
}

func leasesExpire(t *testing.T, f *Fixture) {
	row := f.NewSite()
	f.NewJob(row, store.Run)
	f.NewJob(row, store.Run)
	f.exec(`UPDATE river_job SET state = 'running', attempted_at = '2020-01-01 00:00:00'`)
	expired, err := f.RenewLeases(t.Context(), []int64{1})
	check(t, err)
	same(t, int64(1), expired)
	same(t, 2, f.Count(`SELECT id FROM river_job WHERE state = 'available'`))
}

func newerStoreIsRefused(t *testing.T, f *Fixture) {
	f.NewSite()
	f.exec(`INSERT INTO frontage_migrations (version_id, is_applied) VALUES (99999, true)`)
	// An opening that went on would put this back.
	f.exec(`DELETE FROM river_migration WHERE version > 7`)
	if _, err := f.open(slog.New(slog.DiscardHandler)); err == nil || !strings.Contains(err.Error(), "newer release") {
		t.Errorf("got %v", err)
	}
	same(t, []int{1, 7}, []int{f.Count(`SELECT count(*) FROM sites`), f.Count(`SELECT max(version) FROM river_migration`)})
}

func migrateAtOnce(t *testing.T, open Open) {
	var starters errgroup.Group
	for range 4 {
		starters.Go(func() error {
			db, err := open(slog.New(slog.DiscardHandler))
			if err != nil {
				return err
			}
			return db.Close()
		})
	}
	check(t, starters.Wait())
	same(t, 1, NewFixture(t, open).Count(`SELECT count(*) FROM frontage_migrations WHERE version_id = 1`))
}
