// Package practical turns the paper's allocation into lots that could be built on: it refines the
// uses, cuts the lots on the street, and finds where buildings can stand.
package practical

import (
	"context"
	"slices"

	"frontage/internal/engine/form/lots"
	"frontage/internal/engine/form/massing"
	"frontage/internal/engine/geometry/neighbours"
	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/measure/walks"
	"frontage/internal/engine/method/layout/refine"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
)

// Block is one block as the paper's rule leaves it.
type Block struct {
	refine.Block
	Free, Kept []plane.Polygon // its land to plan, and its protected land
	Lots       []refine.Lot    // on the free land
	Best       plane.Point     // on its best frontage
}

// Input is an allocation to improve.
type Input struct {
	Streets  *Streets
	Uses     use.Table
	Remote   use.Set
	Blocks   []Block
	TargetM2 use.Values // of the free land
	SiteM2   float64
	Weights  refine.Criteria
	Start    Start // or nil
}

// Lot is land with one use, and the room on it.
type Lot struct {
	Block    int32
	Use      use.Use
	AreaM2   float64
	Polygons []plane.Polygon
	Room     massing.Layout
}

// Land is the outcome.
type Land struct {
	Lots          []Lot // by block; those that were cut come first
	Before, After refine.Criteria
	Start         Start // for a later plan
}

// Lay refines the allocation, and cuts it. progress is called with the share of the search that is done.
func Lay(ctx context.Context, pool *parallel.Pool, in Input, progress func(done float64)) (*Land, error) {
	problem, err := in.problem(ctx, pool)
	if err != nil {
		return nil, err
	}
	land := &Land{Start: in.firstLayouts(problem)}
	layouts := make([]refine.Division, len(in.Blocks))
	for b := range layouts {
		layouts[b] = land.Start[b].Layout
	}
	var search *refine.Search
	err = onOneCore(ctx, pool, func() error {
		search = refine.New(problem, layouts)
		land.Before = search.Score(func(b int) []refine.Lot { return in.Blocks[b].Lots })
		if in.Start != nil {
			return search.Adjust(ctx, progress)
		}
		return search.Anneal(ctx, progress)
	})
	if err != nil {
		return nil, err
	}
	cut, err := in.cut(ctx, pool, search, land.Start)
	if err != nil {
		return nil, err
	}
	land.Lots = slices.Concat(cut...)
	land.After = search.Score(func(b int) (own []refine.Lot) {
		for _, lot := range cut[b] {
			own = append(own, refine.Lot{Use: lot.Use, AreaM2: lot.AreaM2})
		}
		return own
	})
	return land, pool.EachSmall(ctx, len(land.Lots), func(_, i int) error {
		lot := &land.Lots[i]
		lot.Room = in.Streets.Room(lot.Block, lot.Polygons, in.Uses[lot.Use].Role)
		return nil
	})
}

func onOneCore(ctx context.Context, pool *parallel.Pool, do func() error) error {
	return pool.Each(ctx, 1, func(_, _ int) error { return do() })
}

func (in *Input) problem(ctx context.Context, pool *parallel.Pool) (p *refine.Problem, err error) {
	s := in.Streets.site
	p = &refine.Problem{Uses: in.Uses, Remote: in.Remote, TargetM2: in.TargetM2, SiteM2: in.SiteM2, Weights: in.Weights}
	for b := range in.Blocks {
		p.Blocks = append(p.Blocks, in.Blocks[b].Block)
	}
	p.Places = walks.LastingPlaces(s, func(block int) []plane.Polygon { return in.Blocks[block].Kept })
	if p.Neighbours, err = neighbours.Find(ctx, pool, s.Blocks); err == nil {
		p.Walks, err = walks.New(ctx, pool, s)
	}
	return p, err
}

// IsSliver reports whether some land is too narrow for any building.
func IsSliver(land []plane.Polygon) bool {
	const leastM = 4 // the mean width of a strip, or half the side of a square
	return overlay.Width(overlay.Widest(land)) < leastM
}

// firstLayouts returns where the search begins. It locks slivers as green, if the plan has any green.
func (in *Input) firstLayouts(p *refine.Problem) Start {
	green, first := in.Uses.With(use.RoleGreen), make(Start, len(in.Blocks))
	for b := range in.Blocks {
		block := &in.Blocks[b]
		switch first[b].Best = whole(block.Best); {
		case block.FreeM2 == 0:
		case !block.Locked && in.TargetM2.Over(green) > 0 && IsSliver(block.Free):
			first[b].Layout, p.Blocks[b].Locked = refine.Division{Rest: green.First()}, true
		case !block.Locked && in.Start != nil && in.Start[b].IsPlanned:
			if first[b].Layout = in.Start[b].Layout; len(first[b].Layout.Cuts()) > 0 {
				first[b].Best = in.Start[b].Best
			}
		default:
			first[b].Layout = refine.DivisionOf(slices.Clone(block.Lots))
		}
		first[b].IsPlanned = block.FreeM2 > 0
	}
	return first
}

// cut gives each block its lots. Where a block will not take a cut, the search makes up for that elsewhere.
func (in *Input) cut(ctx context.Context, pool *parallel.Pool, search *refine.Search, done Start) ([][]Lot, error) {
	const rounds = 6
	cut := make([][]Lot, len(in.Blocks))
	for round := 1; ; round++ {
		var pending []int32
		for b := range int32(len(cut)) {
			if done[b].IsPlanned && (round == 1 || done[b].Layout != search.Divisions[b]) {
				pending = append(pending, b)
			}
		}
		err := pool.EachSmall(ctx, len(pending), func(_, i int) (err error) {
			b := pending[i]
			cut[b], done[b].Layout, err = in.cutBlock(ctx, b, search.Divisions[b], done[b].Best)
			return err
		})
		if err != nil {
			return nil, err
		}
		failed := false
		for _, b := range pending {
			if done[b].Layout != search.Divisions[b] {
				failed = true
				search.Settle(b, done[b].Layout)
			}
		}
		if !failed || round == rounds {
			return cut, nil
		}
		if err := onOneCore(ctx, pool, func() error { return search.Polish(ctx) }); err != nil {
			return nil, err
		}
	}
}

// cutBlock returns the lots, and the layout without any that could not be cut. Shops choose first.
func (in *Input) cutBlock(ctx context.Context, b int32, layout refine.Division, best plane.Point) (cut []Lot, _ refine.Division, err error) {
	rest, restM2 := in.Blocks[b].Free, in.Blocks[b].FreeM2
	wanted := slices.Clone(layout.Cuts())
	var streets []lots.Street
	if len(wanted) > 0 {
		streets = in.Streets.Fronted(b)
	}
	for _, shops := range [...]bool{true, false} {
		for _, lot := range wanted {
			if (in.Uses[lot.Use].Role == use.RoleShops) != shops {
				continue
			}
			polygon, left, err := lots.Carve(ctx, rest, streets, best, lots.Order{AreaM2: lot.AreaM2, Shopfront: shops})
			if err != nil {
				return nil, layout, err
			}
			if polygon == nil || overlay.Area(left) < refine.LeastLotM2(in.Uses[layout.Rest].Role) {
				layout = layout.Without(lot.Use)
				continue
			}
			cut = append(cut, Lot{Block: b, Use: lot.Use, AreaM2: polygon.Area(), Polygons: []plane.Polygon{polygon}})
			rest, restM2 = left, restM2-polygon.Area()
		}
	}
	return append(cut, Lot{Block: b, Use: layout.Rest, AreaM2: restM2, Polygons: rest}), layout, nil
}
