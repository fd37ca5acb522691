package blocks

import (
	"cmp"
	"context"
	"math"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
)

// footprints is today's buildings, for look-up by place.
type footprints struct {
	polygons []plane.Polygon
	centres  []plane.Point
	walled   []bool // a bare roof is not
	index    *plane.Index
}

func newFootprints(buildings []site.Building) *footprints {
	f := &footprints{}
	var boxes []plane.Box
	for i := range buildings {
		for _, polygon := range buildings[i].Polygons {
			f.polygons = append(f.polygons, polygon)
			f.walled = append(f.walled, buildings[i].Storeys > 0)
			f.centres = append(f.centres, InteriorPoint(polygon))
			boxes = append(boxes, polygon.Bounds())
		}
	}
	f.index = plane.NewIndex(boxes)
	return f
}

// near returns the footprints that may reach into a box, in order.
func (f *footprints) near(box plane.Box) []int32 {
	found := f.index.Search(box, nil)
	slices.Sort(found)
	return found
}

// standOn returns the footprint of the walled buildings whose middle is on a polygon.
func (f *footprints) standOn(polygon plane.Polygon) (m2 float64) {
	for _, i := range f.near(polygon.Bounds()) {
		if f.walled[i] && polygon.Contains(f.centres[i]) {
			m2 += f.polygons[i].Area()
		}
	}
	return m2
}

// fill reports whether more stands on a polygon than a kiosk or a shelter would be.
func (f *footprints) fill(polygon plane.Polygon) bool {
	const leastCoverage = 0.1
	return f.standOn(polygon) >= leastCoverage*polygon.Area()
}

// aroundThem returns some squares less the buildings on them, as the outline is often drawn right round those.
func (f *footprints) aroundThem(ctx context.Context, squares []plane.Polygon) (open []Reserve, err error) {
	const stallM2 = 100 // a smaller building belongs to the square
	for _, polygon := range squares {
		var walls []plane.Line
		for _, i := range f.near(polygon.Bounds()) {
			if f.walled[i] && f.polygons[i].Area() >= stallM2 {
				walls = append(walls, f.polygons[i][0])
			}
		}
		a, err := overlay.Arrange(ctx, polygon, walls)
		if err != nil {
			return nil, err
		}
		for _, part := range a.Polygons(func(windings []overlay.Winding) bool { return windings[len(windings)-1].Shape == 0 }) {
			open = append(open, Reserve{Polygon: part, Protection: square})
		}
	}
	return open, nil
}

// buildingLine is a stretch of an edge, in metres from its start, and how near walls come to it.
type buildingLine struct{ fromM, toM, gapM float64 }

// stopAtWalls narrows the margins where buildings stand in them.
func (f *footprints) stopAtWalls(rims []overlay.Rim) []overlay.Rim {
	if len(f.polygons) == 0 {
		return rims
	}
	for r, rim := range rims {
		var narrowed overlay.Rim
		for i, margin := range rim {
			from, to := margin.From, rim.To(i)
			lengthM, doneM := from.Distance(to), 0.0
			for _, line := range f.buildingLines(from, to, margin.WidthM) {
				if line.fromM > doneM {
					narrowed = append(narrowed, overlay.Margin{From: from.Toward(to, doneM/lengthM), WidthM: margin.WidthM})
				}
				narrowed = append(narrowed, overlay.Margin{From: from.Toward(to, line.fromM/lengthM), WidthM: line.gapM})
				doneM = line.toM
			}
			if doneM < lengthM {
				narrowed = append(narrowed, overlay.Margin{From: from.Toward(to, doneM/lengthM), WidthM: margin.WidthM})
			}
		}
		rims[r] = narrowed
	}
	return rims
}

// buildingLines returns, in order, where walls on the left of an edge come nearer than widthM.
func (f *footprints) buildingLines(from, to plane.Point, widthM float64) (lines []buildingLine) {
	const (
		leastGapM = 1  // the street keeps this much, whatever the map says
		bridgedM  = 15 // a shorter gap between buildings is no bay in the street
	)
	if widthM <= leastGapM {
		return nil
	}
	lengthM := from.Distance(to)
	var found []buildingLine
	for _, i := range f.index.Search(plane.EdgeBox(from, to).Grow(widthM), nil) {
		if line, ok := wallLine(f.polygons[i][0], from, to, widthM); ok && f.walled[i] {
			line.gapM = max(line.gapM, leastGapM)
			found = append(found, line)
		}
	}
	slices.SortFunc(found, func(a, b buildingLine) int { return cmp.Compare(a.fromM, b.fromM) })
	for _, line := range found {
		if line.fromM < bridgedM {
			line.fromM = 0
		}
		if line.toM = max(line.toM, line.fromM+1); line.toM > lengthM-bridgedM {
			line.fromM, line.toM = min(line.fromM, max(0, lengthM-1)), lengthM
		}
		if last := len(lines) - 1; last >= 0 && line.fromM < lines[last].toM+bridgedM {
			lines[last].toM, lines[last].gapM = max(lines[last].toM, line.toM), min(lines[last].gapM, line.gapM)
		} else {
			lines = append(lines, line)
		}
	}
	return lines
}

// wallLine measures one building from an edge. One that the edge passes through or over does not count.
func wallLine(ring plane.Line, from, to plane.Point, widthM float64) (line buildingLine, ok bool) {
	const clearM = 0.01 // so that rounding leaves the wall inside
	lengthM := from.Distance(to)
	line = buildingLine{fromM: math.Inf(1), toM: math.Inf(-1), gapM: widthM}
	for i := 1; i < len(ring); i++ {
		a, b := ring[i-1], ring[i]
		sideA, sideB := a.Side(from, to), b.Side(from, to)
		if sideA <= 0 && sideB <= 0 {
			continue
		}
		if (sideA > 0) != (sideB > 0) && (from.Side(a, b) > 0) != (to.Side(a, b) > 0) {
			return line, false
		}
		nearA, alongA := a.NearestOnEdge(from, to)
		nearB, alongB := b.NearestOnEdge(from, to)
		if gapM := min(a.Distance(nearA), b.Distance(nearB), from.DistanceToEdge(a, b), to.DistanceToEdge(a, b)); gapM < widthM-clearM {
			line = buildingLine{
				min(line.fromM, min(alongA, alongB)*lengthM-clearM), max(line.toM, max(alongA, alongB)*lengthM+clearM), min(line.gapM, gapM-clearM),
			}
		}
	}
	return line, line.gapM < widthM && ring.Winding(from) == 0
}
