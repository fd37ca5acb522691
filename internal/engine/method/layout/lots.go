package layout

import (
	"context"
	"slices"

	"frontage/internal/engine/form"
	"frontage/internal/engine/form/lots"
	"frontage/internal/engine/form/massing"
	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/method/layout/refine"
	"frontage/internal/engine/use"
)

// lot is land with one use, and where its buildings can stand.
type lot struct {
	block    int32
	use      use.Use
	areaM2   float64
	polygons []plane.Polygon
	envelope massing.Envelope
}

// cut gives each block its lots. Where a block will not take a cut, the search makes up for that elsewhere.
func (d *draft) cut(ctx context.Context, work brief.Work, search *refine.Search, done start) ([][]lot, error) {
	const mostRounds = 6 // each leaves far fewer failures than the last
	cut := make([][]lot, len(d.Blocks))
	for round := 1; ; round++ {
		var pending []int32
		for b := range int32(len(cut)) {
			if done[b].isPlanned && (round == 1 || done[b].division != search.Divisions[b]) {
				pending = append(pending, b)
			}
		}
		err := work.Pool.EachSmall(ctx, len(pending), func(_, i int) (err error) {
			b := pending[i]
			cut[b], done[b].division, err = d.cutBlock(ctx, b, search.Divisions[b], done[b].best)
			return err
		})
		if err != nil {
			return nil, err
		}
		failed := false
		for _, b := range pending {
			if done[b].division != search.Divisions[b] {
				failed = true
				search.Settle(b, done[b].division)
			}
		}
		if !failed || round == mostRounds {
			return cut, nil
		}
		if err := work.OnOneCore(ctx, func() error { return search.Polish(ctx) }); err != nil {
			return nil, err
		}
	}
}

// cutBlock returns the lots, and the division without any that could not be cut. Shops choose first.
func (d *draft) cutBlock(ctx context.Context, b int32, division refine.Division, best plane.Point) ([]lot, refine.Division, error) {
	rest := d.limits.FreeLand(b)
	restM2 := d.Blocks[b].FreeM2
	wanted := slices.Clone(division.Cuts())
	var streets []lots.Street
	if len(wanted) > 0 {
		streets = d.streets.Fronted(b)
	}
	var cut []lot
	for _, shops := range [...]bool{true, false} {
		for _, l := range wanted {
			if (d.Uses[l.Use].Role == use.RoleShops) != shops {
				continue
			}
			polygon, left, err := lots.Carve(ctx, rest, streets, best, lots.Order{AreaM2: l.AreaM2, Shopfront: shops})
			if err != nil {
				return nil, division, err
			}
			if polygon == nil || overlay.Area(left) < form.LeastLotM2(d.Uses[division.Rest].Role) {
				division = division.Without(l.Use)
				continue
			}
			cut = append(cut, lot{block: b, use: l.Use, areaM2: polygon.Area(), polygons: []plane.Polygon{polygon}})
			rest = left
			restM2 -= polygon.Area()
		}
	}
	return append(cut, lot{block: b, use: division.Rest, areaM2: restM2, polygons: rest}), division, nil
}
