// Package massing gives a lot buildings that carry its floor area in whole storeys.
//
// Every building is a rectangle. Rows go along the streets first, which closes a court where the lot
// is a whole block, and then across whatever land is left. A lot's floor area decides how many of
// them are built, and how high.
package massing

import (
	"cmp"
	"math"
	"slices"

	"frontage/internal/engine/form/lots"
	"frontage/internal/engine/geometry/plane"
)

// Typology is the kind of building that a use has.
type Typology struct {
	DepthM, LongestM float64
	ApartM           float64 // between two in a row; 0 for a terrace
	LeastStoreys     int
}

const (
	leastDepthM, leastLengthM = 6, 5
	// edgeM keeps a wall inside its lot, however coordinates are rounded.
	edgeM = 0.2
	// partyWallM likewise keeps neighbours from overlapping.
	partyWallM = 0.02
	// yardM is the least between the backs of two rows, and courtM that around a row inside a lot.
	yardM, courtM = 5, 12
)

// setbacksM are tried in turn, until a row clears the bends of its side and the street.
var setbacksM = [...]float64{0.3, 1.2, 2.3, 4.3, 6.3, 8.5, 11}

// stand is where a building could stand: upright in its frame, and facing Y's low side.
type stand struct {
	frame  plane.Frame
	box    plane.Box
	street *lots.Street // or nil
}

func (p *stand) lengthM() float64 { return p.box.Max.X - p.box.Min.X }
func (p *stand) depthM() float64  { return p.box.Max.Y - p.box.Min.Y }

// Envelope is the stands on a lot, those on the best streets first.
type Envelope struct {
	typology Typology
	stands   []stand
	onStreet int // how many of them are
}

// FootprintM2 returns the most that the lot's buildings can cover.
func (l *Envelope) FootprintM2() float64 { return footprintOf(l.stands) }

func footprintOf(stands []stand) (m2 float64) {
	for i := range stands {
		m2 += stands[i].lengthM() * stands[i].depthM()
	}
	return m2
}

// Obstacle is a line that buildings keep clear of.
type Obstacle struct {
	Line    plane.Line
	ClearM  float64
	IsSolid bool // it is a ring, and they keep out of it too
}

// obstacle is an edge, or a solid ring.
type obstacle struct {
	line       plane.Line
	box        plane.Box
	clearM     float64
	isBuilding bool
}

type fitter struct {
	Envelope
	land      []plane.Polygon
	obstacles []obstacle
	near      []obstacle // in the frame of the row in hand
	points    plane.Line // holds their lines
}

// Fit finds the stands on some land. Buildings stand clearM from the centre lines of the streets.
func Fit(land []plane.Polygon, streets []lots.Street, clearM float64, typology Typology, avoid ...Obstacle) Envelope {
	for _, street := range streets {
		avoid = append(avoid, Obstacle{Line: street.Line, ClearM: clearM})
	}
	p := newFitter(land, avoid, typology)
	sides := lots.Sides(land, streets)
	if len(sides) == 0 {
		return p.Envelope
	}
	score := func(s lots.Side) float64 {
		if s.Street == nil {
			return -1
		}
		return s.Street.Score
	}
	slices.SortStableFunc(sides, func(a, b lots.Side) int {
		return cmp.Or(cmp.Compare(score(b), score(a)), cmp.Compare(b.LengthM(), a.LengthM()))
	})
	longest := slices.MaxFunc(sides, func(a, b lots.Side) int { return cmp.Compare(a.LengthM(), b.LengthM()) })
	for _, side := range sides {
		if side.Street != nil {
			p.lineSide(side)
		}
	}
	p.onStreet = len(p.stands)
	p.fill(plane.FrameOf(longest.From, longest.To))
	for i := 0; i < len(sides) && len(p.stands) == 0; i++ {
		p.lineSide(sides[i])
	}
	return p.Envelope
}

func newFitter(land []plane.Polygon, avoid []Obstacle, typology Typology) *fitter {
	p, within := &fitter{Envelope: Envelope{typology: typology}, land: land}, plane.EmptyBox()
	for _, ring := range slices.Concat(land...) {
		avoid = append(avoid, Obstacle{Line: ring, ClearM: edgeM})
		within = within.Union(ring.Bounds())
	}
	for _, o := range avoid {
		step := 1
		if o.IsSolid {
			step = len(o.Line) - 1
		}
		for i := step; i < len(o.Line); i += step {
			if line := o.Line[i-step : i+1]; line.Bounds().Grow(o.ClearM).Intersects(within) {
				p.obstacles = append(p.obstacles, obstacle{line: line, box: line.Bounds().Grow(o.ClearM), clearM: o.ClearM})
			}
		}
	}
	return p
}

// focus gathers the obstacles that may reach a box in a frame.
func (p *fitter) focus(frame plane.Frame, box plane.Box) {
	around := frame.Rectangle(box).Bounds()
	p.near, p.points = p.near[:0], p.points[:0]
	for _, o := range p.obstacles {
		if !o.box.Intersects(around) {
			continue
		}
		start := len(p.points)
		for _, point := range o.line {
			p.points = append(p.points, frame.Local(point))
		}
		o.line = p.points[start:]
		if o.box = o.line.Bounds().Grow(o.clearM); o.box.Intersects(box) {
			p.near = append(p.near, o)
		}
	}
}

