package network

import (
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
)

// segments strings the edges together from node to node. A segment takes its place in the order,
// its direction and its source from its first edge in input order; nodes are numbered as they appear.
// The sources of lines that are not fixed count from firstSource.
func (g *graph) segments(firstSource int32) (site.Network, error) {
	var network site.Network
	nodes := make([]int32, len(g.points)) // by vertex, from 1
	node := func(vertex int32) int32 {
		if nodes[vertex] == 0 {
			network.NodeCount++
			nodes[vertex] = int32(network.NodeCount)
		}
		return nodes[vertex] - 1
	}
	used := make([]bool, len(g.edges))
	var vertices []int32
	for first := range int32(len(g.edges)) {
		if used[first] {
			continue
		}
		if len(network.Segments) == MaxSegments {
			return site.Network{}, tooManySegments()
		}
		vertices = g.chain(first, used, vertices[:0])
		points := make(plane.Line, len(vertices))
		for i, v := range vertices {
			points[i] = g.points[v]
		}
		source := g.lineOf(first).source
		if !g.lineOf(first).fixed {
			source += firstSource
		}
		network.Segments = append(network.Segments, site.Segment{
			Line: points, From: node(vertices[0]), To: node(vertices[len(vertices)-1]),
			LengthM: points.Length(), Source: source,
		})
		if joint := slices.IndexFunc(vertices[1:len(vertices)-1], func(v int32) bool { return !g.isBend(v) }); joint >= 0 {
			g.record(LinesMerged, g.lineOf(first), points[joint+1], "lines that met end to end became one segment")
		}
	}
	return network, nil
}

// chain appends the vertices of the segment that holds an edge, and marks its edges as used.
// A ring with no junction starts where that edge does.
func (g *graph) chain(first int32, used []bool, vertices []int32) []int32 {
	follow := func(vertex int32) {
		for e := first; ; vertex = g.edges[e].other(vertex) {
			vertices = append(vertices, vertex)
			if e = g.onward(e, vertex); e == none || used[e] || !g.opts.Merge && !g.isBend(vertex) {
				return
			}
			used[e] = true
		}
	}
	used[first] = true
	follow(g.edges[first].to)
	ahead := len(vertices)
	follow(g.edges[first].from)
	slices.Reverse(vertices[:ahead])
	slices.Reverse(vertices)
	return vertices
}
