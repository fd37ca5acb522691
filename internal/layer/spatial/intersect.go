package spatial

import (
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/layer"
)

// roundingDegrees is how far a written coordinate may lie from the true one. A box that touches a
// feature as its GeoJSON has it must find that feature.
const roundingDegrees = 0.5e-8

// Intersecting returns, in rising order, the rows of the indexed layer whose geometry shares a point
// with a box. A box whose west edge is east of its east edge spans the antimeridian.
func (x *Index) Intersecting(features *layer.Layer, box plane.Box) []int32 {
	if box.Min.X > box.Max.X {
		box.Max.X += 360
	}
	var rows []int32
	for _, turn := range Turns {
		turned := box.Grow(roundingDegrees)
		turned.Min.X += turn
		turned.Max.X += turn
		for _, row := range x.tree.Search(turned, nil) {
			if turned.Union(x.boxes[row]) == turned || x.reaches(features, row, turned) {
				rows = append(rows, row)
			}
		}
	}
	slices.Sort(rows)
	return slices.Compact(rows)
}

func (x *Index) reaches(features *layer.Layer, row int32, box plane.Box) bool {
	for _, part := range features.Shape(int(row)) {
		lines := make(plane.Polygon, len(part))
		for i, line := range part {
			lines[i] = make(plane.Line, len(line))
			for k, p := range line {
				lines[i][k] = x.LonLat(p)
				if k > 0 && edgeReaches(lines[i][k-1], lines[i][k], box) {
					return true
				}
			}
		}
		// No edge meets the box, so all of it is inside the polygon, or none.
		if features.GeometryOf(int(row)) != layer.LineString && lines.Contains(box.Min) {
			return true
		}
	}
	return false
}

// edgeReaches holds unless an axis, or the edge's own line, separates the edge from the box.
func edgeReaches(a, b plane.Point, box plane.Box) bool {
	if !box.Intersects(plane.Line{a, b}.Bounds()) {
		return false
	}
	left, right := false, false
	for _, corner := range [...]plane.Point{box.Min, box.Max, {X: box.Min.X, Y: box.Max.Y}, {X: box.Max.X, Y: box.Min.Y}} {
		side := corner.Side(a, b)
		left, right = left || side >= 0, right || side <= 0
	}
	return left && right
}
