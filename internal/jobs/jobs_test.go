package jobs

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/prometheus/client_golang/prometheus"
	dto "github.com/prometheus/client_model/go"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/study"
	"frontage/internal/engine/use"
	"frontage/internal/sample"
	"frontage/internal/store"
	"frontage/internal/store/postgres"
	"frontage/internal/store/sqlite"
	"frontage/internal/support/cache"
	"frontage/internal/support/fault"
	"frontage/internal/support/metrics"
	"frontage/internal/support/parallel"
	"frontage/internal/testkit/sitetest"
	"frontage/internal/testkit/storetest"
	"frontage/internal/testkit/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

var quiet = slog.New(slog.DiscardHandler)

func onSQLite(t *testing.T) storetest.Open {
	dir := t.TempDir()
	return func(log *slog.Logger) (store.Database, error) { return sqlite.Open(t.Context(), dir, log) }
}

func onPostGIS(t *testing.T) storetest.Open {
	url := testenv.PostGIS(t)
	return func(log *slog.Logger) (store.Database, error) { return postgres.Open(t.Context(), url, log) }
}

// process is what one process has.
type process struct {
	*Service
	fixture *storetest.Fixture
	t       *testing.T
}

func newProcess(t *testing.T, open storetest.Open) process {
	f := storetest.NewFixture(t, open)
	return process{
		New(Config{Store: f.Store, Cache: cache.New(64 << 20), Pool: parallel.NewPool(1), Metrics: metrics.New(), Log: quiet, MaxUnended: 10}),
		f, t,
	}
}

