package refine

import "frontage/internal/engine/use"

// The costs are judgements, on the scale where a square metre is worth a criterion's weight.
const (
	// changeCost is what changing a square metre must gain, in a plan that starts from another.
	changeCost = 2
	// cutCost keeps a block whole, unless cutting it gains something.
	cutCost = 1000
	// campusM2 is as large as a school should be. Each square metre more costs as much as changing one.
	campusM2 = 25_000
)

// A use is worth a walk if it has the land of a small park, or a notable share of its block.
const amplyM2, notableShare = 2000, 0.2

// plot is a block as the criteria see it.
type plot struct {
	m2        use.Values // with its protected land
	perM2     float64    // 1 over their sum
	housingM2 float64
	has       use.Set
	serves    use.Set // the uses that there is enough of to walk to
	cost      float64 // of what depends on the block alone
}

func (p *plot) add(u use.Use, m2 float64) {
	p.m2[u] += m2
	p.has |= use.SetOf(u)
}

func (s *Search) plotOf(b int32, d *Division) (p plot) {
	block := &s.Blocks[b]
	restM2 := block.FreeM2
	for _, lot := range d.Cuts() {
		p.add(lot.Use, lot.AreaM2)
		restM2 -= lot.AreaM2
	}
	if restM2 > 0 {
		p.add(d.Rest, restM2)
	}
	p.cost = cutCost * float64(d.count)
	if s.start != nil && *d != s.start[b] {
		p.cost += changeCost * changedM2(&p.m2, &s.start[b], block.FreeM2)
	}
	s.finish(b, &p)
	return p
}

// changedM2 returns how much of a block's free land has another use than a division gave it.
func changedM2(m2 *use.Values, from *Division, freeM2 float64) float64 {
	// A block that changes at all has its lots cut again, which counts as a tenth of it, or a small park at most.
	const recutParts, mostRecutM2 = 10, 2000
	sameM2 := 0.0
	restM2 := freeM2
	for _, lot := range from.Cuts() {
		sameM2 += min(lot.AreaM2, m2[lot.Use])
		restM2 -= lot.AreaM2
	}
	return max(freeM2-sameM2-min(restM2, m2[from.Rest]), min(freeM2/recutParts, mostRecutM2))
}

// finish adds a block's protected land to the uses of its free land, and works out the rest.
func (s *Search) finish(b int32, p *plot) {
	block := &s.Blocks[b]
	for u := range p.has.All {
		p.cost -= s.worth.Accessibility * s.pull[u] * (block.Access - s.meanAccess) * p.m2[u]
		p.cost += s.worth.FlatLand * s.bulk[u] * block.Steepness * p.m2[u]
		if s.Uses[u].Role == use.RoleSchool {
			p.cost += changeCost * max(p.m2[u]-campusM2, 0)
		}
	}
	if block.FixedM2 != nil {
		for _, u := range s.Uses.All() {
			if block.FixedM2[u] > 0 {
				p.add(u, block.FixedM2[u])
			}
		}
	}
	p.housingM2 = p.m2.Over(p.has & s.housing)
	totalM2 := p.m2.Over(p.has)
	if totalM2 > 0 {
		p.perM2 = 1 / totalM2
	}
	for u := range p.has.All {
		if p.m2[u] >= max(min(amplyM2, notableShare*totalM2), s.leastM2[u]/2) {
			p.serves |= use.SetOf(u)
		}
	}
}
