package growth

import (
	"slices"

	"frontage/internal/engine/form/lots"
	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/survey/blocks"
)

// cut makes candidates of the land in a patch, less what belongs to the buildings that stay.
func (f *finder) cut(kind string, land []plane.Polygon, patch plane.Polygon, mayGo func(building int32) bool) error {
	_, leastM2 := leastOf(kind)
	if patch.Area() < leastM2 || !patch.Bounds().Intersects(plane.BoundsOf(land)) {
		return nil
	}
	// Most patches hardly reach the block, and are done with before the many buildings are drawn.
	shared, err := overlay.Arrange(f.ctx, slices.Concat(land...), patch)
	if err != nil {
		return err
	}
	large := slices.DeleteFunc(shared.Polygons(isInBoth), func(p plane.Polygon) bool { return p.Area() < leastM2 })
	if len(large) == 0 {
		return nil
	}
	box := plane.BoundsOf(large)
	going, plots := f.sortBuildings(kind, box, func(i int32) bool { return patch.Contains(f.centres[i]) && mayGo(i) })
	arranged, err := overlay.Arrange(f.ctx, slices.Concat(land...), patch, append(plots, f.claimed(box)...))
	if err != nil {
		return err
	}
	parts, err := arranged.Parts(f.ctx, isInBoth)
	for i := 0; i < len(parts) && err == nil; i++ {
		err = f.addParts(kind, parts[i], going)
	}
	return err
}

// isInBoth is true of land in the first two shapes, and in no other.
func isInBoth(w []overlay.Winding) bool { return len(w) == 2 && w[1].Shape == 1 }

// sortBuildings returns the buildings about a box that go, and the plots of those that stay.
func (f *finder) sortBuildings(kind string, box plane.Box, goes func(building int32) bool) (going []int32, plots []plane.Line) {
	const plotM = 8 // around a home on land that is mapped, and so known not to be its garden
	homeM := float64(plotM)
	if kind == policy.Underused {
		homeM = gardenM / 2
	}
	for _, i := range sorted(f.buildings, box.Grow(homeM)) {
		if f.gone[i] {
			continue
		}
		if f.Site.Buildings[i].Block == f.block && goes(i) {
			going = append(going, i)
			continue
		}
		for _, polygon := range f.Site.Buildings[i].Polygons {
			plots = append(plots, f.plotOf(i, polygon, homeM))
		}
	}
	return going, plots
}

// plotOf returns the land that belongs to one polygon of a building that stays. A home has homeM around it.
func (s *surroundings) plotOf(building int32, polygon plane.Polygon, homeM float64) plane.Line {
	const (
		passageM = 2   // around a building that is no home
		smallM2  = 500 // the rectangle around a larger building could cover a whole court
	)
	switch {
	case polygon.Area() >= smallM2:
		return polygon[0]
	case s.isHome(building):
		return plane.RectangleAround(polygon[0], homeM)
	}
	return plane.RectangleAround(polygon[0], passageM)
}

// claimed returns the rings of the institutions' grounds and of the earlier candidates that reach a box.
func (f *finder) claimed(box plane.Box) (rings []plane.Line) {
	for grounds := range f.grounds.Within(box, len(f.Site.Zones)) {
		rings = append(rings, grounds.Rings...)
	}
	for i := range f.found {
		if plane.BoundsOf(f.found[i].land).Intersects(box) {
			rings = append(rings, slices.Concat(f.found[i].land...)...)
		}
	}
	return rings
}

func leastOf(kind string) (widthM, areaM2 float64) {
	// Roadworks are mapped as building sites too, and verges as grass, so those must be larger than either.
	const vergeM, vergeM2 = 21, 900
	if kind == policy.Committed || kind == policy.OpenGround {
		return vergeM, vergeM2
	}
	return leastWidthM, leastCandidateM2
}

// addParts adds the parts of some land that are wide enough, large enough, and can be reached.
func (f *finder) addParts(kind string, part plane.Polygon, going []int32) error {
	widthM, leastM2 := leastOf(kind)
	if part.Area() < leastM2 {
		return nil
	}
	wide, err := overlay.WithoutStrips(f.ctx, part, widthM)
	for _, polygon := range wide {
		if polygon.Area() >= leastM2 && f.canBeReached(kind, polygon) {
			f.addPieces(kind, polygon, going)
		}
	}
	return err
}

// canBeReached asks a street of open ground, and at least a path of other land, unless that could pay for its own way in.
func (f *finder) canBeReached(kind string, polygon plane.Polygon) bool {
	switch {
	case kind == policy.OpenGround:
		return f.isOnStreet([]plane.Polygon{polygon}, false)
	case kind == policy.Committed || polygon.Area() >= mostCandidateM2:
		return true
	}
	return f.isOnStreet([]plane.Polygon{polygon}, true)
}

// addPieces divides large land, unless it is the plot of a building that goes.
func (f *finder) addPieces(kind string, polygon plane.Polygon, going []int32) {
	const mostPieces = 1000 // bounds the work on a shape the size of a county
	pieces := []plane.Polygon{polygon}
	isPlot := kind == policy.Underused && slices.ContainsFunc(going, func(i int32) bool { return !f.Site.Buildings[i].Ancillary })
	if !isPlot {
		pieces = lots.AppendHalves(nil, polygon, mostCandidateM2, mostPieces)
	}
	for _, piece := range pieces {
		if piece.Area() < leastCandidateM2 {
			continue
		}
		demolished := slices.DeleteFunc(slices.Clone(going), func(i int32) bool { return f.gone[i] || !piece.Contains(f.centres[i]) })
		f.add(candidate{
			kind: kind, land: []plane.Polygon{piece}, areaM2: piece.Area(), at: blocks.InteriorPoint(piece),
			demolished: demolished, estateM2: polygon.Area(),
		})
	}
}
