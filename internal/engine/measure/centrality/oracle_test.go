package centrality_test

import (
	"container/heap"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/site"
	st "frontage/internal/testkit/shapetest"
)

// The oracle is the definition, written plainly: one search on segments and directions for each
// origin and radius. State 2s walks segment s from From to To, and state 2s+1 walks it back.

type plainStep struct {
	onto         int
	cost, length int64
}

func walked(network *site.Network, state int) (line plane.Line, from, to int32) {
	s := network.Segments[state/2]
	if state%2 == 0 {
		return s.Line, s.From, s.To
	}
	return st.Reversed(s.Line), s.To, s.From
}

func plainTurn(a, b, c, d plane.Point) float64 {
	turn := math.Atan2(d.Y-c.Y, d.X-c.X) - math.Atan2(b.Y-a.Y, b.X-a.X)
	return math.Abs(math.Remainder(turn, 2*math.Pi)) * 180 / math.Pi
}

func plainBend(line plane.Line) float64 {
	bend := 0.0
	for i := 2; i < len(line); i++ {
		bend += plainTurn(line[i-2], line[i-1], line[i-1], line[i])
	}
	return bend
}

func millimetres(s site.Segment) int64 { return max(int64(math.Round(s.LengthM*1000)), 1) }

func plainSteps(network *site.Network, cost centrality.Cost) [][]plainStep {
	steps := make([][]plainStep, 2*len(network.Segments))
	starting := make([][]int, network.NodeCount)
	for state := range steps {
		_, from, _ := walked(network, state)
		starting[from] = append(starting[from], state)
	}
	for state := range steps {
		a, _, to := walked(network, state)
		for _, onto := range starting[to] {
			if onto/2 == state/2 {
				continue
			}
			step := plainStep{onto: onto, length: millimetres(network.Segments[state/2]) + millimetres(network.Segments[onto/2])}
			step.cost = step.length
			b, _, _ := walked(network, onto)
			if cost == centrality.Angular {
				degrees := plainBend(a)/2 + plainTurn(a[len(a)-2], a[len(a)-1], b[0], b[1]) + plainBend(b)/2
				step.cost = max(int64(math.Round(degrees*10)), 1)
			}
			steps[state] = append(steps[state], step)
		}
	}
	return steps
}

type plainState struct {
	cost, length int64
	routes       float64
	before       []int
	beyond       float64 // the routes that go on from here
}

type plainQueue [][2]int64 // cost, state

func (q *plainQueue) Len() int           { return len(*q) }
func (q *plainQueue) Less(i, j int) bool { return (*q)[i][0] < (*q)[j][0] }
func (q *plainQueue) Swap(i, j int)      { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }
func (q *plainQueue) Push(x any)         { item, _ := x.([2]int64); *q = append(*q, item) }
func (q *plainQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

func plainSearch(steps [][]plainStep, origin int, radiusM float64) (states []plainState, order []int) {
	states = make([]plainState, len(steps))
	for i := range states {
		states[i].cost = math.MaxInt64
	}
	states[2*origin], states[2*origin+1] = plainState{routes: 1}, plainState{routes: 1}
	queue := &plainQueue{{0, int64(2 * origin)}, {0, int64(2*origin + 1)}}
	for queue.Len() > 0 {
		item, _ := heap.Pop(queue).([2]int64)
		state := int(item[1])
		here := states[state]
		if here.cost != item[0] {
			continue
		}
		order = append(order, state)
		for _, step := range steps[state] {
			cost, length, next := here.cost+step.cost, here.length+step.length, &states[step.onto]
			switch {
			case radiusM > 0 && float64(length)/2000 > radiusM:
			case cost < next.cost:
				*next = plainState{cost: cost, length: length, routes: here.routes, before: []int{state}}
				heap.Push(queue, [2]int64{cost, int64(step.onto)})
			case cost == next.cost:
				next.routes += here.routes
				next.length = min(next.length, length)
				next.before = append(next.before, state)
			}
		}
	}
	return states, order
}

func plainMeasures(network *site.Network, key centrality.Key) *centrality.Measures {
	n := len(network.Segments)
	m := &centrality.Measures{NodeCount: make([]int32, n), TotalDepth: make([]float64, n), Choice: make([]float64, n)}
	unit := map[centrality.Cost]float64{centrality.Metric: 2000, centrality.Angular: 900}[key.Cost]
	steps := plainSteps(network, key.Cost)
	for origin := range n {
		states, order := plainSearch(steps, origin, key.RadiusM)
		for _, state := range slices.Backward(order) {
			here, reverse := states[state], states[state^1]
			ending := 0.0
			if here.cost < reverse.cost {
				ending = 1
			} else if here.cost == reverse.cost {
				ending = here.routes / (here.routes + reverse.routes)
			}
			if here.cost < reverse.cost || here.cost == reverse.cost && state%2 == 0 {
				m.NodeCount[origin]++
				m.TotalDepth[origin] += float64(here.cost) / unit
			}
			if state/2 != origin {
				m.Choice[state/2] += here.beyond
			}
			for _, before := range here.before {
				states[before].beyond += (ending + here.beyond) * states[before].routes / here.routes
			}
		}
	}
	return m
}
