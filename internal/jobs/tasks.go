package jobs

import (
	"github.com/riverqueue/river"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/study"
	"frontage/internal/store"
)

// Each queue has its own workers, so that a run never waits for a slot behind a long search.
const (
	plansQueue    = "plans"    // advancing runs and analyses
	searchesQueue = "searches" // advancing studies and calibrations
	shardsQueue   = "shards"   // pieces of centrality, and batches of samples
)

// Queues returns the queues' names.
func Queues() []string { return []string{plansQueue, searchesQueue, shardsQueue} }

// The arguments of tasks are stored, and outlive an upgrade: only add to them.

// target is the step of a job that a task belongs to.
type target struct {
	JobID   string     `json:"job_id"`
	JobKind store.Kind `json:"job_kind"`
	Step    int        `json:"step"`
}

func targetOf(job *store.Job) target { return target{JobID: job.ID, JobKind: job.Kind, Step: job.Step} }

func (t target) jobStep() target { return t }

func (t target) next() target {
	t.Step++
	return t
}

func (t target) isSearch() bool { return t.JobKind == store.Study || t.JobKind == store.Calibration }

// riverAttempts is never reached: a task gives up, and says why on its job, long before.
const riverAttempts = 1000

// priorities put first what a person is most likely to be waiting for.
var priorities = map[store.Kind]int{store.Run: 1, store.Analysis: 2, store.Calibration: 2, store.Study: 3}

func (t target) insert(args river.JobArgs, queue string) river.InsertManyParams {
	return river.InsertManyParams{
		Args: args, InsertOpts: &river.InsertOpts{Queue: queue, Priority: priorities[t.JobKind], MaxAttempts: riverAttempts},
	}
}

// advanceArgs takes a job as far as it can go without being split.
type advanceArgs struct {
	target
	// Measured is the centrality that this step's shards hold parts of.
	Measured []centrality.Need `json:"measured,omitempty"`
	// Sampled is how many samples a study's steps from FirstBatchStep to this one hold.
	Sampled        int `json:"sampled,omitempty"`
	FirstBatchStep int `json:"first_batch_step,omitempty"`
}

func (advanceArgs) Kind() string { return "advance" }

func (a advanceArgs) task() river.InsertManyParams {
	if a.isSearch() {
		return a.insert(a, searchesQueue)
	}
	return a.insert(a, plansQueue)
}

// shardArgs is what every shard is told.
type shardArgs struct {
	target
	Index    int         `json:"index"`
	Progress float64     `json:"progress"`
	Then     advanceArgs `json:"then"`
}

// measureArgs computes Then.Measured from one range of origins.
type measureArgs struct {
	shardArgs
	Count int `json:"count"`
}

func (measureArgs) Kind() string { return "measure" }

// batchArgs evaluates one span of a study's samples.
type batchArgs struct {
	shardArgs
	From int `json:"from"`
	To   int `json:"to"`
}

func (batchArgs) Kind() string { return "batch" }

func (a batchArgs) span() study.Span { return study.Span{From: a.From, To: a.To} }