func (p process) check(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

func (p process) work() {
	stop, err := p.Work(p.t.Context(), quiet)
	p.check(err)
	p.t.Cleanup(func() { p.check(stop()) })
}

func (p process) submit(kind store.Kind, site *store.Site, body string) *store.Job {
	p.t.Helper()
	job, err := p.Submit(p.t.Context(), kind, site, []byte(body), store.Idempotency{})
	p.check(err)
	return job
}

func (p process) await(job *store.Job) *store.Job {
	p.t.Helper()
	job, err := p.Store.WaitForJob(p.t.Context(), job.Kind, job.ID, nil)
	p.check(err)
	return job
}

func (p process) timesInStage(stage string) uint64 {
	var metric dto.Metric
	p.check(p.Metrics.StageSeconds.WithLabelValues(stage).(prometheus.Histogram).Write(&metric))
	return metric.GetHistogram().GetSampleCount()
}

func TestShardsSharedByTwoProcessesGiveTheSameBits(t *testing.T) {
	for name, database := range map[string]func(*testing.T) storetest.Open{"sqlite": onSQLite, "postgis": onPostGIS} {
		t.Run(name, func(t *testing.T) {
			open := database(t)
			first, second := newProcess(t, open), newProcess(t, open)
			site := first.fixture.NewSite()
			const request = `{"radii_m": [150, 0]}`
			analysis, err := centrality.ParseAnalysis([]byte(request))
			first.check(err)
			graph, err := first.graph(t.Context(), site.ID)
			first.check(err)
			want, err := graph.Compute(t.Context(), first.Pool, analysis.Needs(), nil)
			first.check(err)

			for _, p := range []process{first, second} {
				p.ShardSeconds = graph.Effort(analysis.Needs()) / 7.5
				p.work()
			}
			if job := first.await(first.submit(store.Analysis, site, request)); job.Status != store.Succeeded || job.Step != 1 {
				t.Fatalf("got %+v, want a success after one split", job)
			}
			got, err := newProcess(t, open).Store.Measures(t.Context(), site.ID, analysis.Needs())
			first.check(err)
			if diff := cmp.Diff(want, got); diff != "" {
				t.Error(diff)
			}
			if shards := first.timesInStage("centrality") + second.timesInStage("centrality"); shards != 8 {
				t.Errorf("%d shards were computed, want 8", shards)
			}
		})
	}
}

func TestCentralityIsComputedOnceForJobsThatShareIt(t *testing.T) {
	p := newProcess(t, onSQLite(t))
	site := p.fixture.NewSite()
	queued := []*store.Job{
		p.submit(store.Run, site, `{}`), p.submit(store.Run, site, `{"mean_far": 1}`), p.submit(store.Run, site, `{"mean_far": 3}`),
	}
	p.work()
	for _, job := range queued {
		if job = p.await(job); job.Status != store.Succeeded {
			t.Fatalf("got %+v", job)
		}
	}
	if times := p.timesInStage("centrality"); times != 1 {
		t.Errorf("centrality was computed %d times", times)
	}
}

func TestAPanicFailsItsJobAlone(t *testing.T) {
	p := newProcess(t, onSQLite(t))
	broken := p.fixture.Village()
	site, err := p.Store.CreateSite(t.Context(), broken)
	p.check(err)
	doomed, sound := p.submit(store.Run, site, `{}`), p.submit(store.Run, p.fixture.NewSite(), `{}`)
	// The store has this very value in memory.
	broken.Place.Site.Blocks[0].Anchor = 1 << 30
	p.work()
	if job := p.await(doomed); job.Status != store.Failed || !strings.Contains(job.Error, "internal error") ||
		strings.Contains(job.Error, "goroutine") {
		t.Errorf("the job that panicked: %+v", job)
	}
	if job := p.await(sound); job.Status != store.Succeeded {
		t.Errorf("the job beside it: %+v", job)
	}
}

func TestWhatAnErrorDoesToItsJob(t *testing.T) {
	p := newProcess(t, onSQLite(t))
	site := p.fixture.NewSite()
	full := &store.Error{Full: true, Err: errors.New("no space")}
	for name, c := range map[string]struct {
		attempt int
		err     error
		reason  string // empty if the task is to be tried again
	}{
		"a fault is final":                {1, fault.New(fault.Unusable, "no housing"), "no housing"},
		"the store may recover":           {1, full, ""},
		"the store has not recovered":     {maxAttempts, full, "disk is full"},
		"the worker dies on it too often": {maxAttempts + 2, nil, "cut short"},
	} {
		job := p.submit(store.Run, site, `{}`)
		retry := p.attempt(t.Context(), targetOf(job), c.attempt, func(context.Context, *task) error { return c.err })
		job, err := p.Store.Job(t.Context(), job.Kind, job.ID)
		p.check(err)
		if again := c.reason == ""; (retry != nil) != again || (job.Status == store.Failed) == again || !strings.Contains(job.Error, c.reason) {
			t.Errorf("%s: retry %v, status %s, error %q", name, retry, job.Status, job.Error)
		}
	}
}

func TestATaskStopsWhenItsJobIsCancelledOrItsSiteDeleted(t *testing.T) {
	p := newProcess(t, onSQLite(t))
	for _, interrupt := range []func(*store.Job) error{
		func(job *store.Job) error { _, err := p.Cancel(t.Context(), job.Kind, job.ID); return err },
		func(job *store.Job) error { return p.Store.DeleteSite(t.Context(), job.SiteID) },
	} {
		job := p.submit(store.Run, p.fixture.NewSite(), `{}`)
		var cause error
		p.check(p.attempt(t.Context(), targetOf(job), 1, func(ctx context.Context, _ *task) error {
			p.check(interrupt(job))
			<-ctx.Done()
			cause = context.Cause(ctx)
			return ctx.Err()
		}))
		if !errors.Is(cause, errJobEnded) {
			t.Errorf("the task was stopped by %v", cause)
		}
	}
}

func TestAnEvolutionInBatchesIsTheOneMadeInOneGo(t *testing.T) {
	p := newProcess(t, onSQLite(t))
	site, err := p.Store.CreateSite(t.Context(), store.NewSite{Place: sitetest.Sample(t, sample.Town())})
	p.check(err)
	const request = `{"samples": 7200, "method": "nsga2", "base": {"tiers": [{"level": "community"}]}}`
	p.work()
	job := p.await(p.submit(store.Study, site, request))
	if job.Status != store.Succeeded || job.Step < 3 {
		t.Fatalf("got %+v, want a success after three batches", job)
	}
	got, err := p.Store.Study(t.Context(), job.ID)
	p.check(err)
	spec, err := study.Parse(use.Paper(), []byte(request))
	p.check(err)
	b, err := p.brief(t.Context(), job, spec.Needs())
	p.check(err)
	want, err := spec.Run(t.Context(), p.Pool, b)
	p.check(err)
	if !slices.EqualFunc(got.Samples, want.Samples, func(a, b study.Sample) bool {
		return a.Outcome == b.Outcome && bytes.Equal(a.Genes, b.Genes)
	}) {
		t.Error("the samples differ")
	}
}
