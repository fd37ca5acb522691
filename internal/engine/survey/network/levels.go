package network

import (
	"math"
	"slices"
	"strconv"
)

// maxLayer is past any real stack of roads: a higher number is a drawing's layer, not a height.
const maxLayer = 9

// level is 0 on the ground, higher on a bridge and lower in a tunnel.
func (w *way) level() int8 {
	for _, value := range w[tagLayer] {
		if layer, err := strconv.ParseFloat(value, 64); err == nil && math.Abs(layer) >= 1 && math.Abs(layer) <= maxLayer {
			return int8(layer)
		}
	}
	if len(w[tagBridge]) > 0 {
		return 1
	}
	for _, value := range w[tagTunnel] {
		// These run through a building or over a pipe, on the ground.
		if value != "building_passage" && value != "covered" && value != "culvert" {
			return -1
		}
	}
	return 0
}

// separateLevels undoes the joins where a bridge was only cut at what it crosses: each level with
// two arms or more at a vertex gets a vertex of its own. A lone arm goes with the nearest such level,
// unless the file states the level of every end there.
func (g *graph) separateLevels() {
	var levels []int8
	separated := false
	for v := range int32(len(g.points)) {
		arms := g.arms(v)
		if len(arms) < 3 {
			continue
		}
		var stated bool
		levels, stated = g.armLevels(v, levels[:0])
		leastArms := 2
		if stated {
			leastArms = 1
		}
		through := throughLevels(levels, leastArms)
		if len(through) < 2 {
			continue
		}
		separated = true
		vertices := []int32{v}
		for range through[1:] {
			vertices = append(vertices, g.addVertex(g.points[v], false))
		}
		for i, e := range arms {
			g.moveArm(e, v, vertices[nearestLevel(through, levels[i])])
		}
		raised := arms[slices.Index(levels, through[len(through)-1])]
		g.record(LevelsKeptApart, g.lineOf(raised), g.points[v], "lines on different levels share a vertex, and were not joined")
	}
	if separated {
		g.setEdges(g.edges)
	}
}

// armLevels appends each arm's level. Fixed arms that meet stay joined, so they count as one level.
func (g *graph) armLevels(vertex int32, levels []int8) (_ []int8, stated bool) {
	arms, stated := g.arms(vertex), true
	for _, e := range arms {
		if g.lineOf(e).fixed {
			e = arms[0]
		}
		level, isEnd := g.levelAt(e, vertex)
		levels = append(levels, level)
		stated = stated && isEnd
	}
	return levels, stated
}

// levelAt is the level of an edge's line at one of the edge's vertices.
func (g *graph) levelAt(e, vertex int32) (level int8, stated bool) {
	own, l := g.edges[e], g.lineOf(e)
	switch {
	case !l.hasEnds:
	case own.from == vertex && (e == 0 || g.edges[e-1].line != own.line):
		return l.ends[0], true
	case own.to == vertex && (int(e) == len(g.edges)-1 || g.edges[e+1].line != own.line):
		return l.ends[1], true
	}
	return l.level, false
}

// throughLevels returns the levels that have enough arms, those nearest the ground first.
// It returns none if all are the same.
func throughLevels(levels []int8, leastArms int) []int8 {
	if slices.Min(levels) == slices.Max(levels) {
		return nil
	}
	var counts [2*maxLayer + 1]int
	var through []int8
	for _, level := range levels {
		counts[level+maxLayer]++
		if counts[level+maxLayer] == leastArms {
			through = append(through, level)
		}
	}
	slices.SortStableFunc(through, func(a, b int8) int { return levelGap(a, 0) - levelGap(b, 0) })
	return through
}

func nearestLevel(levels []int8, level int8) (nearest int) {
	for i := range levels {
		if levelGap(levels[i], level) < levelGap(levels[nearest], level) {
			nearest = i
		}
	}
	return nearest
}

func levelGap(a, b int8) int { return int(max(a-b, b-a)) }

// groundLevel is 0, unless nothing is on it: some files number their levels from 1.
func (g *graph) groundLevel() int8 {
	var counts [2*maxLayer + 1]int
	for _, e := range g.edges {
		counts[g.lines[e.line].level+maxLayer]++
	}
	if counts[maxLayer] > 0 {
		return 0
	}
	return int8(slices.Index(counts[:], slices.Max(counts[:])) - maxLayer)
}

// maxOffGround is more than a real city has on bridges and in tunnels.
const maxOffGround = 0.25

// warnOfLevels catches a field named layer that holds a drawing's layers, or classes of road.
func (g *graph) warnOfLevels() {
	ground := g.groundLevel()
	var off, total float64
	for _, e := range g.edges {
		length := g.points[e.from].Distance(g.points[e.to])
		total += length
		if g.lines[e.line].level != ground {
			off += length
		}
	}
	if off > maxOffGround*total {
		g.warn("The fields for layers, bridges and tunnels put %.0f%% of the lines' length off the ground level, where lines do not join "+
			"those that they cross. If such a field means something else in this file, rename it.", 100*off/total)
	}
}
