package blocks

import (
	"cmp"
	"context"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/parallel"
)

// Divide cuts new ways out of blocks, at their widths. A block's largest piece keeps its index, and its other pieces
// are appended; parents gives each block's old index. A block that the ways cover whole stays, as a right of way.
// Pieces have their protected land, but neither frontage nor buildings.
func Divide(ctx context.Context, pool *parallel.Pool, whole []site.Block,
	ways []site.Way) (divided []site.Block, parents []int32, err error) {
	var taken []plane.Polygon
	for _, way := range ways {
		taken = append(taken, landOf(way)...)
	}
	atlas := overlay.NewAtlas(ctx, taken)
	pieces := make([][]site.Block, len(whole))
	err = pool.EachSmall(ctx, len(whole), func(_, i int) error {
		kept, lost, err := atlas.Subtract(ctx, whole[i].Polygon, len(taken))
		if err == nil && len(lost) > 0 {
			pieces[i], err = piecesOf(ctx, whole[i], kept)
		}
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	divided = slices.Clone(whole)
	for i := range whole {
		parents = append(parents, int32(i))
	}
	for i := range whole {
		if len(pieces[i]) == 0 {
			continue
		}
		divided[i] = pieces[i][0]
		for _, piece := range pieces[i][1:] {
			divided = append(divided, piece)
			parents = append(parents, int32(i))
		}
	}
	if len(divided) > MaxBlocks {
		return nil, nil, ErrTooMany
	}
	return divided, parents, nil
}

// landOf returns a rectangle for each edge of a way, and a bevel for each bend.
// Its ends are square, so that a wide way takes nothing from across the street that it joins.
func landOf(way site.Way) (land []plane.Polygon) {
	add := func(corners ...plane.Point) {
		if hull := plane.ConvexHull(corners); hull.SignedArea() > plane.NoiseM2 {
			land = append(land, plane.Polygon{hull})
		}
	}
	line := slices.Compact(slices.Clone(way.Line))
	var lastLeft, lastRight plane.Point
	for i := 1; i < len(line); i++ {
		frame := plane.FrameOf(line[i-1], line[i])
		across := func(alongM float64) (left, right plane.Point) {
			return frame.World(plane.Point{X: alongM, Y: way.WidthM / 2}), frame.World(plane.Point{X: alongM, Y: -way.WidthM / 2})
		}
		firstLeft, firstRight := across(0)
		if i > 1 {
			add(lastLeft, lastRight, firstLeft, firstRight)
		}
		lastLeft, lastRight = across(line[i-1].Distance(line[i]))
		add(firstLeft, firstRight, lastLeft, lastRight)
	}
	return land
}

// piecesOf makes blocks of what is kept of one, the largest first.
func piecesOf(ctx context.Context, parent site.Block, kept []plane.Polygon) ([]site.Block, error) {
	reserves := newReserves(ctx, reservesOf(parent.FixedLots))
	var pieces []site.Block
	for _, polygon := range kept {
		if polygon.Area() < minGivenM2 {
			continue
		}
		piece := site.Block{
			Polygon: polygon, AreaM2: polygon.Area(), Source: parent.Source, Protected: parent.Protected, RightOfWay: parent.RightOfWay,
		}
		if err := reserves.fix(ctx, &piece); err != nil {
			return nil, err
		}
		pieces = append(pieces, piece)
	}
	if len(pieces) == 0 {
		parent.RightOfWay = true
		return []site.Block{parent}, nil
	}
	slices.SortStableFunc(pieces, func(a, b site.Block) int { return cmp.Compare(b.AreaM2, a.AreaM2) })
	return pieces, nil
}