// lineSide puts a row along a side: of full depth and on the edge if it can, else shallower or set back.
func (p *fitter) lineSide(side lots.Side) {
	const (
		shallower     = 2.0 / 3 // each try, so that a few reach the least depth
		worthStepping = 1.25    // stepping back must gain more than a corner
		fullShare     = 0.8     // of the side, since corners take the rest
	)
	frame, lengthM := plane.FrameOf(side.From, side.To), side.LengthM()
	p.focus(frame, plane.Box{Max: plane.Point{X: lengthM, Y: setbacksM[len(setbacksM)-1] + p.typology.DepthM + yardM}})
	var best []stand
	for depthM := p.typology.DepthM; depthM >= leastDepthM && footprintOf(best) < lengthM*depthM/2; depthM *= shallower {
		for _, setbackM := range setbacksM {
			band := plane.Box{Min: plane.Point{Y: setbackM}, Max: plane.Point{X: lengthM, Y: setbackM + depthM}}
			if row := p.freeIn(frame, band, 0, yardM); footprintOf(row) > worthStepping*footprintOf(best) {
				best = row
			}
			if footprintOf(best) >= fullShare*lengthM*depthM {
				break
			}
		}
	}
	p.add(best, side.Street, p.typology.ApartM)
}

// fill runs rows across the land that is left.
func (p *fitter) fill(frame plane.Frame) {
	const (
		leastApartM = 6   // a way through to the row behind
		clearM      = 0.1 // starts the first row clear of the edge
	)
	extent := plane.EmptyBox()
	for _, polygon := range p.land {
		extent = extent.Union(frame.Bounds(polygon[0]))
	}
	p.focus(frame, extent)
	// On a large lot, half a court is left at the edges, for a lane between it and the next.
	if min(extent.Max.X-extent.Min.X, extent.Max.Y-extent.Min.Y) > 2*(p.typology.DepthM+courtM) {
		extent = extent.Grow(-courtM / 2)
	}
	var rows []stand
	for y, depthM := extent.Min.Y+edgeM+clearM, p.typology.DepthM; y+depthM < extent.Max.Y; {
		row := p.freeIn(frame, plane.Box{Min: plane.Point{X: extent.Min.X, Y: y}, Max: plane.Point{X: extent.Max.X, Y: y + depthM}}, courtM, 0)
		if row = slices.DeleteFunc(row, func(q stand) bool { return q.lengthM() < depthM }); len(row) == 0 {
			y += 2
			continue
		}
		rows = append(rows, row...)
		y = y + depthM + courtM
	}
	p.add(rows, nil, max(p.typology.ApartM, leastApartM))
}

// freeIn returns the stretches of a band that are on the land and clear of all obstacles. Other
// buildings must also stand aroundM away all round, and behindM at the back.
func (p *fitter) freeIn(frame plane.Frame, band plane.Box, aroundM, behindM float64) (free []stand) {
	type stretch struct{ from, to float64 }
	blocked := []stretch{{band.Max.X, math.Inf(1)}}
	for i := range p.near {
		o := &p.near[i]
		clearM, reach := o.clearM, band
		if o.isBuilding {
			clearM += aroundM
			reach.Max.Y += behindM
		}
		if reach = reach.Grow(clearM); !o.box.Intersects(reach) {
			continue
		}
		reach.Min.X, reach.Max.X = o.box.Min.X, o.box.Max.X
		s := stretch{math.Inf(1), math.Inf(-1)}
		for k := 1; k < len(o.line); k++ {
			if a, b, meets := reach.Clip(o.line[k-1], o.line[k]); meets {
				s = stretch{min(s.from, a.X-clearM, b.X-clearM), max(s.to, a.X+clearM, b.X+clearM)}
			}
		}
		if s.from <= s.to {
			blocked = append(blocked, s)
		}
	}
	slices.SortFunc(blocked, func(a, b stretch) int { return cmp.Compare(a.from, b.from) })
	x := band.Min.X
	for _, s := range blocked {
		if s.from-x >= leastLengthM {
			box := plane.Box{Min: plane.Point{X: x, Y: band.Min.Y}, Max: plane.Point{X: s.from, Y: band.Max.Y}}
			if slices.ContainsFunc(p.land, func(polygon plane.Polygon) bool { return polygon.Contains(frame.World(box.Centre())) }) {
				free = append(free, stand{frame: frame, box: box})
			}
		}
		x = max(x, s.to)
	}
	return free
}

// add divides rows into buildings of the typology's length.
func (p *fitter) add(rows []stand, street *lots.Street, apartM float64) {
	for _, row := range rows {
		outline := row.frame.Rectangle(row.box)
		clearM := max(p.typology.ApartM, partyWallM)
		p.obstacles = append(p.obstacles, obstacle{line: outline, box: outline.Bounds().Grow(clearM), clearM: clearM, isBuilding: true})
		gapM := max(apartM, partyWallM)
		count := math.Ceil(row.lengthM() / p.typology.LongestM)
		stepM := (row.lengthM() + gapM) / count
		for i := range int(count) {
			one := row
			one.street, one.box.Min.X = street, row.box.Min.X+float64(i)*stepM
			one.box.Max.X = one.box.Min.X + stepM - gapM
			p.stands = append(p.stands, one)
		}
	}
}
