// Package pareto compares points by three costs, each of which is better when lower.
package pareto

import (
	"cmp"
	"slices"
)

// Point holds three costs, none of them NaN.
type Point [3]float64

// Ranks sorts points into non-dominated layers. Rank 1 is the front; any other point's rank is one
// more than the highest among those that dominate it. Equal points share a rank.
//
// In lexicographic order a point can be dominated only by earlier ones. That order is halved again
// and again, and each first half passes its ranks to the second in a sweep along the second cost,
// with a Fenwick tree over the third: O(n log² n), whatever the number of layers.
func Ranks(points []Point) []int32 {
	distinct, place := lexicographic(points)
	n, bySecond := len(distinct), orderBy(distinct, 1)
	layers := layering{
		second: places(bySecond), third: places(orderBy(distinct, 2)),
		depth: make([]int32, n), tree: make([]int32, n+1), scratch: make([]int32, n),
	}
	layers.solve(0, bySecond)
	ranks := make([]int32, len(points))
	for i := range ranks {
		ranks[i] = layers.depth[place[i]] + 1
	}
	return ranks
}

// lexicographic returns the distinct points in order, and each point's place among them.
func lexicographic(points []Point) (distinct []Point, place []int32) {
	order := indexes(len(points))
	slices.SortFunc(order, func(a, b int32) int { return slices.Compare(points[a][:], points[b][:]) })
	distinct, place = make([]Point, 0, len(points)), make([]int32, len(points))
	for _, i := range order {
		if len(distinct) == 0 || distinct[len(distinct)-1] != points[i] {
			distinct = append(distinct, points[i])
		}
		place[i] = int32(len(distinct) - 1)
	}
	return distinct, place
}

// orderBy returns the points' indexes by one rising cost, the lower index first on a tie.
func orderBy(points []Point, cost int) []int32 {
	order := indexes(len(points))
	slices.SortFunc(order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(points[a][cost], points[b][cost]), cmp.Compare(a, b))
	})
	return order
}

func indexes(n int) []int32 {
	all := make([]int32, n)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}

// layering is the state of one sort. Costs are replaced by their places in orderBy, under which
// an earlier point dominates a later one exactly if both of its places are lower.
type layering struct {
	second, third []int32
	depth         []int32 // the highest rank found so far among a point's dominators
	tree          []int32 // the highest rank by third cost, over the points swept
	scratch       []int32
}

func places(order []int32) []int32 {
	place := make([]int32, len(order))
	for at, i := range order {
		place[i] = int32(at)
	}
	return place
}

// pairwiseLimit is the size below which comparing all pairs beats halving.
const pairwiseLimit = 32

// solve finishes the depths of the points from first on, which run lists by their second cost.
func (l *layering) solve(first int32, run []int32) {
	if len(run) <= pairwiseLimit {
		l.comparePairs(first, first+int32(len(run)))
		return
	}
	half := len(run) / 2
	middle := first + int32(half)
	l.split(run, middle, half)
	l.solve(first, run[:half])
	l.sweep(run[:half], run[half:])
	l.solve(middle, run[half:])
	l.merge(run, half)
}

func (l *layering) comparePairs(from, to int32) {
	for later := from; later < to; later++ {
		for earlier := from; earlier < later; earlier++ {
			if l.second[earlier] < l.second[later] && l.third[earlier] < l.third[later] {
				l.depth[later] = max(l.depth[later], l.depth[earlier]+1)
			}
		}
	}
}

// split moves the points before middle, of which there are half, to the start of run.
func (l *layering) split(run []int32, middle int32, half int) {
	early, late := l.scratch[:0], l.scratch[half:half]
	for _, i := range run {
		if i < middle {
			early = append(early, i)
		} else {
			late = append(late, i)
		}
	}
	copy(run, l.scratch)
}

func (l *layering) merge(run []int32, half int) {
	early, late := run[:half], run[half:]
	for at := range run {
		if len(late) == 0 || len(early) > 0 && l.second[early[0]] < l.second[late[0]] {
			l.scratch[at], early = early[0], early[1:]
		} else {
			l.scratch[at], late = late[0], late[1:]
		}
	}
	copy(run, l.scratch)
}

func (l *layering) sweep(early, late []int32) {
	swept := 0
	for _, i := range late {
		for ; swept < len(early) && l.second[early[swept]] < l.second[i]; swept++ {
			rank := l.depth[early[swept]] + 1
			for node := int(l.third[early[swept]]) + 1; node < len(l.tree) && l.tree[node] < rank; node += node & -node {
				l.tree[node] = rank
			}
		}
		for node := l.third[i]; node > 0; node &= node - 1 {
			l.depth[i] = max(l.depth[i], l.tree[node])
		}
	}
	for _, i := range early[:swept] {
		for node := int(l.third[i]) + 1; node < len(l.tree) && l.tree[node] != 0; node += node & -node {
			l.tree[node] = 0
		}
	}
}
