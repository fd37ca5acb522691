package osm

import (
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo/read/collect"
)

// area is a closed way or a multipolygon.
type area struct {
	id          int64
	elementType string
	tags        tags
	polygons    []plane.Polygon
	whole       bool // false if gaps had to be closed with straight lines
}

// eachArea calls use for each area with wanted tags that has any polygon.
func (b *builder) eachArea(wanted func(tags) bool, use func(area) error) error {
	for id, way := range b.ways.all {
		if way.tags == "" || !wanted(way.tags) {
			continue
		}
		if nodes := way.ids(); isClosed(nodes) {
			if err := b.visit(area{id: id, elementType: "way", tags: way.tags}, [][]int64{nodes}, use); err != nil {
				return err
			}
		}
	}
	return b.eachRelation(wanted, use)
}

func (b *builder) eachRelation(wanted func(tags) bool, use func(area) error) error {
	for id, relation := range b.relations.all {
		if !wanted(relation.tags) {
			continue
		}
		ways, err := b.waysOf(relation)
		if err == nil {
			err = b.visit(area{id: id, elementType: "relation", tags: relation.tags}, ways, use)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) visit(a area, ways [][]int64, use func(area) error) (err error) {
	if a.polygons, a.whole, err = b.assemble(ways, b.bridgeGaps); err != nil || len(a.polygons) == 0 {
		return err
	}
	return use(a)
}

// waysOf returns the nodes of each of a relation's ways.
func (b *builder) waysOf(relation element) ([][]int64, error) {
	members := relation.ids()
	if isDrawing(members) {
		return drawnWays(members), b.ctx.Err()
	}
	slices.Sort(members)
	return b.nodesOf(slices.Compact(members))
}

// nodesOf returns the nodes of each of the ways that the extract has.
func (b *builder) nodesOf(ids []int64) (ways [][]int64, err error) {
	const stepsPerNode = 25 // many relations may share one long way
	total := 0
	for _, id := range ids {
		way, _ := b.ways.find(id)
		nodes := way.ids()
		total += len(nodes)
		if total > collect.MaxFeatureVertices {
			return nil, collect.ErrFeatureVertices
		}
		if err := b.work.Spend(stepsPerNode * len(nodes)); err != nil {
			return nil, err
		}
		if len(nodes) > 1 {
			ways = append(ways, nodes)
		}
	}
	return ways, b.ctx.Err()
}

func isClosed(nodes []int64) bool { return len(nodes) > 3 && nodes[0] == nodes[len(nodes)-1] }

// assemble makes polygons of ways, in any order and direction. Roles are often wrong, so holes are found by nesting.
// mend makes rings of the chains that are open.
func (b *builder) assemble(ways [][]int64, mend func(open []plane.Line) ([]plane.Line, error)) (polygons []plane.Polygon,
	whole bool, err error) {
	var closed, open []plane.Line
	whole = true
	for _, chain := range joinEnds(ways) {
		var line plane.Line
		for _, id := range chain {
			if p, ok := b.point(id); ok {
				line = append(line, p)
			}
		}
		if len(line) > 0 && isClosed(chain) {
			closed = append(closed, line)
			whole = whole && len(line) == len(chain)
		} else if len(line) > 0 {
			open = append(open, line)
			whole = false
		}
	}
	bridged, err := mend(open)
	if err != nil {
		return nil, false, err
	}
	var rings []plane.Line
	for _, ring := range append(closed, bridged...) {
		if ring[0] != ring[len(ring)-1] {
			ring = append(ring, ring[0])
		}
		if ring, err = b.out.Part(ring); err != nil {
			return nil, false, err
		} else if len(ring) > 3 {
			rings = append(rings, ring)
		}
	}
	polygons, err = b.work.Nest(rings)
	return polygons, whole, err
}

// joinEnds chains together the ways that end at the same node. A chain runs the way that its first does.
func joinEnds(ways [][]int64) (chains [][]int64) {
	if len(ways) == 1 {
		return ways
	}
	endingAt := map[int64][]int{}
	for i, way := range ways {
		if !isClosed(way) {
			for _, end := range []int64{way[0], way[len(way)-1]} {
				endingAt[end] = append(endingAt[end], i)
			}
		}
	}
	used := make([]bool, len(ways))
	extend := func(chain []int64) []int64 {
		for end := chain[len(chain)-1]; end != chain[0] && len(endingAt[end]) > 0; end = chain[len(chain)-1] {
			next := endingAt[end][0]
			endingAt[end] = endingAt[end][1:]
			if !used[next] {
				used[next] = true
				if ways[next][0] != end {
					slices.Reverse(ways[next])
				}
				chain = append(chain, ways[next][1:]...)
			}
		}
		slices.Reverse(chain)
		return chain
	}
	for i, way := range ways {
		if !used[i] {
			used[i] = true
			chains = append(chains, extend(extend(way)))
		}
	}
	return chains
}

// bridgeGaps makes rings of the chains that the extract's edge has left open, by going on from each end to the nearest free one.
// So the two banks of a river become one ring, and a bay is closed across its mouth.
func (b *builder) bridgeGaps(open []plane.Line) (rings []plane.Line, err error) {
	for len(open) > 0 {
		ring := open[0]
		for open = open[1:]; ; {
			if err := b.work.Spend(4 * len(open)); err != nil {
				return nil, err
			}
			end := ring[len(ring)-1]
			squeeze := math.Cos(end.Y * math.Pi / 180)
			distance := func(p plane.Point) float64 { return math.Hypot((p.X-end.X)*squeeze, p.Y-end.Y) }
			nearest, least := -1, distance(ring[0])
			mayBeNearer := func(p plane.Point) bool { return math.Abs((p.X-end.X)*squeeze) < least && math.Abs(p.Y-end.Y) < least }
			for i, chain := range open {
				if !mayBeNearer(chain[0]) && !mayBeNearer(chain[len(chain)-1]) {
					continue
				}
				if d := min(distance(chain[0]), distance(chain[len(chain)-1])); d < least {
					nearest, least = i, d
				}
			}
			if nearest < 0 {
				break
			}
			if distance(open[nearest][0]) > least {
				slices.Reverse(open[nearest])
			}
			ring = append(ring, open[nearest]...)
			open = slices.Delete(open, nearest, nearest+1)
		}
		rings = append(rings, ring)
	}
	return rings, nil
}
