// Package jobs accepts runs, analyses, studies and calibrations, and works on them through River.
//
// A job goes in steps. An advance task does whatever is short, and splits what is long into shards
// that any process can take. The last shard to be saved queues the next advance task.
package jobs

import (
	"context"
	"fmt"
	"log/slog"

	"github.com/go-json-experiment/json"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/town"
	"frontage/internal/store"
	"frontage/internal/support/cache"
	"frontage/internal/support/fault"
	"frontage/internal/support/metrics"
	"frontage/internal/support/parallel"
)

// Config is what jobs need, and how they are set.
type Config struct {
	Store   *store.Store
	Cache   *cache.Cache
	Pool    *parallel.Pool
	Metrics *metrics.Metrics
	Log     *slog.Logger

	// MaxUnended is how many jobs may be queued or running before more are refused.
	MaxUnended int
	// ShardSeconds is the CPU time that a shard of centrality aims at. Zero is the default.
	ShardSeconds float64
}

// Service is the way to jobs, for processes that accept them and those that work on them.
type Service struct {
	Config
	measuring keyedMutex
	leases    leases
}

// New returns a service that accepts jobs. Work makes it do them too.
func New(config Config) *Service { return &Service{Config: config} }

// maxEffortSeconds refuses centrality that would keep a core busy for over six hours.
const maxEffortSeconds = 6 * 60 * 60

// Submit checks a request against its site, and queues it as a job.
func (s *Service) Submit(ctx context.Context, kind store.Kind, site *store.Site, body []byte, once store.Idempotency) (*store.Job, error) {
	if job, err := s.Store.RepeatedJob(ctx, once); job != nil || err != nil {
		return job, err
	}
	work, err := parse(kind, site.Uses, body)
	if err != nil {
		return nil, err
	}
	today, err := s.town(ctx, site.ID, site.ObservedRevision)
	if err != nil {
		return nil, err
	}
	if err := s.settle(ctx, work, body, site, today); err != nil {
		return nil, err
	}
	job, err := newJob(kind, site, work)
	if err != nil {
		return nil, err
	}
	if err := work.check(today); err != nil {
		return nil, err
	}
	if err := s.admit(ctx, job, work.needs()); err != nil {
		return nil, err
	}
	return s.Store.CreateJob(ctx, job, advanceArgs{target: targetOf(job)}.task(), once)
}

func newJob(kind store.Kind, site *store.Site, work request) (*store.Job, error) {
	echo, err := json.Marshal(work.document(), json.Deterministic(true))
	return store.NewJob(kind, site, work.name(), echo), err
}

func (s *Service) admit(ctx context.Context, job *store.Job, needs []centrality.Need) error {
	unended, err := s.Store.UnendedJobs(ctx)
	if err != nil {
		return err
	}
	if unended >= s.MaxUnended {
		return fault.New(fault.Busy, "%d jobs are already queued or running, which is the limit: try again shortly, or cancel some", unended)
	}
	missing, err := s.Store.MissingMeasures(ctx, job.SiteID, needs)
	if err != nil || len(missing) == 0 {
		return err
	}
	graph, err := s.graph(ctx, job.SiteID)
	if err != nil {
		return err
	}
	if effort := graph.Effort(missing); effort > maxEffortSeconds {
		return fault.New(fault.Unusable, "centrality at these radii would take about %.0f CPU-hours on this network, and the limit is %d: "+
			"use smaller or fewer radii, or set sample_origins to estimate the large ones", effort/3600, maxEffortSeconds/3600)
	}
	return nil
}

// Cancel stops a job that has not ended, and returns it as it then is.
func (s *Service) Cancel(ctx context.Context, kind store.Kind, id string) (*store.Job, error) {
	job, err := s.Store.Job(ctx, kind, id)
	if err != nil {
		return nil, err
	}
	if err := s.stop(ctx, job, store.Cancelled, ""); err != nil {
		return nil, err
	}
	return s.Store.Job(ctx, kind, id)
}

func (s *Service) stop(ctx context.Context, job *store.Job, status store.Status, reason string) error {
	stopped, err := s.Store.Stop(ctx, job, status, reason)
	if stopped {
		s.ended(job, status)
	}
	return err
}

func (s *Service) ended(job *store.Job, status store.Status) {
	s.Metrics.Jobs.WithLabelValues(string(job.Kind), string(status)).Inc()
	s.Log.Info("job ended", "job", job.ID, "site", job.SiteID, "status", status)
}

// today returns the site as a job is to see it.
func (s *Service) town(ctx context.Context, siteID string, observedRevision int) (town.Town, error) {
	place, err := s.Store.Place(ctx, siteID)
	if err != nil {
		return town.Town{}, err
	}
	observed, err := s.Store.Observed(ctx, siteID, observedRevision)
	return place.Town(observed), err
}

// Rough sizes for the cache. A planner holds on to its measures, and has bounded memos besides.
const (
	graphBytesPerSegment   = 200
	measureBytesPerSegment = 40
	memoBytesPerBlock      = 4 << 10
	maxMemoBytes           = 48 << 20
)

func (s *Service) graph(ctx context.Context, siteID string) (*centrality.Graph, error) {
	return cache.Get(ctx, s.Cache, "graph/"+siteID, func(ctx context.Context) (*centrality.Graph, int64, error) {
		place, err := s.Store.Place(ctx, siteID)
		if err != nil {
			return nil, 0, err
		}
		return centrality.NewGraph(place.Site), int64(len(place.Site.Network.Segments)) * graphBytesPerSegment, nil
	})
}

// brief returns the planner that jobs with the same needs on one site share.
func (s *Service) brief(ctx context.Context, job *store.Job, needs []centrality.Need) (*brief.Brief, error) {
	needs = centrality.Merge(needs)
	key := fmt.Sprintf("planner/%s/%d/%v", job.SiteID, job.ObservedRevision, needs)
	return cache.Get(ctx, s.Cache, key, func(ctx context.Context) (*brief.Brief, int64, error) {
		today, err := s.town(ctx, job.SiteID, job.ObservedRevision)
		if err != nil {
			return nil, 0, err
		}
		measures, err := s.Store.Measures(ctx, job.SiteID, needs)
		if err != nil {
			return nil, 0, err
		}
		bytes := len(needs)*len(today.Site.Network.Segments)*measureBytesPerSegment +
			min(len(today.Site.Blocks)*memoBytesPerBlock, maxMemoBytes)
		return brief.New(today, measures), int64(bytes), nil
	})
}
