// Package tile draws layers as Mapbox Vector Tiles, version 2.
package tile

import (
	"cmp"
	"context"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/layer"
	"frontage/internal/layer/spatial"
	"frontage/internal/support/parallel"
)

// Source is what tiles are drawn from.
type Source struct {
	Name   string // of the one layer in each tile
	Layer  *layer.Layer
	Index  *spatial.Index
	Fields []int // the positions of the fields to include
	Crowd  int   // the number of features beyond which a tile takes a coarser grain; 0 for the default
}

// Draw returns a tile, or nothing if no feature shows in it.
func (s Source) Draw(ctx context.Context, at Address) ([]byte, error) {
	marks, grain := thin(s.marks(at), s.Layer.Geometry, cmp.Or(s.Crowd, defaultCrowd))
	// The shapes and the properties take about as long as each other, so each has a core.
	var shapes runs
	var drawing errgroup.Group
	drawing.Go(func() (err error) {
		defer parallel.Recover(&err)
		shapes, err = s.shapes(ctx, at, marks, grain)
		return err
	})
	out := newEncoder(s, len(marks))
	for i := 0; i < len(marks) && ctx.Err() == nil; i++ {
		out.describe(marks[i].row)
	}
	if err := cmp.Or(drawing.Wait(), ctx.Err()); err != nil {
		return nil, err
	}
	return out.finish(marks, shapes), nil
}

// shapes returns the commands that draw each mark, which are none if it turns out not to show.
func (s Source) shapes(ctx context.Context, at Address, marks []mark, grain float64) (runs, error) {
	latitude := min(math.Abs(s.Layer.Frame.AnchorLonLat.Y), maxLatitude)
	pen := pen{toleranceM: at.unitM(latitude), window: at.window(s.Layer.Frame)}
	var projectors [len(spatial.Turns)]*projector
	for i, turn := range spatial.Turns {
		projectors[i] = newProjector(s.Index, at.turned(turn), pen.toleranceM, latitude)
	}
	const bytesPerShape = 24
	shapes := newRuns(len(marks), len(marks)*bytesPerShape)
	for _, m := range marks {
		if err := ctx.Err(); err != nil {
			return shapes, err
		}
		pen.start(projectors[m.turn])
		if geometry := s.Layer.GeometryOf(m.row); m.size >= grain || geometry == layer.Point {
			pen.shape(geometry, s.Layer.Shape(m.row))
		} else {
			pen.speck(geometry, m.cell(grain), grain)
		}
		shapes.end(append(shapes.data, pen.commands...))
	}
	return shapes, nil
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
	defaultCrowd  = 30_000
)

// thin keeps, of the features that are smaller than the grain, the first in each square of that size.
func thin(marks []mark, geometry layer.Geometry, crowd int) (kept []mark, grain float64) {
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
		marks = kept
		if len(kept) <= crowd || grain == coarsestGrain {
			return kept, grain
		}
	}
}
