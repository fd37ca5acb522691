package register

import (
	"context"
	"errors"
	"math"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
)

// These are judgements.
const (
	mostAcrossM  = 20_000  // no site is wider, so such an outline has a mistyped corner
	mostVertices = 100_000 // far more than a surveyed boundary has
	leastAreaM2  = 1       // less is a sliver, or is in another unit
	markerM2     = 100     // enough to see a point of no known area on a map
	// A stated area is rounded, and often leaves out a road or a verge. Beyond this factor, it is of some other land.
	areaFactor = 1.5
)

// isClosed reports whether a line ends where it began, give or take the slip of a hand.
func isClosed(line plane.Line) bool {
	const slip, leastPoints = 0.01, 4
	return len(line) >= leastPoints && line[0].Distance(line[len(line)-1]) <= slip*line.Length()
}

// place gives a listing its outline, or else a circle where the row lies.
func (e *entry) place(ctx context.Context, row Row) error {
	raw := slices.Clone(row.Polygons)
	for _, line := range row.Lines {
		if isClosed(line) {
			raw = append(raw, plane.Polygon{line})
		}
	}
	corners := slices.Concat(slices.Concat(raw...)...)
	switch {
	case len(corners) > 0:
		outline, flaw, err := e.outlineOf(ctx, raw, corners)
		if err != nil {
			return err
		}
		if flaw == "" {
			if len(raw) > len(row.Polygons) {
				e.note("Its closed line was taken as the land inside it.")
			}
			e.takeOutline(outline)
			return nil
		}
		e.note("Its outline %s, so it was taken as a point.", flaw)
		e.takePoint(middleOf(corners))
	case len(row.Points) > 0:
		if len(row.Points) > 1 {
			e.note("It has %d points, and is drawn at the first.", len(row.Points))
		}
		e.takePoint(row.Points[0])
	case overlay.VertexCount(row.Lines) > 0:
		e.note("It is a line that does not close, so it was taken as a point.")
		e.takePoint(middleOf(slices.Concat(row.Lines...)))
	case len(row.Notes) == 0:
		e.note("It has no position.")
	}
	return nil
}

// outlineOf returns valid polygons that do not overlap, or else what is wrong with them.
func (e *entry) outlineOf(ctx context.Context, raw []plane.Polygon, corners plane.Line) (outline []plane.Polygon, flaw string, err error) {
	const tangled = "is too intricate to use"
	if box := corners.Bounds(); box.Min.Distance(box.Max) > mostAcrossM {
		return nil, "is over 20 km across, as if a corner were mistyped", nil
	}
	if len(corners) > mostVertices {
		return nil, tangled, nil
	}
	isMended := false
	for _, polygon := range raw {
		valid, repairs, err := overlay.MakeValid(ctx, polygon)
		if err != nil {
			return nil, "", err
		}
		outline = append(outline, valid...)
		isMended = isMended || len(repairs) > 0
	}
	if len(raw) > 1 {
		outline, err = overlay.Union(ctx, outline)
	}
	switch {
	case errors.Is(err, overlay.ErrTangled):
		return nil, tangled, nil
	case err != nil:
		return nil, "", err
	case overlay.Area(outline) < leastAreaM2:
		return nil, "encloses no land", nil
	case isMended:
		e.note("Its outline was not a valid polygon, and was mended.")
	}
	return outline, "", nil
}

func (e *entry) takeOutline(outline []plane.Polygon) {
	statedM2 := e.AreaM2
	e.Polygons = outline
	e.AreaM2 = overlay.Area(outline)
	if statedM2 > 0 && max(statedM2/e.AreaM2, e.AreaM2/statedM2) > areaFactor {
		e.note("It states %.2f ha, but its outline has %.2f ha, which was used.", statedM2/hectareM2, e.AreaM2/hectareM2)
	}
}

func (e *entry) takePoint(at plane.Point) {
	drawnM2 := e.AreaM2
	if e.AreaM2 < leastAreaM2 {
		e.note("It is a point with no area, so only the homes and jobs that it states can count.")
		e.AreaM2 = 0
		drawnM2 = markerM2
	}
	// A circle with straight sides is a little larger than a true one.
	radiusM := math.Sqrt(drawnM2 / math.Pi)
	radiusM *= math.Sqrt(drawnM2 / overlay.Circle(plane.Point{}, radiusM).Area())
	e.Polygons = []plane.Polygon{overlay.Circle(at, radiusM)}
	e.IsPoint = true
}

// middleOf returns the median of each coordinate, which a mistyped corner does not move far.
func middleOf(points plane.Line) plane.Point {
	xs, ys := make([]float64, len(points)), make([]float64, len(points))
	for i, p := range points {
		xs[i] = p.X
		ys[i] = p.Y
	}
	slices.Sort(xs)
	slices.Sort(ys)
	median := func(sorted []float64) float64 { return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2 }
	return plane.Point{X: median(xs), Y: median(ys)}
}
