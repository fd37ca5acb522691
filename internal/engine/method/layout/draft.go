package layout

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/form"
	"frontage/internal/engine/geometry/neighbours"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/measure/walks"
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/method/layout/refine"
	"frontage/internal/engine/method/paper"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/rules"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
)

// draft is the paper's allocation, ready to be improved.
type draft struct {
	refine.Problem
	site    *site.Site
	limits  *rules.Rules
	streets *form.StreetIndex
	lots    [][]refine.Lot // by block, on its free land
	best    []plane.Point  // by block, on its best frontage
	earlier start          // or nil
}

// refined is the outcome.
type refined struct {
	lots     []lot // by block; those that were cut come first
	criteria plan.Criteria
	start    start // for a later plan
}

func newDraft(from *brief.Brief, p *policy.Policy, e *paper.Evaluator, scores []float64) (d *draft, err error) {
	s := from.Site
	d = &draft{site: s, limits: e.Rules, lots: make([][]refine.Lot, len(s.Blocks)), best: make([]plane.Point, len(s.Blocks))}
	d.Problem = refine.Problem{
		Uses: p.Uses, Remote: use.SetOf(p.RemoteUses...), Blocks: make([]refine.Block, len(s.Blocks)),
		TargetM2: e.Land.TargetsM2(p), SiteM2: e.Land.SiteM2(), Weights: p.Refine.Weights,
	}
	for b, access := range e.Accessibility.OfBlocks(p) {
		limits := &e.Rules.Blocks[b]
		d.Blocks[b] = refine.Block{
			Access: access, Steepness: s.Steepness(int32(b)), Locked: limits.IsUseLocked, Barred: limits.Barred(), FixedM2: sharedM2(limits),
		}
		best := slices.MaxFunc(s.Blocks[b].Frontage, func(a, b site.Front) int { return compareScores(scores[a.Segment], scores[b.Segment]) })
		d.best[b] = doorOn(s, b, best.Segment)
	}
	for _, l := range e.Land.Lots {
		d.Blocks[l.Block].FreeM2 += l.AreaM2
		d.lots[l.Block] = append(d.lots[l.Block], refine.Lot{Use: l.Use, AreaM2: l.AreaM2})
	}
	d.earlier, err = startOf(from.Whole, p)
	d.earlier = d.earlier.fitted(len(from.Whole.Blocks), len(s.Blocks))
	return d, err
}

// sharedM2 returns the protected land that counts as its use, or nil.
func sharedM2(limits *rules.Limits) (areasM2 *use.Values) {
	for _, fixed := range limits.Protected {
		if fixed.Protection.Open {
			continue
		}
		if areasM2 == nil {
			areasM2 = &use.Values{}
		}
		areasM2[fixed.Protection.Use] += fixed.AreaM2
	}
	return areasM2
}

func compareScores(a, b float64) int {
	if math.Abs(a-b) <= plan.ScoreNoise {
		return 0
	}
	return int(math.Copysign(1, a-b))
}

// doorOn returns the point of a segment that is nearest a block's centre.
func doorOn(s *site.Site, block int, segment int32) plane.Point {
	nearest, _ := s.Network.Segments[segment].Line.Nearest(s.Blocks[block].Polygon.Centroid())
	return nearest
}

// refine improves the allocation, cuts it into lots, and finds where buildings can stand on each.
func (d *draft) refine(ctx context.Context, work brief.Work) (*refined, error) {
	if err := d.findSurroundings(ctx, work.Pool); err != nil {
		return nil, err
	}
	land := &refined{start: d.firstDivisions()}
	divisions := make([]refine.Division, len(d.Blocks))
	for b := range divisions {
		divisions[b] = land.start[b].division
	}
	var search *refine.Search
	err := work.OnOneCore(ctx, func() error {
		search = refine.New(&d.Problem, divisions)
		land.criteria.Before = search.Score(func(b int) []refine.Lot { return d.lots[b] })
		if d.earlier != nil {
			return search.Adjust(ctx, work.Progress)
		}
		return search.Anneal(ctx, work.Progress)
	})
	if err != nil {
		return nil, err
	}
	cut, err := d.cut(ctx, work, search, land.start)
	if err != nil {
		return nil, err
	}
	land.lots = slices.Concat(cut...)
	land.criteria.After = search.Score(func(b int) (own []refine.Lot) {
		for _, l := range cut[b] {
			own = append(own, refine.Lot{Use: l.use, AreaM2: l.areaM2})
		}
		return own
	})
	return land, work.Pool.EachSmall(ctx, len(land.lots), func(_, i int) error {
		l := &land.lots[i]
		l.envelope = d.streets.Envelope(l.block, l.polygons, d.Uses[l.use].Role, d.limits.Blocks[l.block].Setbacks()...)
		return nil
	})
}

// findSurroundings gives the search each block's neighbours, the ways on foot, and the places that outlast the plan.
func (d *draft) findSurroundings(ctx context.Context, pool *parallel.Pool) (err error) {
	if d.Neighbours, err = neighbours.Find(ctx, pool, d.site.Blocks); err != nil {
		return err
	}
	if d.Walks, err = walks.New(ctx, pool, d.site); err != nil {
		return err
	}
	cleared := d.site.PlacesCleared(func(block int32) []site.FixedLot { return d.limits.Blocks[block].Protected })
	d.Places = map[string][]int32{}
	for i, place := range d.site.Places {
		if _, isCleared := slices.BinarySearch(cleared, int32(i)); !isCleared {
			d.Places[place.Kind] = append(d.Places[place.Kind], int32(len(d.Blocks)+i))
		}
	}
	return nil
}

// firstDivisions returns where the search begins. It locks slivers as green, if the plan has any green.
func (d *draft) firstDivisions() start {
	green := d.Uses.With(use.RoleGreen)
	first := make(start, len(d.Blocks))
	for b := range d.Blocks {
		block := &d.Blocks[b]
		first[b] = blockStart{isPlanned: block.FreeM2 > 0, best: inWholeMetres(d.best[b])}
		switch {
		case block.FreeM2 == 0:
		case !block.Locked && d.TargetM2.Over(green) > 0 && form.IsSliver(d.limits.FreeLand(int32(b))):
			first[b].division = refine.Division{Rest: green.First()}
			block.Locked = true
		case !block.Locked && d.earlier != nil && d.earlier[b].isPlanned:
			first[b].division = d.earlier[b].division
			if len(first[b].division.Cuts()) > 0 {
				first[b].best = d.earlier[b].best
			}
		default:
			first[b].division = refine.DivisionOf(slices.Clone(d.lots[b]))
		}
	}
	return first
}
