package lots

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
)

// onCutM is how near a cut a vertex must be to count as on it.
const onCutM = 1e-8

// knife cuts land across a direction. A position is a distance that way from the hindmost vertex.
type knife struct {
	origin, direction plane.Point
	sides             []side
}

// side is an edge of the land, with its ends also as the knife sees them: X along, and Y to the left.
type side struct {
	overlay.Edge
	from, to plane.Point
}

func newKnife(rings []plane.Line, direction plane.Point) knife {
	k, count := knife{origin: rings[0][0], direction: direction}, 0
	for _, ring := range rings {
		count += len(ring)
		for _, p := range ring {
			if k.toLocal(p).X < 0 {
				k.origin = p
			}
		}
	}
	k.sides = make([]side, 0, count)
	for _, ring := range rings {
		for i := 1; i < len(ring); i++ {
			k.sides = append(k.sides, side{overlay.Edge{From: ring[i-1], To: ring[i]}, k.toLocal(ring[i-1]), k.toLocal(ring[i])})
		}
	}
	return k
}

func (k *knife) toLocal(p plane.Point) plane.Point {
	x, y := p.X-k.origin.X, p.Y-k.origin.Y
	return plane.Point{X: x*k.direction.X + y*k.direction.Y, Y: y*k.direction.X - x*k.direction.Y}
}

// areaBehind returns the area of the land behind a position.
func (k *knife) areaBehind(position float64) float64 {
	twice := 0.0
	for i := range k.sides {
		a, b := k.sides[i].from, k.sides[i].to
		switch {
		case a.X >= position && b.X >= position:
			continue
		case a.X > position:
			a = b.Toward(a, (position-b.X)/(a.X-b.X))
		case b.X > position:
			b = a.Toward(b, (position-a.X)/(b.X-a.X))
		}
		twice += (a.X - b.X) * (a.Y + b.Y)
	}
	return twice / 2
}

// position returns where to cut to leave an area behind. Between two vertices the area is quadratic
// in the position, so it finds the two, and solves that.
func (k *knife) position(area float64) float64 {
	stops := make([]float64, len(k.sides))
	for i := range k.sides {
		stops[i] = k.sides[i].from.X
	}
	slices.Sort(stops)
	i := sort.Search(len(stops)-2, func(i int) bool { return k.areaBehind(stops[i+1]) >= area })
	from, to := stops[i], stops[i+1]
	base := k.areaBehind(from)
	half, whole, wanted := k.areaBehind((from+to)/2)-base, k.areaBehind(to)-base, area-base
	linear, square := 4*half-whole, 2*whole-4*half //nolint:mnd // the parabola through three points
	divisor := linear + math.Sqrt(max(linear*linear+4*square*wanted, 0))
	if !(divisor > 0) {
		return from
	}
	position := from + (to-from)*min(2*wanted/divisor, 1)
	// Going through a vertex is better than grazing it, if the area allows.
	switch {
	case position-from < overlay.SafeGapM && wanted < area*slack:
		return from
	case to-position < overlay.SafeGapM && whole-wanted < area*slack:
		return to
	}
	return position
}

// split returns the land behind a position and the land ahead of it.
func (k *knife) split(position float64) (behind, ahead []plane.Polygon) {
	halves := [2]half{{edges: make([]overlay.Edge, 0, len(k.sides)+2)}, {edges: make([]overlay.Edge, 0, len(k.sides)+2)}}
	offset := func(p plane.Point) float64 {
		if math.Abs(p.X-position) <= onCutM {
			return 0
		}
		return p.X - position
	}
	halfAt := func(offset float64) *half {
		if offset < 0 {
			return &halves[0]
		}
		return &halves[1]
	}
	for _, s := range k.sides {
		switch from, to := offset(s.from), offset(s.to); {
		case from == 0 && to == 0: // closing the halves makes this edge again where it is needed
		case from < 0 && to > 0 || from > 0 && to < 0:
			at := s.From.Toward(s.To, from/(from-to))
			halfAt(from).add(overlay.Edge{From: s.From, To: at}, false, true)
			halfAt(to).add(overlay.Edge{From: at, To: s.To}, true, false)
		default:
			halfAt(from+to).add(s.Edge, from == 0, to == 0)
		}
	}
	return halves[0].close(func(p plane.Point) float64 { return k.toLocal(p).Y }),
		halves[1].close(func(p plane.Point) float64 { return -k.toLocal(p).Y })
}

// half is the outline on one side of a cut.
type half struct {
	edges     []overlay.Edge
	crossings []crossing
}

// crossing is a place where the outline reaches the cut (+1) or leaves it (-1).
type crossing struct {
	at    plane.Point
	opens int
}

func (h *half) add(e overlay.Edge, startsOnCut, endsOnCut bool) {
	h.edges = append(h.edges, e)
	if startsOnCut {
		h.crossings = append(h.crossings, crossing{e.From, -1})
	}
	if endsOnCut {
		h.crossings = append(h.crossings, crossing{e.To, +1})
	}
}

// close runs along the cut, with this half on the left, from where the outline reaches it to where
// it leaves.
func (h *half) close(along func(plane.Point) float64) []plane.Polygon {
	slices.SortFunc(h.crossings, func(a, b crossing) int { return cmp.Or(cmp.Compare(along(a.at), along(b.at)), a.at.Compare(b.at)) })
	open := 0
	for i, g := range h.crossings {
		if open > 0 && h.crossings[i-1].at != g.at {
			h.edges = append(h.edges, overlay.Edge{From: h.crossings[i-1].at, To: g.at})
		}
		open += g.opens
	}
	return overlay.Assemble(h.edges)
}
