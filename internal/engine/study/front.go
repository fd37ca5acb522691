package study

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"sync"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/use"
)

// maxSolutions bounds the summaries that are kept. Equal samples share a rank, so a study of few
// different policies can have nearly all of its samples on the front.
const maxSolutions = 10_000

// twins is a policy on the front, with the number of samples that have it.
type twins struct {
	index   int // the first of them
	count   int32
	summary plan.Summary
}

// surveyFront plans the front's policies again, for their whole summaries and their blocks' uses.
func (r *Result) surveyFront(ctx context.Context, c *crew, front []int32) error {
	distinct, placeOf := r.findTwins(c.space, front)
	var tally votes
	var err error
	if c.space.base.Refine.On || r.hasGrowth() {
		err = r.tallyWhole(ctx, c, distinct, &tally, len(front))
	} else {
		err = c.pool.Each(ctx, len(distinct), func(worker, item int) (err error) {
			t := &distinct[item]
			if t.summary, err = c.plan(worker, t.index, r.Samples[t.index].Genes); err == nil {
				tally.add(c.workers[worker].evaluator.BlockUses(), t.count)
			}
			return err
		})
	}
	if err != nil {
		return err
	}
	r.Uses, r.Consensus = tally.winners(len(front))
	if 2*len(distinct) <= len(front) && !r.hasGrowth() {
		r.Warnings = append(r.Warnings, fmt.Sprintf(
			"Many of the front's %d samples repeat a policy (different policies: %d). Fewer samples would do, or vary could be wider.",
			len(front), len(distinct)))
	}
	if need := c.space.base.Growth; need != nil && distinct[0].summary.Growth.Dwellings < need.Dwellings-0.5 {
		r.Warnings = append(r.Warnings,
			"The homes asked for take all the sites, so the weights have little to choose between. Ask for fewer to see a trade-off.")
	}

	notable := r.notable()
	room := maxSolutions - len(notable)
	for at, index := range front {
		if !slices.Contains(notable, int(index)) {
			if room--; room < 0 {
				continue
			}
		}
		r.Front = append(r.Front, FrontSample{Index: int(index), Summary: distinct[placeOf[at]].summary})
	}
	return nil
}

// notable returns the knee and the extremes, each once.
func (r *Result) notable() []int {
	e := &r.Extremes
	all := []int{r.Knee, e.Accessibility, e.Deviation, e.JobsHousing, *cmp.Or(e.Demolition, &r.Knee), *cmp.Or(e.OpenLand, &r.Knee)}
	return slices.Compact(slices.Sorted(slices.Values(all)))
}

// findTwins returns the front's different policies, or with growth its different plans, and each front sample's place among them.
func (r *Result) findTwins(s *space, front []int32) (distinct []twins, placeOf []int) {
	parameters, p := s.parameters(), s.base.Clone()
	places := map[string]int{}
	var key []byte
	for _, index := range front {
		key = key[:0]
		if sample := &r.Samples[index]; r.hasGrowth() {
			key = fmt.Append(key, sample.Outcome.Objectives, *sample.Outcome.Growth)
		} else {
			s.decode(&p, int(index), sample.Genes)
			for _, parameter := range parameters {
				key = binary.LittleEndian.AppendUint64(key, math.Float64bits(parameter.read(&p)))
			}
		}
		place, seen := places[string(key)]
		if !seen {
			place = len(distinct)
			places[string(key)] = place
			distinct = append(distinct, twins{index: int(index)})
		}
		distinct[place].count++
		placeOf = append(placeOf, place)
	}
	return distinct, placeOf
}

// votes counts, for each block, the samples that give it each use. It is safe to share.
type votes struct {
	mutex  sync.Mutex
	counts [][use.Max]int32
}

func (v *votes) add(uses []use.Use, samples int32) {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	if v.counts == nil {
		v.counts = make([][use.Max]int32, len(uses))
	}
	for block, u := range uses {
		v.counts[block][u] += samples
	}
}

func (v *votes) winners(samples int) (uses []use.Use, shares []float64) {
	uses, shares = make([]use.Use, len(v.counts)), make([]float64, len(v.counts))
	for block, counts := range v.counts {
		most := slices.Max(counts[:])
		uses[block], shares[block] = use.Use(slices.Index(counts[:], most)), float64(most)/float64(samples)
	}
	return uses, shares
}
