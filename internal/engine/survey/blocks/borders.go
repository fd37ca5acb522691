package blocks

import (
	"cmp"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
)

const (
	// These set-backs from the centre line are judgements: a track with its verge, and a path that two can pass on.
	railSetbackM = 5
	pathSetbackM = 2
	// hinterlandM is how far past its streets a site's land may reach.
	hinterlandM = 300
)

// border is a line that bounds blocks: a way, a shore, or the frame around them all.
type border struct {
	line     plane.Line
	setbackM float64
	way      *site.Way // or nil
	isFrame  bool
}

func linesOf(borders []border) []plane.Line {
	lines := make([]plane.Line, len(borders))
	for i := range borders {
		lines[i] = borders[i].line
	}
	return lines
}

func (o Options) setback(way *site.Way) float64 {
	usual := o.StreetWidthM / 2
	switch way.Kind {
	case site.Railway:
		usual = railSetbackM
	case site.Path:
		usual = min(usual, pathSetbackM)
	}
	return max(usual, way.WidthM/2)
}

// bordersOf returns the widest first, so that it stands for any that it lies along. The frame makes
// the land outside the streets a face like the others, and the first of them.
func (b *builder) bordersOf(ways []site.Way) []border {
	hasStreets := slices.ContainsFunc(ways, func(way site.Way) bool { return way.Kind == site.Street })
	box := plane.EmptyBox()
	for _, way := range ways {
		if way.Kind != site.Railway {
			box = box.Union(way.Line.Bounds())
		}
	}
	if box.IsEmpty() {
		return nil
	}
	box = box.Grow(hinterlandM)
	var borders []border
	for i := range ways {
		// A town with nothing but paths has them for its streets.
		if way := &ways[i]; way.Kind != site.Path || !hasStreets {
			borders = appendWithin(borders, border{line: way.Line, setbackM: b.opts.setback(way), way: way}, box)
		}
	}
	for _, shore := range slices.Concat(b.exclusions...) {
		borders = appendWithin(borders, border{line: shore}, box)
	}
	slices.SortStableFunc(borders, func(a, b border) int { return cmp.Compare(b.setbackM, a.setbackM) })
	return append(borders, border{line: box.Grow(1).Ring(), isFrame: true})
}

// appendWithin appends the stretches of a border that lie in the box.
func appendWithin(borders []border, whole border, box plane.Box) []border {
	if box.Union(whole.line.Bounds()) == box {
		return append(borders, whole)
	}
	stretch := whole
	stretch.line = nil
	for i := 1; i < len(whole.line); i++ {
		from, to, meets := box.Clip(whole.line[i-1], whole.line[i])
		if !meets {
			continue
		}
		if len(stretch.line) == 0 {
			stretch.line = plane.Line{from}
		}
		stretch.line = append(stretch.line, to)
		if to != whole.line[i] || i == len(whole.line)-1 {
			borders = append(borders, stretch)
			stretch.line = nil
		}
	}
	return borders
}

// surroundings is what a face's borders say of it.
type surroundings struct {
	isOutside       bool // nothing encloses it
	isTrafficIsland bool
	isCountry       bool // it is over the limit, and has fields in it
}

func (d *deriver) surroundings(face int) surroundings {
	// No median is wider from centre line to centre line, and no block is so narrow.
	const widestMedianM = 35
	var totalM, twiceAreaM2, roundaboutM, slipM float64
	oneWayM := map[string]float64{}
	for edge, line := range d.faces.Outline(face) {
		lengthM, way := edge.From.Distance(edge.To), d.borders[line].way
		totalM += lengthM
		twiceAreaM2 += plane.Point{}.Side(edge.From, edge.To)
		switch {
		case d.borders[line].isFrame:
			return surroundings{isOutside: true}
		case way == nil:
		case way.Roundabout:
			roundaboutM += lengthM
		case way.Link || way.Kind == site.Motorway:
			slipM += lengthM
		case way.OneWay:
			oneWayM[way.Name] += lengthM
		}
	}
	// One side of a face is under half of its outline, so more than half is a street on both sides.
	carriagewaysM := 0.0
	for _, lengthM := range oneWayM {
		carriagewaysM = max(carriagewaysM, lengthM)
	}
	// This is a judgement: land that is mostly ringed by a roundabout or slip roads belongs to the junction.
	const junctionShare = 0.6
	isNarrow := twiceAreaM2/totalM < widestMedianM
	isInJunction := roundaboutM+slipM > totalM*junctionShare
	isMedian := isNarrow && carriagewaysM+roundaboutM+slipM > totalM/2
	return surroundings{isTrafficIsland: isInJunction || isMedian}
}

// access is the streets, paths and squares, for look-up by place.
type access struct {
	ways    []border
	squares []plane.Polygon
	index   *plane.Index
}

func newAccess(ways []site.Way, squares []plane.Polygon, opts Options) *access {
	a := &access{}
	var boxes []plane.Box
	for i := range ways {
		if way := &ways[i]; way.Kind == site.Street || way.Kind == site.Path {
			a.ways = append(a.ways, border{line: way.Line, setbackM: opts.setback(way), way: way})
			boxes = append(boxes, way.Line.Bounds().Grow(opts.setback(way)))
		}
	}
	a.index = plane.NewIndex(boxes)
	// A small paved area that no way comes to is a yard, and part of its block.
	const largestYardM2, touchingM = 2000, 3
	for _, polygon := range squares {
		if polygon.Area() > largestYardM2 || a.reaches(polygon, touchingM) {
			a.squares = append(a.squares, polygon)
		}
	}
	for _, outline := range slices.Concat(a.squares...) {
		a.ways = append(a.ways, border{line: outline})
		boxes = append(boxes, outline.Bounds())
	}
	a.index = plane.NewIndex(boxes)
	return a
}

// reaches reports whether a street or a path comes within reach of a polygon's outline.
func (a *access) reaches(polygon plane.Polygon, reachM float64) bool {
	const leastStepM = 5 // bounds the work on a long outline
	stepM := max(reachM, leastStepM)
	ring := polygon[0]
	for i := 1; i < len(ring); i++ {
		for lengthM, alongM := ring[i-1].Distance(ring[i]), 0.0; alongM < lengthM; alongM += stepM {
			p := ring[i-1].Toward(ring[i], alongM/lengthM)
			if way, _ := a.index.Nearest(p, reachM, func(w int32) float64 {
				return max(0, a.ways[w].line.Distance(p)-a.ways[w].setbackM)
			}); way >= 0 {
				return true
			}
		}
	}
	return false
}

// pathsNear returns the paths that may enter a polygon.
func (a *access) pathsNear(polygon plane.Polygon) (paths []border) {
	found := a.index.Search(polygon.Bounds(), nil)
	slices.Sort(found)
	for _, w := range found {
		if way := a.ways[w].way; way != nil && way.Kind == site.Path {
			paths = append(paths, a.ways[w])
		}
	}
	return paths
}
