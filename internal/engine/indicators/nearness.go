package indicators

import (
	"container/heap"
	"context"
	"math"

	"frontage/internal/engine/agreement/byuse"
	"frontage/internal/engine/use"
	"frontage/internal/parallel"
)

// slackM keeps a walk of exactly 400 m within 400 m, however its lengths were rounded.
const slackM = 1e-6

var walksM = [...]float64{400, 800, 1200}

// Nearness says how much housing is within a walk of each daily need.
type Nearness struct {
	Green     Within `json:"green"`
	Education Within `json:"education"`
	Food      Within `json:"food"`
	Business  Within `json:"business"`
}

// Within holds the shares of housing land within three distances along streets; nil without housing.
type Within struct {
	M400  *float64 `json:"within_400_m"`
	M800  *float64 `json:"within_800_m"`
	M1200 *float64 `json:"within_1200_m"`
}

func (l land) nearness(ctx context.Context, pool *parallel.Pool, g *streets, housingM2 float64) (Nearness, error) {
	needs := [...]use.Use{use.Green, use.Education, use.Food, use.Business}
	var within [len(needs)]Within
	err := pool.Each(ctx, len(needs), func(_, i int) error {
		distancesM, err := g.distancesTo(ctx, l, needs[i])
		if err != nil {
			return err
		}
		share := func(walkM float64) *float64 {
			return byuse.Ratio(min(l.housingWithin(g, needs[i], distancesM, walkM), housingM2), housingM2)
		}
		within[i] = Within{share(walksM[0]), share(walksM[1]), share(walksM[2])}
		return nil
	})
	return Nearness{Green: within[0], Education: within[1], Food: within[2], Business: within[3]}, err
}

// housingWithin spreads each block's housing over its doors, by the length of their frontages.
func (l land) housingWithin(g *streets, need use.Use, distancesM []float64, walkM float64) float64 {
	areaM2 := 0.0
	for i := range l {
		var served, all float64
		for _, d := range g.doors[i] {
			all += d.frontageM
			if l[i].holds.Has(need) || distancesM[d.node]+d.pathM <= walkM+slackM {
				served += d.frontageM
			}
		}
		if served > 0 {
			areaM2 += l[i].housingM2() * (served / all)
		}
	}
	return areaM2
}

// distancesTo is one Dijkstra search from the doors of all blocks that hold a use. It goes no farther
// than the longest walk.
func (g *streets) distancesTo(ctx context.Context, l land, need use.Use) ([]float64, error) {
	distancesM := make([]float64, len(g.first)-1)
	for node := range distancesM {
		distancesM[node] = math.Inf(1)
	}
	var doors []link
	for i := range l {
		if l[i].holds.Has(need) {
			for _, d := range g.doors[i] {
				distancesM[d.node], doors = d.pathM, append(doors, link{d.node, d.pathM})
			}
		}
	}
	var open queue
	leave := func(at link) {
		for _, next := range g.links[g.first[at.to]:g.first[at.to+1]] {
			if distanceM := at.lengthM + next.lengthM; distanceM < distancesM[next.to] && distanceM <= walksM[len(walksM)-1]+slackM {
				distancesM[next.to] = distanceM
				heap.Push(&open, link{next.to, distanceM})
			}
		}
	}
	// The doors themselves need no queue, which keeps it short where a use is common.
	for _, d := range doors {
		leave(d)
	}
	for len(open) > 0 && ctx.Err() == nil {
		if at := heap.Pop(&open).(link); at.lengthM == distancesM[at.to] {
			leave(at)
		}
	}
	return distancesM, ctx.Err()
}

// queue is a heap of nodes, the nearest first.
type queue []link

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].lengthM < q[j].lengthM }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)        { *q = append(*q, x.(link)) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
