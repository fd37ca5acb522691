// Package tile draws layers as Mapbox Vector Tiles, version 2.
package tile

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/plane"
	"frontage/internal/layer"
	"frontage/internal/layer/spatial"
)

// Source is what tiles are drawn from.
type Source struct {
	Name   string // of the one layer in each tile
	Layer  *layer.Layer
	Index  *spatial.Index
	Fields []int // the positions of the fields to include
}

// Draw returns a tile, or nothing if no feature shows in it.
func (s Source) Draw(ctx context.Context, at Address) ([]byte, error) {
	marks, grain := thin(s.marks(at), s.Layer.Geometry)
	out := newEncoder(s, len(marks))
	latitude := min(math.Abs(s.Layer.Frame.AnchorLonLat.Y), maxLatitude)
	pen := pen{toleranceM: at.unitM(latitude), window: at.window(s.Layer.Frame)}
	var projectors [len(spatial.Turns)]*projector
	for i, turn := range spatial.Turns {
		projectors[i] = newProjector(s.Index, at.turned(turn), pen.toleranceM, latitude)
	}
	for i, m := range marks {
		if i%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		pen.start(projectors[m.turn])
		if m.size >= grain || s.Layer.Geometry == layer.Point {
			pen.shape(s.Layer.Geometry, s.Layer.Shape(m.row))
		} else {
			pen.speck(s.Layer.Geometry, m.cell(grain), grain)
		}
		if len(pen.commands) > 0 {
			out.feature(m.row, pen.commands)
		}
	}
	return out.finish(), nil
}

// mark is a feature whose box reaches a tile.
type mark struct {
	row    int
	turn   int         // its place in spatial.Turns
	centre plane.Point // in the tile's units
	size   float64     // the longer side of its box
}

func (s Source) marks(at Address) []mark {
	var marks []mark
	for turn, degrees := range spatial.Turns {
		turned := at.turned(degrees)
		rows := s.Index.Near(turned.bounds())
		marks = slices.Grow(marks, len(rows))
		for _, row := range rows {
			box := s.Index.Box(row)
			box = plane.Box{Min: turned.units(box.Min), Max: turned.units(box.Max)}
			marks = append(marks, mark{int(row), turn, box.Centre(), max(box.Max.X-box.Min.X, box.Min.Y-box.Max.Y)})
		}
	}
	return marks
}

// cell returns the corner of the square that holds the mark, on a grid of the given grain.
func (m mark) cell(grain float64) vertex {
	return vertex{int32(math.Floor(m.centre.X/grain) * grain), int32(math.Floor(m.centre.Y/grain) * grain)}
}

// A tile is shown 512 pixels wide, so a pixel is 8 units.
const (
	finestGrain   = 4
	coarsestGrain = 64
	// crowd is the number of features beyond which a tile takes a coarser grain.
	crowd = 30_000
)

// thin keeps, of the features that are smaller than the grain, the first in each square of that size.
func thin(marks []mark, geometry layer.Geometry) (kept []mark, grain float64) {
	if geometry == layer.Point && len(marks) <= crowd {
		return marks, 0
	}
	for grain = finestGrain; ; grain *= 2 {
		taken := make(map[vertex]bool)
		kept = marks[:0]
		for _, m := range marks {
			if m.size < grain {
				if taken[m.cell(grain)] {
					continue
				}
				taken[m.cell(grain)] = true
			}
			kept = append(kept, m)
		}
		if marks = kept; len(kept) <= crowd || grain == coarsestGrain {
			return kept, grain
		}
	}
}
