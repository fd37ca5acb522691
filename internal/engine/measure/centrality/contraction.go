package centrality

import (
	"slices"

	"frontage/internal/engine/numeric/minheap"
)

const (
	// witnessArcs bounds the search for a route that makes a shortcut needless. Missing one costs only time.
	witnessArcs = 48
	// mostShortcuts is for one arc. Those that could need more, a few in a hundred on real streets, are never taken out.
	mostShortcuts = 400
)

// contraction is the network of the arcs that remain.
type contraction struct {
	out, in [][]turn // by arc; in has the arc that a turn comes from as its onto
	level   []int64  // by arc: the longest descent from it
	costs   []int32  // of the witness search
	reached []int32
	queue   minheap.Heap
}

func newHierarchy(table *turnTable) *hierarchy {
	n := len(table.arcs)
	c := contraction{out: make([][]turn, n), in: make([][]turn, n), level: make([]int64, n), costs: slices.Repeat([]int32{noTurning}, n)}
	for a := range int32(n) {
		for _, t := range table.turnsOf(a) {
			c.join(a, t.onto, t.cost)
		}
	}
	var next minheap.Heap
	for a := range int32(n) {
		next.Push(c.burden(a), a)
	}
	h := &hierarchy{up: c.out}
	for len(next) > 0 {
		queued, a := next.Pop()
		if burden := c.burden(a); burden > queued {
			next.Push(burden, a)
			continue
		}
		if len(c.in[a])*len(c.out[a]) > mostShortcuts {
			continue
		}
		c.takeOut(a)
		for _, t := range c.in[a] {
			h.down = append(h.down, descent{from: t.onto, onto: a, cost: t.cost})
		}
	}
	slices.Reverse(h.down)
	return h
}

// burden puts first the arcs that add the fewest shortcuts, evenly over the network.
func (c *contraction) burden(a int32) int64 {
	in, out := len(c.in[a]), len(c.out[a])
	return int64(in*out-in-out) + c.level[a]
}

func (c *contraction) join(from, onto, cost int32) {
	if from != onto && cost < noTurning {
		c.out[from] = append(without(c.out[from], onto), turn{cost: cost, onto: onto})
		c.in[onto] = append(without(c.in[onto], from), turn{cost: cost, onto: from})
	}
}

func without(turns []turn, a int32) []turn {
	return slices.DeleteFunc(turns, func(t turn) bool { return t.onto == a })
}

// takeOut leaves the arc's own lists as they are.
func (c *contraction) takeOut(a int32) {
	dearest := int32(0)
	for _, t := range c.out[a] {
		c.in[t.onto], c.level[t.onto], dearest = without(c.in[t.onto], a), max(c.level[t.onto], c.level[a]+1), max(dearest, t.cost)
	}
	for _, t := range c.in[a] {
		c.out[t.onto], c.level[t.onto] = without(c.out[t.onto], a), max(c.level[t.onto], c.level[a]+1)
	}
	for _, before := range c.in[a] {
		c.findWitnesses(before.onto, before.cost+dearest)
		for _, after := range c.out[a] {
			if cost := before.cost + after.cost; cost < c.costs[after.onto] {
				c.join(before.onto, after.onto, cost)
			}
		}
	}
}

// findWitnesses is a short Dijkstra's search, which leaves in costs those of some real routes.
func (c *contraction) findWitnesses(from, limit int32) {
	for _, a := range c.reached {
		c.costs[a] = noTurning
	}
	c.costs[from], c.reached, c.queue = 0, append(c.reached[:0], from), append(c.queue[:0], minheap.Entry{Item: from})
	for left := witnessArcs; left > 0 && len(c.queue) > 0; left-- {
		_, a := c.queue.Pop()
		for _, t := range c.out[a] {
			if cost := c.costs[a] + t.cost; cost < c.costs[t.onto] {
				c.costs[t.onto] = cost
				c.reached = append(c.reached, t.onto)
				if cost < limit {
					c.queue.Push(int64(cost), t.onto)
				}
			}
		}
	}
}
