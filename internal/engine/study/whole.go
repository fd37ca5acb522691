package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/study/pareto"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

// A search sums each plan up without its geometry. With refine or growth, the front is then planned in full, as runs are.

// maxRefined bounds the policies that are refined, since each costs as much as thousands of samples.
const maxRefined = 24

// planned is what a study keeps of a whole plan.
type planned struct {
	summary plan.Summary
	uses    []use.Use // by block
	sites   []SiteConsensus
}

func (c *crew) planWhole(ctx context.Context, samples []Sample, which []twins) error {
	var mutex sync.Mutex
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(c.pool.Size())
	for _, t := range slices.DeleteFunc(slices.Clone(which), func(t twins) bool { return c.whole[t.index] != nil }) {
		group.Go(func() error {
			p := c.space.base.Clone()
			c.space.decode(&p, t.index, samples[t.index].Genes)
			result, err := c.planner.Run(ctx, c.pool, &p, nil)
			if err != nil {
				return fmt.Errorf("sample %d: %w", t.index, err)
			}
			own := &planned{summary: result.Summary}
			for b := range result.Blocks {
				own.uses = append(own.uses, result.Blocks[b].Use)
			}
			for _, site := range result.Opportunities {
				own.sites = append(own.sites, SiteConsensus{Site: site, Access: result.Blocks[site.Block].Access})
			}
			mutex.Lock()
			defer mutex.Unlock()
			c.whole[t.index] = own
			return nil
		})
	}
	return group.Wait()
}

// tallyWhole gives the front's plans their summaries, and counts their votes on blocks and on sites.
func (r *Result) tallyWhole(ctx context.Context, c *crew, distinct []twins, tally *votes, samples int) error {
	// A few at a time, as each holds all its sites.
	for some := range slices.Chunk(distinct, maxRefined) {
		if err := c.planWhole(ctx, r.Samples, some); err != nil {
			return err
		}
		for i, t := range some {
			own := c.whole[t.index]
			delete(c.whole, t.index)
			some[i].summary = own.summary
			if tally.add(own.uses, t.count); r.Sites == nil {
				r.Sites = own.sites
			}
			for s := range own.sites {
				if own.sites[s].Site.Lot != plan.NoLot {
					r.Sites[s].Share += float64(t.count)
				}
			}
		}
	}
	for s := range r.Sites {
		site := &r.Sites[s]
		site.Share, site.Site.Lot, site.Site.Reason = site.Share/float64(samples), plan.NoLot, ""
	}
	return nil
}

// refineFront gives the front's samples the figures of their refined plans. They are ranked again among
// themselves, and ahead of all the others, whose figures are of plans that are not on offer.
func (r *Result) refineFront(ctx context.Context, c *crew, constraints rules) error {
	front := r.front()
	r.findKnee(front)
	distinct, placeOf := r.findTwins(c.space, front)
	picked := r.spreadOut(distinct)
	if len(picked) < len(distinct) {
		r.Warnings = append(r.Warnings,
			fmt.Sprintf("The search's front had %d policies. Its knee, its extremes and others spread along it, %d in all, "+
				"were refined, and the front is taken from those.", len(distinct), len(picked)))
	}
	if err := c.planWhole(ctx, r.Samples, picked); err != nil {
		return err
	}
	var feasible []int32
	for at, index := range front {
		own, outcome := c.whole[distinct[placeOf[at]].index], &r.Samples[index].Outcome
		if own == nil {
			continue
		}
		*outcome, r.Ranks[index], r.FeasibleCount = outcomeOf(&own.summary), 0, r.FeasibleCount-1
		if constraints.violation(outcome) == 0 {
			feasible, r.FeasibleCount = append(feasible, index), r.FeasibleCount+1
		}
	}
	if len(feasible) == 0 {
		return fault.New(fault.Unusable, "none of the front's %d policies meets the constraints once it is refined: loosen them a little",
			len(picked))
	}
	r.Scale = ScaleOf(r.Samples)
	ranks := pareto.Ranks(r.Scale.costsOf(r.Samples, feasible))
	last := slices.Max(ranks)
	for i, rank := range r.Ranks {
		if rank > 0 {
			r.Ranks[i] += last
		}
	}
	for at, index := range feasible {
		r.Ranks[index] = ranks[at]
	}
	return nil
}

// spreadOut returns the knee, the extremes, and others at even steps of accessibility.
func (r *Result) spreadOut(distinct []twins) (picked []twins) {
	notable, sorted := r.notable(), slices.Clone(distinct)
	slices.SortStableFunc(sorted, func(a, b twins) int {
		return cmp.Compare(r.Samples[a.index].Outcome.Objectives.AccessibilityUtility, r.Samples[b.index].Outcome.Objectives.AccessibilityUtility)
	})
	room := maxRefined - len(notable)
	for i, t := range sorted {
		if len(sorted) <= maxRefined || slices.Contains(notable, t.index) || (i+1)*room/len(sorted) > i*room/len(sorted) {
			picked = append(picked, t)
		}
	}
	return picked
}
