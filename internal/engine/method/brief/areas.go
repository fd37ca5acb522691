package brief

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/go-json-experiment/json"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/rules"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
)

// overlaid is one set of rules, laid over the town.
type overlaid struct {
	key    string
	areas  *rules.Areas
	byPart func() (*Brief, error)
}

// Areas returns a policy's rules of areas, laid over the town.
func (b *Brief) Areas(ctx context.Context, pool *parallel.Pool, p *policy.Policy) (*rules.Areas, error) {
	o, err := b.overlay(ctx, pool, p)
	if err != nil {
		return nil, err
	}
	return o.areas, nil
}

// ByPart returns the brief in which each part of a block, as the policy's rules of areas cut it, is a block of its own.
// It serves only policies with those rules. A plan that is made from it must go through its Rejoin.
func (b *Brief) ByPart(ctx context.Context, pool *parallel.Pool, p *policy.Policy) (*Brief, error) {
	if len(p.Areas) == 0 {
		return b, nil
	}
	o, err := b.overlay(ctx, pool, p)
	if err != nil {
		return nil, err
	}
	return o.byPart()
}

func (b *Brief) overlay(ctx context.Context, pool *parallel.Pool, p *policy.Policy) (*overlaid, error) {
	// Each batch of a study parses its policy anew, so rules are known here by what they say.
	key, err := json.Marshal(p.Uses.Naming([]any{
		p.Areas, p.Blocks, p.KeepObserved, p.KeepsProtected(b.Site.ProtectOnRequest), p.KeepsStreets(), p.MaxSlopePct,
	}))
	if err != nil {
		return nil, err
	}
	if last := b.lastOverlaid.Load(); last != nil && last.key == string(key) {
		return last, nil
	}
	base, err := b.Rules(p)
	if err != nil {
		return nil, err
	}
	o := &overlaid{key: string(key)}
	if o.areas, err = rules.AreasOf(ctx, pool, b.Town, new(p.Clone()), base); err != nil {
		return nil, err
	}
	o.byPart = sync.OnceValues(func() (*Brief, error) { return b.ofParts(o.areas) })
	b.lastOverlaid.Store(o)
	return o, nil
}

func (b *Brief) ofParts(areas *rules.Areas) (*Brief, error) {
	s, limits, parents, err := areas.AsBlocks()
	if err != nil {
		return nil, err
	}
	t := b.Town
	t.Site = s
	t.Observed = nil // the rules have taken what they need of it
	parts := New(t, b.measures)
	parts.Whole = b.Site
	parts.partRules = limits
	parts.parents = parents
	return parts, nil
}

// Rejoin makes a plan of the parts into a plan of the site's own blocks.
func (b *Brief) Rejoin(p *policy.Policy, r *plan.Result) {
	if b.parents == nil {
		return
	}
	for i := range r.Lots {
		if lot := &r.Lots[i]; lot.Protected == nil && !b.partRules.Blocks[lot.Block].IsFARLocked {
			NameLimit(p, lot, &b.partRules.Blocks[lot.Block], lot.FAR)
		}
	}
	b.rejoinLots(r)
	b.rejoinBlocks(r)
	count := len(b.Whole.Blocks)
	for t := range r.Tiers {
		r.Tiers[t].Access = r.Tiers[t].Access[:count]
		r.Tiers[t].Basin = r.Tiers[t].Basin[:count]
	}
	// A part has its block's frontage, and so lies in its block's basins.
	for i := range r.Basins {
		basin := &r.Basins[i]
		basin.Centre = b.parents[basin.Centre]
		basin.Blocks = slices.DeleteFunc(basin.Blocks, func(block int32) bool { return int(block) >= count })
	}
}

// NameLimit gives a lot the rule of areas that holds it to a FAR and to its storeys, if any does.
func NameLimit(p *policy.Policy, lot *plan.Lot, limits *rules.Limits, far float64) {
	if term, rule := limits.Binding(p, lot.Use, far, lot.Storeys); rule != rules.NoRule {
		lot.LimitedBy = term
		lot.AreaRule = p.AreaName(int(rule))
	}
}

// rejoinLots keeps each block's lots together, with the protected ones last.
func (b *Brief) rejoinLots(r *plan.Result) {
	order := make([]int32, len(r.Lots))
	for i := range order {
		order[i] = int32(i)
		r.Lots[i].Block = b.parents[r.Lots[i].Block]
	}
	isProtected := func(i int32) int {
		if r.Lots[i].Protected != nil {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(order, func(i, k int32) int {
		return cmp.Or(cmp.Compare(r.Lots[i].Block, r.Lots[k].Block), isProtected(i)-isProtected(k))
	})
	lots := make([]plan.Lot, len(order))
	moved := make([]int32, len(order))
	for to, from := range order {
		lots[to] = r.Lots[from]
		moved[from] = int32(to)
	}
	r.Lots = lots
	for i := range r.Buildings {
		r.Buildings[i].Lot = moved[r.Buildings[i].Lot]
	}
	slices.SortStableFunc(r.Buildings, func(a, b plan.Building) int { return cmp.Compare(a.Lot, b.Lot) })
}

func (b *Brief) rejoinBlocks(r *plan.Result) {
	count := len(b.Whole.Blocks)
	for part := count; part < len(r.Blocks); part++ {
		own, whole := &r.Blocks[part], &r.Blocks[b.parents[part]]
		whole.AreaM2 = b.Whole.Blocks[b.parents[part]].AreaM2
		whole.FloorAreaM2 += own.FloorAreaM2
		whole.FAR = whole.FloorAreaM2 / whole.AreaM2
		whole.HeightM = max(whole.HeightM, own.HeightM)
		whole.LotCount += own.LotCount
		whole.Steps = append(whole.Steps, own.Steps...)
		for u, areaM2 := range own.UseM2 {
			whole.UseM2[u] += areaM2
		}
		whole.Use = use.Use(slices.Index(whole.UseM2[:], slices.Max(whole.UseM2[:])))
	}
	r.Blocks = r.Blocks[:count]
	first := int32(0)
	for i := range r.Blocks {
		r.Blocks[i].FirstLot = first
		first += r.Blocks[i].LotCount
	}
}
