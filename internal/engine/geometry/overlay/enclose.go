package overlay

import (
	"context"
	"iter"
	"slices"

	"frontage/internal/engine/geometry/plane"
)

// Enclosures is the faces that lines enclose. Its methods may be called from several goroutines.
type Enclosures struct {
	arrangement *Arrangement
	cycles      []int32 // a half-edge of each, by face
	starts      []int32
}

// Enclose finds the faces between lines, which divide them wherever they cross. Lines that lie inside a
// face, apart from its outline, make a hole in it. Where lines coincide, the first stands for them all.
func Enclose(ctx context.Context, lines []plane.Line) (*Enclosures, error) {
	shapes := make([][]plane.Line, len(lines))
	for i := range lines {
		shapes[i] = lines[i : i+1]
	}
	a, err := arrange(ctx, shapes, millimetres, false)
	if err != nil {
		return nil, err
	}
	var cycles []int32
	seen := make([]bool, len(a.left))
	for first, face := range a.left {
		if face == 0 || seen[first] {
			continue
		}
		cycles = append(cycles, int32(first))
		for h := range a.cycle(int32(first)) {
			seen[h] = true
		}
	}
	cycles, starts := groupBy(cycles, len(a.Faces)-1, func(h int32) int32 { return a.left[h] - 1 })
	return &Enclosures{arrangement: a, cycles: cycles, starts: starts}, nil
}

func (g *graph) cycle(first int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for h := first; yield(h) && g.next[h] != first; {
			h = g.next[h]
		}
	}
}

// Len returns the number of faces.
func (e *Enclosures) Len() int { return len(e.starts) - 1 }

func (e *Enclosures) cyclesOf(face int) []int32 { return e.cycles[e.starts[face]:e.starts[face+1]] }

func (e *Enclosures) lineOf(h int32) int { return int(e.arrangement.turns[h/2][0].Shape) }

func (e *Enclosures) isDeadEnd(h int32) bool { return e.arrangement.left[h] == e.arrangement.left[h^1] }

// Outline yields the edges around a face, and the line that each is part of. Dead ends are not among them.
func (e *Enclosures) Outline(face int) iter.Seq2[Edge, int] {
	return func(yield func(Edge, int) bool) {
		for _, first := range e.cyclesOf(face) {
			for h := range e.arrangement.cycle(first) {
				if !e.isDeadEnd(h) && !yield(e.arrangement.edge(h), e.lineOf(h)) {
					return
				}
			}
		}
	}
}

// Polygon returns one face.
func (e *Enclosures) Polygon(face int) plane.Polygon {
	var edges []Edge
	for edge := range e.Outline(face) {
		edges = append(edges, edge)
	}
	return Assemble(edges)[0]
}

// Rims returns the ways round a face, which go up and down each dead end. margin gives the width
// to keep clear of a line.
func (e *Enclosures) Rims(face int, margin func(line int, isDeadEnd bool) float64) []Rim {
	var rims []Rim
	for _, first := range e.cyclesOf(face) {
		var rim Rim
		for h := range e.arrangement.cycle(first) {
			rim = append(rim, Margin{From: e.arrangement.edge(h).From, WidthM: margin(e.lineOf(h), e.isDeadEnd(h))})
		}
		lowest := slices.Index(rim, slices.MinFunc(rim, func(a, b Margin) int { return a.From.Compare(b.From) }))
		if rim = slices.Concat(rim[lowest:], rim[:lowest]).straightened(); len(rim) > 1 {
			rims = append(rims, rim)
		}
	}
	return rims
}
