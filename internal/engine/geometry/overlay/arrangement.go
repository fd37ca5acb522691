package overlay

import (
	"context"

	"frontage/internal/engine/geometry/plane"
)

// Winding is how many times a shape's rings run counter-clockwise around a place. It is not 0.
type Winding struct{ Shape, Count int32 }

// Face is a connected piece of the plane that no edge crosses.
type Face struct {
	Windings []Winding // by rising shape
	AreaM2   float64
}

// Arrangement is the plane as some shapes divide it. Face 0 is the outside, and its area means nothing.
type Arrangement struct {
	Faces []Face

	*graph
	left     []int32 // by half-edge: the face on its left
	windings []Winding
}

// Arrange lays shapes over each other. A shape is any closed rings with finite coordinates.
// The error is ErrTangled or the context's.
func Arrange(ctx context.Context, shapes ...[]plane.Line) (*Arrangement, error) {
	return arrange(ctx, shapes, millimetres, true)
}

func arrange(ctx context.Context, shapes [][]plane.Line, finest grid, rings bool) (*Arrangement, error) {
	g, err := newGraph(ctx, shapes, finest, rings)
	if err != nil {
		return nil, err
	}
	a := &Arrangement{Faces: make([]Face, 1, 8), graph: g, left: make([]int32, len(g.tail))}
	for h := range a.left {
		a.left[h] = -1
	}
	// Going east, each connected part is first met at its lowest vertex, after all that lie around it.
	for v, h := range g.lastOut {
		if h < 0 || a.left[h] >= 0 {
			continue
		}
		around := int32(0)
		if west := g.westOf(g.vertices[v]); west >= 0 {
			around = a.left[west]
		}
		if err := a.flood(h, around, rings); err != nil {
			return nil, err
		}
	}
	allowanceOf(ctx).spend(len(a.windings))
	return a, nil
}

// flood finds the faces of the connected part whose outline holds the half-edge start.
func (a *Arrangement) flood(start, around int32, rings bool) error {
	a.claim(start, around)
	for stack := []int32{start}; len(stack) > 0; {
		first := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for h, more := first, true; more; h, more = a.next[h], a.next[h] != first {
			if a.left[h^1] >= 0 {
				continue
			}
			var face Face
			if rings {
				face.Windings = a.across(h)
			}
			// Only shapes piled thousands deep come near this.
			if len(a.windings) > 10_000_000+4*len(a.left) {
				return ErrTangled
			}
			a.Faces = append(a.Faces, face)
			a.claim(h^1, int32(len(a.Faces)-1))
			stack = append(stack, h^1)
		}
	}
	return nil
}

// claim gives a face the cycle of half-edges through first.
func (a *Arrangement) claim(first, face int32) {
	origin, twice := a.head(first), 0.0
	for h := first; a.left[h] < 0; h = a.next[h] {
		a.left[h] = face
		twice += float64(origin.side(a.head(h^1), a.head(h)))
	}
	a.Faces[face].AreaM2 += twice / 2 / float64(a.grid*a.grid)
}

// across returns the windings on the right of a half-edge, from those on its left.
func (a *Arrangement) across(h int32) []Winding {
	base, known, sign := len(a.windings), a.Faces[a.left[h]].Windings, 2*(h&1)-1
	for _, turn := range a.turns[h/2] {
		for len(known) > 0 && known[0].Shape < turn.Shape {
			a.windings = append(a.windings, known[0])
			known = known[1:]
		}
		turn.Count *= sign
		if len(known) > 0 && known[0].Shape == turn.Shape {
			turn.Count += known[0].Count
			known = known[1:]
		}
		if turn.Count != 0 {
			a.windings = append(a.windings, turn)
		}
	}
	a.windings = append(a.windings, known...)
	return a.windings[base:]
}

// Polygons returns the union of the faces that keep accepts. It is not asked about uncovered ones.
func (a *Arrangement) Polygons(keep func(windings []Winding) bool) []plane.Polygon {
	kept := make([]bool, len(a.Faces))
	for f, face := range a.Faces {
		kept[f] = len(face.Windings) > 0 && keep(face.Windings)
	}
	var edges []Edge
	for h, face := range a.left {
		if kept[face] && !kept[a.left[h^1]] {
			edges = append(edges, a.edge(int32(h)))
		}
	}
	return Assemble(edges)
}
