package overlay

import (
	"context"

	"frontage/internal/engine/plane"
)

// Enclosures is the faces that lines enclose.
type Enclosures struct {
	arrangement *Arrangement
	rims        []int32 // half-edges, by face
	starts      []int32
}

// Enclose finds the faces between lines, which divide them wherever they cross. Dead ends bound
// nothing, and lines that lie inside a face, apart from its rim, make a hole in it.
func Enclose(ctx context.Context, lines []plane.Line) (*Enclosures, error) {
	a, err := arrange(ctx, [][]plane.Line{lines}, millimetres, false)
	if err != nil {
		return nil, err
	}
	var rims []int32
	for h, face := range a.left {
		if face != 0 && face != a.left[h^1] {
			rims = append(rims, int32(h))
		}
	}
	rims, starts := groupBy(rims, len(a.Faces)-1, func(h int32) int32 { return a.left[h] - 1 })
	return &Enclosures{arrangement: a, rims: rims, starts: starts}, nil
}

// Len returns the number of faces.
func (e *Enclosures) Len() int { return len(e.starts) - 1 }

// Polygon returns one face. It may be called from several goroutines.
func (e *Enclosures) Polygon(face int) plane.Polygon {
	rim := e.rims[e.starts[face]:e.starts[face+1]]
	edges := make([]Edge, len(rim))
	for i, h := range rim {
		edges[i] = e.arrangement.edge(h)
	}
	return Assemble(edges)[0]
}
