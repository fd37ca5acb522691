package massing

import (
	"cmp"
	"slices"

	"frontage/internal/engine/form/lots"
	"frontage/internal/engine/geometry/plane"
)

// Gaps returns rectangles of some land that lie along its streets, clear of the obstacles and of each
// other. Each is as deep as one of depthsM, the first that fits, and at least leastM wide.
// isFree is asked about the middle of each, since an obstacle's outline does not say which side is which.
func Gaps(land []plane.Polygon, streets []lots.Street, avoid []Obstacle, depthsM []float64,
	leastM float64, isFree func(plane.Point) bool) (gaps []plane.Line) {
	const (
		behindM    = 2.2 // the bends of a side
		undividedM = 1e9
		mostDeep   = 3 // times its frontage, past which a gap is a back lane
	)
	p := newFitter(land, avoid, Typology{LongestM: undividedM})
	sides := slices.DeleteFunc(lots.Sides(land, streets), func(s lots.Side) bool { return s.Street == nil || s.LengthM() < leastM })
	slices.SortStableFunc(sides, func(a, b lots.Side) int { return cmp.Compare(b.LengthM(), a.LengthM()) })
	for _, depthM := range depthsM {
		for _, side := range sides {
			frame, band := plane.FrameOf(side.From, side.To),
				plane.Box{Min: plane.Point{Y: behindM}, Max: plane.Point{X: side.LengthM(), Y: behindM + depthM}}
			p.focus(frame, band)
			p.add(slices.DeleteFunc(p.freeIn(frame, band, 0, 0), func(q stand) bool {
				return q.lengthM() < max(leastM, depthM/mostDeep) || !isFree(frame.World(q.box.Centre()))
			}), side.Street, 0)
		}
	}
	for _, q := range p.stands {
		gaps = append(gaps, q.frame.Rectangle(q.box))
	}
	return gaps
}
