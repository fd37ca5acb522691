package census

import (
	"cmp"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/support/fault"
)

// widestCellM is the widest cell that a point may stand for. National grids are at most 10 km, and too coarse well before that.
const widestCellM = 10_000

// withCells gives each feature that is only points the land that they stand for: the cell of a grid, if they form one,
// and otherwise the land that is nearer to them than to any other.
func withCells(features []Feature, near plane.Box, notes *Notes) ([]Feature, error) {
	var points []plane.Point
	var owners []int
	near = near.Grow(widestCellM)
	for i, f := range features {
		for _, p := range f.Points {
			if len(f.Polygons) == 0 && near.Distance(p) == 0 {
				points = append(points, p)
				owners = append(owners, i)
			}
		}
	}
	features = slices.Clone(features)
	if len(points) == 0 {
		return features, nil
	}
	c := newCentres(points)
	steps := c.nearestSteps()
	if len(steps) == 0 {
		return nil, fault.At("/census", "has one point near the site, which does not say what land it counts: send polygons, or known_dwellings")
	}
	u, v, isGrid := c.lattice(steps)
	if isGrid {
		notes.add("Its points were taken as the centres of a grid's cells, %.0f m by %.0f m.", length(u), length(v))
	} else {
		notes.add("Its points form no grid, so each was taken to count the land nearest to it. Polygons would place the counts better.")
	}
	near = near.Grow(-widestCellM)
	usualM := length(steps[len(steps)/2])
	cells := 0
	for i, p := range points {
		if !isGrid {
			// This reaches well past the half-way line to its neighbours, so that only the outermost cells end in it.
			widthM := min(4*max(length(c.nearestStep(i)), usualM), widestCellM)
			u, v = plane.Point{X: widthM}, plane.Point{Y: widthM}
		}
		cell := cellAround(p, u, v)
		if !cell.Bounds().Intersects(near) {
			continue
		}
		cells++
		if cells > MaxAreas {
			return nil, errTooMany
		}
		features[owners[i]].Polygons = append(features[owners[i]].Polygons, plane.Polygon{c.nearestPart(cell, p)})
	}
	return features, nil
}

func length(step plane.Point) float64 { return math.Hypot(step.X, step.Y) }

func minus(a, b plane.Point) plane.Point { return plane.Point{X: a.X - b.X, Y: a.Y - b.Y} }

func cross(a, b plane.Point) float64 { return a.X*b.Y - a.Y*b.X }

// centres is the points of a census, for look-up by place.
type centres struct {
	points []plane.Point
	index  *plane.Index
}

func newCentres(points []plane.Point) centres {
	return centres{points, plane.IndexOf(points, func(p *plane.Point) plane.Box { return plane.Box{Min: *p, Max: *p} })}
}

// sameM is the distance within which two points are one, given twice.
const sameM = 0.5

// nearestStep returns the step from a point to its nearest neighbour, or no step if it has none.
func (c centres) nearestStep(i int) plane.Point {
	return c.nearestStepThat(i, func(plane.Point) bool { return true })
}

func (c centres) nearestStepThat(i int, isWanted func(step plane.Point) bool) plane.Point {
	p := c.points[i]
	nearest, _ := c.index.Nearest(p, 2*widestCellM, func(other int32) float64 {
		if step := minus(c.points[other], p); length(step) > sameM && isWanted(step) {
			return length(step)
		}
		return math.Inf(1)
	})
	if nearest < 0 {
		return plane.Point{}
	}
	return minus(c.points[nearest], p)
}

func (c centres) nearestSteps() []plane.Point {
	return c.stepsThat(func(plane.Point) bool { return true })
}

// stepsThat returns the steps from a sample of the points to their nearest wanted neighbours, the shortest first.
func (c centres) stepsThat(isWanted func(step plane.Point) bool) (steps []plane.Point) {
	const sample = 500
	for i := 0; i < len(c.points); i += len(c.points)/sample + 1 {
		if step := c.nearestStepThat(i, isWanted); length(step) > 0 {
			steps = append(steps, step)
		}
	}
	slices.SortStableFunc(steps, func(a, b plane.Point) int { return cmp.Compare(length(a), length(b)) })
	return steps
}

// lattice returns the sides of a grid's cell, if the points are of one. A grid from another projection is turned and not quite square.
// Grids leave out empty cells, so the sides are among the shortest steps, and others are multiples of them.
func (c centres) lattice(steps []plane.Point) (u, v plane.Point, isGrid bool) {
	const (
		slack     = 0.05 // of a cell, for rounded coordinates
		leastFits = 0.9  // of the steps, as a few may be strays
	)
	u = steps[len(steps)/10]
	across := c.stepsThat(func(step plane.Point) bool { return math.Abs(cross(u, step)) > length(u)*length(step)/2 })
	v = plane.Point{X: -u.Y, Y: u.X}
	if len(across) > 0 {
		v = across[len(across)/10]
		along := math.Round((u.X*v.X + u.Y*v.Y) / (length(u) * length(u)))
		v = minus(v, plane.Point{X: along * u.X, Y: along * u.Y})
	}
	isWhole := func(cells float64) bool { return math.Abs(cells-math.Round(cells)) <= slack }
	steps = slices.Concat(steps, across)
	fits := 0
	for _, step := range steps {
		if isWhole(cross(step, v)/cross(u, v)) && isWhole(cross(u, step)/cross(u, v)) {
			fits++
		}
	}
	return u, v, float64(fits) >= leastFits*float64(len(steps))
}

// cellAround is a little too large, so that rounded coordinates leave no gap between cells.
func cellAround(p, u, v plane.Point) (ring plane.Line) {
	const half = 0.51
	for _, corner := range [...][2]float64{{-half, -half}, {half, -half}, {half, half}, {-half, half}, {-half, -half}} {
		ring = append(ring, plane.Point{X: p.X + corner[0]*u.X + corner[1]*v.X, Y: p.Y + corner[0]*u.Y + corner[1]*v.Y})
	}
	return ring
}

// nearestPart returns the part of a convex ring that is nearer to p than to any other point.
func (c centres) nearestPart(ring plane.Line, p plane.Point) plane.Line {
	box := ring.Bounds()
	for _, i := range c.index.Search(box.Grow(box.Min.Distance(box.Max)/2), nil) {
		if other := c.points[i]; other.Distance(p) > sameM {
			ring = nearerTo(ring, p, other)
		}
	}
	return ring
}

// nearerTo cuts a convex ring along the line half-way between two points, and keeps p's side.
func nearerTo(ring plane.Line, p, other plane.Point) plane.Line {
	middle := p.Toward(other, 0.5)
	beyond := func(q plane.Point) float64 { return (q.X-middle.X)*(other.X-p.X) + (q.Y-middle.Y)*(other.Y-p.Y) }
	if !slices.ContainsFunc(ring, func(q plane.Point) bool { return beyond(q) > 0 }) {
		return ring
	}
	var kept plane.Line
	for i, to := range ring[1:] {
		from := ring[i]
		if beyond(from) <= 0 {
			kept = append(kept, from)
		}
		if beyond(from)*beyond(to) < 0 {
			kept = append(kept, from.Toward(to, beyond(from)/(beyond(from)-beyond(to))))
		}
	}
	return append(kept, kept[0])
}
