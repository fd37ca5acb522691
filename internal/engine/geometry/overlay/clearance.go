package overlay

import "frontage/internal/engine/geometry/plane"

// SafeGapM is a clearance that keeps a polygon valid when it is written in degrees with 8 decimals,
// which moves each vertex by up to 0.8 mm.
const SafeGapM = 0.002

// Clearance is how near rings come to crossing themselves or each other.
type Clearance struct {
	// GapM is the least distance from a vertex to an edge that does not end there, up to SafeGapM.
	// It is 0 where edges cross or coincide.
	GapM float64
	// Touches is set if edges that do not follow each other share a vertex.
	Touches bool
	// At is a place where the gap is least, or else a shared vertex.
	At plane.Point
}

// isClear reports whether the rings are simple and well apart.
func (c *Clearance) isClear() bool { return c.GapM >= SafeGapM && !c.Touches }

// ClearanceOf measures closed rings that repeat no point in a row.
func ClearanceOf(rings []plane.Line) Clearance {
	type side struct {
		Edge
		next int32
	}
	count := VertexCount(rings)
	sides, boxes := make([]side, 0, count), make([]plane.Box, 0, count)
	for _, ring := range rings {
		first := len(sides)
		for i := 1; i < len(ring); i++ {
			sides = append(sides, side{Edge{ring[i-1], ring[i]}, int32(first + i%(len(ring)-1))})
			boxes = append(boxes, plane.EdgeBox(ring[i-1], ring[i]).Grow(SafeGapM/2))
		}
	}
	c := Clearance{GapM: SafeGapM}
	work := 5_000_000 + 100*count
	eachPair(boxes, func(a, b int32) bool {
		c.measure(sides[a].Edge, sides[b].Edge, sides[a].next == b || sides[b].next == a)
		// Rings too crowded to check are not taken on trust.
		work--
		if work < 0 {
			c.narrow(0, sides[a].From)
		}
		return c.GapM > 0
	})
	return c
}

func (c *Clearance) measure(e, f Edge, adjacent bool) {
	shared := c.measureEnd(e.From, f, adjacent) + c.measureEnd(e.To, f, adjacent)
	c.measureEnd(f.From, e, adjacent)
	c.measureEnd(f.To, e, adjacent)
	if shared == 2 {
		c.narrow(0, e.From.Toward(e.To, 0.5))
	}
	if shared == 0 {
		from, to := e.From.Side(f.From, f.To), e.To.Side(f.From, f.To)
		if opposite(from, to) && opposite(f.From.Side(e.From, e.To), f.To.Side(e.From, e.To)) && !inLine(from, to, f) {
			c.narrow(0, e.From.Toward(e.To, from/(from-to)))
		}
	}
}

// inLine reports whether two Side values against an edge are only rounding noise.
func inLine(from, to float64, e Edge) bool {
	return max(from, to, -from, -to) < 1e-7*e.From.Distance(e.To)
}

// measureEnd returns 1 if p is an end of e, and otherwise takes its distance into account.
func (c *Clearance) measureEnd(p plane.Point, e Edge, adjacent bool) int {
	if p != e.From && p != e.To {
		c.narrow(p.DistanceToEdge(e.From, e.To), p)
		return 0
	}
	if !adjacent && c.isClear() {
		c.At = p
	}
	c.Touches = c.Touches || !adjacent
	return 1
}

func (c *Clearance) narrow(gap float64, at plane.Point) {
	if gap < c.GapM {
		c.GapM, c.At = gap, at
	}
}
