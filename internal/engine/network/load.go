package network

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/plane"
	"frontage/internal/fault"
)

// maxCoordinateM is far past the size of the Earth, and leaves doubles good to a micrometre.
const maxCoordinateM = 1e9

// load adds the input's streets to the graph, with one vertex for each distinct point.
func (g *graph) load(ctx context.Context, inputs []Input, tags *tagReader) error {
	total, err := countPoints(inputs)
	if err != nil {
		return err
	}
	edgeCount := max(0, total-len(inputs))
	vertices := make(map[plane.Point]int32, edgeCount/2)
	edges := slices.Grow(g.edges, edgeCount)
	g.lines = slices.Grow(g.lines, len(inputs))
	var kept plane.Line
	var pointless []line
	for i, input := range inputs {
		if i%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		way := tags.read(int(input.Source))
		current := line{source: input.Source, level: way.level()}
		if len(input.Line) == 0 {
			pointless = append(pointless, current)
			continue
		}
		if kept = g.usablePoints(input.Line, current, way, kept[:0]); len(kept) < 2 {
			continue
		}
		previous := none
		for _, p := range kept {
			vertex, seen := vertices[p]
			if !seen {
				vertex = g.addVertex(p, false)
				vertices[p] = vertex
			}
			if previous != none {
				edges = append(edges, edge{from: previous, to: vertex, line: int32(len(g.lines))})
			}
			previous = vertex
		}
		if g.lines = append(g.lines, current); len(g.lines) == linesBeforeCheck {
			if err := g.checkSoFar(edges); err != nil {
				return err
			}
		}
	}
	g.setEdges(edges)
	if len(g.points) > 0 {
		for _, l := range pointless {
			g.record(EmptyLineDropped, l, g.points[0], "a line with no points, shown at the network's first")
		}
	}
	return nil
}

// linesBeforeCheck is as many lines as pass MaxSegments if they are noded, with room for dead ends.
const linesBeforeCheck = MaxSegments + MaxSegments/8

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
		if total += len(input.Line); total > MaxPoints {
			return 0, fault.New(fault.TooLarge, "the lines have more than the limit of 20,000,000 points: simplify them, or cut them to a smaller area")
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

// usablePoints appends to kept what is to be used of a line: under two points if it is dropped.
func (g *graph) usablePoints(points plane.Line, of line, way way, kept plane.Line) plane.Line {
	if !g.opts.AllStreets {
		if reason := way.whyNotAStreet(); reason != "" {
			g.record(NonStreetDropped, of, points.PointAt(points.Length()/2), reason)
			return kept
		}
	}
	kept, repeated := g.withoutRepeats(points, kept)
	switch {
	case len(kept) < 2:
		g.record(EmptyLineDropped, of, points[0], "a line of no length")
	case len(kept) < len(points):
		g.record(RepeatedPointsDropped, of, repeated, "a point repeated the one before it")
	}
	return kept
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
	if last := points[len(points)-1]; len(kept) > 1 {
		kept[len(kept)-1] = last
	} else if last != kept[0] {
		kept = append(kept, last)
	}
	return kept, repeated
}
