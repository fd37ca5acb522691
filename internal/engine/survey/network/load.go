package network

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/support/fault"
)

// maxCoordinateM is far past the size of the Earth, and leaves doubles good to a micrometre.
const maxCoordinateM = 1e9

// load adds the input's streets to the graph, and sets aside the other lines that are of use.
func (g *graph) load(ctx context.Context, inputs []Input, tags *tagReader) error {
	total, err := countPoints(inputs)
	if err != nil {
		return err
	}
	l := g.newLoader(max(0, total-len(inputs)))
	g.lines = slices.Grow(g.lines, len(inputs))
	var pointless []line
	for i, input := range inputs {
		if i%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if len(input.Line) == 0 {
			pointless = append(pointless, line{source: input.Source})
			continue
		}
		before := len(g.lines)
		for points, way := range tags.pieces(input) {
			l.take(points, tags.line(input.Source, way), way)
		}
		if before < LinesBeforeCheck && len(g.lines) >= LinesBeforeCheck {
			if err := g.checkSoFar(l.edges); err != nil {
				return err
			}
		}
	}
	if err := l.takeRoadsWithSidewalks(ctx); err != nil {
		return err
	}
	g.setEdges(l.edges)
	if len(g.points) > 0 {
		for _, empty := range pointless {
			g.record(EmptyLineDropped, empty, g.points[0], "a line with no points, shown at the network's first")
		}
	}
	return nil
}

// loader makes edges of lines, with one vertex for each distinct point.
type loader struct {
	g        *graph
	vertices map[plane.Point]int32
	edges    []edge
	kept     plane.Line

	sidewalks, carriageways []landLine
}

func (g *graph) newLoader(edgeCount int) *loader {
	l := &loader{g: g, vertices: make(map[plane.Point]int32, (len(g.edges)+edgeCount)/2), edges: slices.Grow(g.edges, edgeCount)}
	for _, e := range g.edges {
		for _, v := range [2]int32{e.from, e.to} {
			if !g.anchored[v] {
				l.vertices[g.points[v]] = v
			}
		}
	}
	return l
}

// take adds a line, or sets it aside, as its tags say.
func (l *loader) take(points plane.Line, of line, way *way) {
	g, reason := l.g, way.whyNotAStreet()
	isSquare := reason == anArea && way.isSquare() && of.level == 0 && !of.buried && isRing(points)
	if isSquare {
		g.outlines = append(g.outlines, outline{ring: points, source: of.source})
	}
	switch {
	case reason == "" || g.opts.AllStreets:
		l.add(points, of)
		return
	case reason == aCarriageway:
		l.carriageways = append(l.carriageways, landLine{points, of})
		return
	case reason == aSidewalk:
		l.sidewalks = append(l.sidewalks, landLine{points, of})
	}
	if isSquare || reason == aSidewalk || reason == aCrossing {
		g.spares = append(g.spares, spare{landLine: landLine{points, of}, repair: len(g.repairs)})
	}
	l.drop(points, of, reason)
}

func (l *loader) drop(points plane.Line, of line, reason string) {
	g := l.g
	g.record(NonStreetDropped, of, points.PointAt(points.Length()/2), reason)
	if of.land == nil || of.path {
		return
	}
	if kept, _ := g.withoutRepeats(points, nil); len(kept) > 1 {
		g.offRoute = append(g.offRoute, landLine{kept, of})
	}
}

func (l *loader) add(points plane.Line, of line) {
	g := l.g
	var repeated plane.Point
	l.kept, repeated = g.withoutRepeats(points, l.kept[:0])
	switch {
	case len(l.kept) < 2:
		g.record(EmptyLineDropped, of, points[0], "a line of no length")
		return
	case len(l.kept) < len(points):
		g.record(RepeatedPointsDropped, of, repeated, "a point repeated the one before it")
	}
	previous := none
	for _, p := range l.kept {
		vertex, seen := l.vertices[p]
		if !seen {
			vertex = g.addVertex(p, false)
			l.vertices[p] = vertex
		}
		if previous != none {
			l.edges = append(l.edges, edge{from: previous, to: vertex, line: int32(len(g.lines))})
		}
		previous = vertex
	}
	g.lines = append(g.lines, of)
}

// checkSoFar refuses what checkJunctionCount would once all is loaded, since more lines only add arms.
func (g *graph) checkSoFar(edges []edge) error {
	loaded := newGraph(g.layer, g.opts)
	loaded.points, loaded.lines, loaded.edges = g.points, g.lines, slices.Clone(edges)
	loaded.dropDuplicates()
	return loaded.checkJunctionCount()
}

func countPoints(inputs []Input) (int, error) {
	total := 0
	for _, input := range inputs {
		total += len(input.Line)
		if total > MaxPoints {
			return 0, fault.New(fault.TooLarge,
				"the lines have more than the limit of 20,000,000 points: simplify them, or cut them to a smaller area")
		}
		for _, p := range input.Line {
			if !(math.Abs(p.X) <= maxCoordinateM && math.Abs(p.Y) <= maxCoordinateM) {
				return 0, fault.New(fault.Unusable, "feature %d has the point (%g, %g) in metres, which is nowhere on Earth: "+
					"remove it, or check the layer's crs", input.Source, p.X, p.Y)
			}
		}
	}
	return total, nil
}

// withoutRepeats appends the points that stand clear of the one before, and returns one that did
// not. The last point outranks its neighbour, since other lines may meet it.
func (g *graph) withoutRepeats(points, kept plane.Line) (_ plane.Line, repeated plane.Point) {
	kept = append(kept, points[0])
	for _, p := range points[1:] {
		if p.Distance(kept[len(kept)-1]) > g.noiseM {
			kept = append(kept, p)
		} else {
			repeated = p
		}
	}
	last := points[len(points)-1]
	if len(kept) > 1 {
		kept[len(kept)-1] = last
	} else if last != kept[0] {
		kept = append(kept, last)
	}
	return kept, repeated
}
