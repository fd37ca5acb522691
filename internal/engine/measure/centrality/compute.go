package centrality

import (
	"context"
	"math"
	"sync"

	"frontage/internal/support/parallel"
)

// itemSeconds is the work in one item for the pool: short, so that other jobs get their turns.
const itemSeconds = 0.002

// Compute returns the measures that the needs ask for. A key's values have the same bits whatever
// the pool, the scope and the other needs. progress may be nil; its calls never overlap or go back.
func (g *Graph) Compute(ctx context.Context, pool *parallel.Pool, needs []Need, progress func(fraction float64)) (Set, error) {
	set := Set{}
	err := g.run(ctx, pool, Merge(needs), 0, 1, progress, func(need Need, sums *totals) {
		set[need.Key] = g.measures(need, sums)
	})
	if err != nil {
		return nil, err
	}
	return set, nil
}

// run searches from one of count ranges of the origins, and hands over each merged need's sums in order.
func (g *Graph) run(ctx context.Context, pool *parallel.Pool, needs []Need, index, count int,
	progress func(float64), deliver func(Need, *totals),
) error {
	if err := g.check(needs); err != nil {
		return err
	}
	passes := g.passes(needs)
	efforts := make([]float64, len(passes))
	done := &meter{report: progress}
	for i := range passes {
		p := &passes[i]
		p.origins = p.origins[index*len(p.origins)/count : (index+1)*len(p.origins)/count]
		efforts[i] = g.originEffort(p.needs, p.origins)
		done.total += efforts[i] * float64(len(p.origins))
	}
	for i := range passes {
		sums, err := g.runPass(ctx, pool, &passes[i], efforts[i], done)
		if err != nil {
			return err
		}
		for j, need := range passes[i].needs {
			deliver(need, sums[j])
		}
	}
	if progress != nil {
		progress(1)
	}
	return ctx.Err()
}

func (g *Graph) runPass(ctx context.Context, pool *parallel.Pool, p *pass, originSeconds float64, done *meter) ([]*totals, error) {
	sums := make([]*totals, len(p.needs))
	for i, need := range p.needs {
		sums[i] = newTotals(len(g.segments), need.Scope)
	}
	size := max(int(itemSeconds/originSeconds), 1)
	workers := make([]*worker, pool.Size())
	err := pool.Each(ctx, (len(p.origins)+size-1)/size, func(w, item int) error {
		if workers[w] == nil {
			workers[w] = g.newWorker(p, sums)
		}
		origins := p.origins[item*size : min((item+1)*size, len(p.origins))]
		for _, slot := range origins {
			if err := ctx.Err(); err != nil {
				return err
			}
			workers[w].visit(g, p, slot)
		}
		done.add(originSeconds * float64(len(origins)))
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, w := range workers {
		if w != nil {
			for _, t := range w.tallies {
				t.fold()
			}
		}
	}
	return sums, nil
}

// worker is one goroutine's scratch space for a pass.
type worker struct {
	search          func(slot int32, tallies []*tally)
	tallies, wanted []*tally
}

func (g *Graph) newWorker(p *pass, sums []*totals) *worker {
	w := &worker{}
	switch need := p.needs[0]; {
	case need.Key.Cost == Metric:
		w.search = newMetricSearch(g).from
	case g.suitsHierarchy(need):
		w.search = newAngularSearch(g).depthFrom
	default:
		w.search = newAngularSearch(g).from
	}
	for i, need := range p.needs {
		w.tallies = append(w.tallies, g.newTally(need, sums[i]))
	}
	return w
}

func (w *worker) visit(g *Graph, p *pass, slot int32) {
	w.wanted = w.wanted[:0]
	for i, need := range p.needs {
		if p.wants(g, need, slot) {
			w.wanted = append(w.wanted, w.tallies[i])
		}
	}
	w.search(slot, w.wanted)
}

// measures turns exact sums into the reported values, in the network's order.
func (g *Graph) measures(need Need, sums *totals) *Measures {
	n := len(g.segments)
	m := &Measures{Scope: need.Scope, NodeCount: make([]int32, n), TotalDepth: make([]float64, n), Choice: make([]float64, n)}
	weight := g.originWeight(need.Key)
	for slot, segment := range g.segments {
		if !g.inScope(need.Scope, slot) {
			continue
		}
		m.NodeCount[segment] = min(1+int32(math.Round(float64(sums.count[slot])*weight)), int32(n))
		m.TotalDepth[segment] = float64(sums.depth[slot]) * weight / need.Key.depthUnits()
		if sums.choice != nil {
			m.Choice[segment] = sums.choice[slot].routes() * weight
		}
	}
	return m
}

// meter reports the share of the estimated work that is done.
type meter struct {
	report      func(fraction float64)
	mu          sync.Mutex
	done, total float64
}

func (m *meter) add(seconds float64) {
	if m.report == nil {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.done += seconds
	m.report(min(m.done/m.total, 1))
}
