package growth

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"frontage/internal/engine/form/massing"
	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/rules"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/engine/use"
)

// part is the land of a candidate on which the same limits hold.
type part struct {
	rules.Limits
	land      []plane.Polygon
	areaM2    float64
	envelopes [use.Max]func() *massing.Envelope
}

// applyRules gives a candidate its parts, from the largest down, and takes off what is excluded. Bare land whose parts
// differ in their priority or their quota becomes a candidate for each.
func (a *assessment) applyRules(ctx context.Context, c candidate) ([]candidate, error) {
	c.gross = c.land
	limits := a.rules.Blocks[c.block]
	if a.areas == nil {
		c.parts = []part{{Limits: limits, land: c.land, areaM2: c.areaM2}}
		return []candidate{c}, nil
	}
	parts, overlaps, err := a.areas.Divide(ctx, c.block, c.land, c.areaM2)
	if err != nil {
		return nil, err
	}
	if lands := landsByTurn(parts); len(lands) > 1 && len(c.demolished) == 0 && !a.isParcel(c.block) && !c.isSplit {
		return a.split(ctx, c, lands)
	}
	c.overlaps = overlaps
	for i := range parts {
		limits.Part = &parts[i]
		if !parts[i].Terms.IsExcluded() {
			c.parts = append(c.parts, part{Limits: limits, land: parts[i].Polygons, areaM2: parts[i].AreaM2})
			continue
		}
		if c.excludedM2 == 0 {
			c.excludedBy = parts[i].Terms.ExcludedBy
		}
		c.excludedM2 += parts[i].AreaM2
	}
	if c.excludedM2 > 0 && len(c.parts) > 0 {
		err = a.keepNetLand(ctx, &c)
	}
	return []candidate{c}, err
}

// keepNetLand leaves a candidate the land of its parts. A building that stands on excluded land stays.
func (a *assessment) keepNetLand(ctx context.Context, c *candidate) (err error) {
	var net []plane.Polygon
	for i := range c.parts {
		net = append(net, c.parts[i].land...)
	}
	if c.land, err = overlay.Union(ctx, net); err != nil {
		return err
	}
	c.areaM2 = overlay.Area(c.land)
	c.at = blocks.InteriorPoint(overlay.Widest(net))
	c.demolished = slices.DeleteFunc(slices.Clone(c.demolished), func(i int32) bool {
		return !slices.ContainsFunc(net, func(p plane.Polygon) bool { return p.Contains(a.centres[i]) })
	})
	return nil
}

// turn is what decides when land is taken for homes.
type turn struct {
	priority float64
	quota    int16 // a rule, or rules.NoRule
}

func turnOf(t *rules.Terms) turn {
	return turn{t.Values[policy.TermPriority], t.By[policy.TermDwellings]}
}

// landsByTurn puts the excluded land with the first of the others.
func landsByTurn(parts []rules.Part) (lands [][]plane.Polygon) {
	var turns []turn
	var excluded []plane.Polygon
	for i := range parts {
		own := turnOf(&parts[i].Terms)
		switch at := slices.Index(turns, own); {
		case parts[i].Terms.IsExcluded():
			excluded = append(excluded, parts[i].Polygons...)
		case at >= 0:
			lands[at] = append(lands[at], parts[i].Polygons...)
		default:
			turns = append(turns, own)
			lands = append(lands, slices.Clone(parts[i].Polygons))
		}
	}
	if len(lands) > 0 {
		lands[0] = append(lands[0], excluded...)
	}
	return lands
}

func (a *assessment) split(ctx context.Context, whole candidate, lands [][]plane.Polygon) (all []candidate, err error) {
	for _, land := range lands {
		c := whole
		c.isSplit = true
		if c.land, err = overlay.Union(ctx, land); err != nil {
			return nil, err
		}
		if len(c.land) == 0 {
			continue
		}
		c.areaM2 = overlay.Area(c.land)
		c.at = blocks.InteriorPoint(overlay.Widest(c.land))
		ruled, err := a.applyRules(ctx, c)
		if err != nil {
			return nil, err
		}
		all = append(all, ruled...)
	}
	return all, nil
}

// turn is that of a candidate's largest part.
func (c *candidate) turn() turn { return turnOf(c.parts[0].Terms()) }

// allows reports whether a use may go on any of a candidate.
func (c *candidate) allows(u use.Use) bool {
	return slices.ContainsFunc(c.parts, func(p part) bool { return !p.Barred().Has(u) })
}

// readyEnvelopes lets each part find its envelope for a use when that is first asked for.
func (a *assessment) readyEnvelopes(c *candidate) {
	own := *c
	for i := range c.parts {
		p := &c.parts[i]
		for _, u := range a.uses.All() {
			p.envelopes[u] = sync.OnceValue(func() *massing.Envelope {
				role := a.uses[u].Role
				return new(a.streets.Envelope(own.block, p.land, role, append(a.obstacles(&own, role), p.Setbacks()...)...))
			})
		}
	}
}

// bulk is the most that a use can build on a part.
type bulk struct {
	floorM2 float64
	storeys int
}

// bulkOn follows the candidate's accessibility and its neighbours, or else the density that a rule aims for. The limits hold either way.
func (a *assessment) bulkOn(c *candidate, p *part, u use.Use) bulk {
	footprintM2 := min(p.envelopes[u]().FootprintM2(), p.Coverage(a.policy, u)*p.areaM2)
	far, storeys := c.far, c.storeys
	if aim, isAimed := p.AimFAR(a.policy, u); isAimed && footprintM2 > 0 {
		far = aim
		storeys = max(storeys, int(min(math.Ceil(aim*p.areaM2/footprintM2), use.MostStoreys)))
	}
	far = min(far, p.MostFAR(a.policy, u))
	storeys = min(storeys, p.MostStoreys(a.policy, u))
	return bulk{min(far*p.areaM2, footprintM2*float64(storeys)), storeys}
}

// floorM2 returns the most floor area of a use that a candidate can take.
func (a *assessment) floorM2(c *candidate, u use.Use) (floorM2 float64) {
	for i := range c.parts {
		floorM2 += a.bulkOn(c, &c.parts[i], u).floorM2
	}
	return floorM2
}

// build fills the parts that hold most first. It also returns the part with the tallest building, and its FAR.
func (a *assessment) build(s *scheme) (buildings []massing.Building, tallest *part, far float64) {
	const leastM2 = 1e-6
	c := &a.candidates[s.candidate]
	parts := make([]*part, len(c.parts))
	for i := range parts {
		parts[i] = &c.parts[i]
	}
	slices.SortStableFunc(parts, func(p, q *part) int { return cmp.Compare(a.bulkOn(c, q, s.use).floorM2, a.bulkOn(c, p, s.use).floorM2) })
	leftM2, highest := s.floorM2, 0
	for i := 0; i < len(parts) && leftM2 > leastM2; i++ {
		p := parts[i]
		most := a.bulkOn(c, p, s.use)
		floorM2 := leftM2
		if len(parts) > 1 {
			floorM2 = min(leftM2, most.floorM2)
		}
		leftM2 -= floorM2
		for _, b := range p.envelopes[s.use]().Build(floorM2, p.Coverage(a.policy, s.use)*p.areaM2, most.storeys) {
			buildings = append(buildings, b)
			if b.Storeys > highest {
				highest = b.Storeys
				tallest = p
				far = floorM2 / p.areaM2
			}
		}
	}
	return buildings, tallest, far
}
