package refine

import (
	"context"
	"math"

	"frontage/internal/engine/use"
)

// sweep offers each block one move. A move is made if it loses less than a random share of the heat.
func (s *Search) sweep(ctx context.Context, heat float64) error {
	for b := range int32(len(s.Blocks)) {
		if b%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if block := &s.Blocks[b]; !block.Locked && block.FreeM2 > 0 && len(s.wanted) > 0 {
			// Between a block's own size and the typical one, so that neither large nor small ones freeze early.
			s.offer(b, heat*s.random.Float()*s.typicalRootM*math.Sqrt(block.FreeM2))
		}
	}
	const priceStep = 5
	for _, u := range s.Uses.All() {
		if over := (s.haveM2[u] - s.goalM2[u]) / s.SiteM2; heat > 0 {
			s.price[u] += priceStep * over
		}
	}
	return nil
}

type change struct {
	block    int32
	division Division
}

func (s *Search) offer(b int32, threshold float64) {
	d := s.Divisions[b]
	switch kind := s.random.Below(20); {
	case kind < 4: // take a neighbour's use
		s.try(threshold, change{b, d.withRest(s.Divisions[s.beside(b)].Rest)})
	case kind < 7:
		s.try(threshold, change{b, d.withRest(s.anyUse())})
	case kind < 12: // trade uses
		other := int32(s.random.Below(len(s.Blocks)))
		if kind < 10 {
			other = s.beside(s.beside(b))
		}
		theirs := s.Divisions[other]
		s.try(threshold, change{b, d.withRest(theirs.Rest)}, change{other, theirs.withRest(d.Rest)})
	case kind < 15 || d.count == 0 && kind < 17:
		s.try(threshold, change{b, d.With(s.anyLot(b, s.anyUse()))})
	case d.count == 0: // grow a neighbour's use, and give up as much of it elsewhere
		u, other := s.Divisions[s.beside(b)].Rest, int32(s.random.Below(len(s.Blocks)))
		for tries := 0; tries < 8 && s.Divisions[other].Rest != u; tries++ {
			other = int32(s.random.Below(len(s.Blocks)))
		}
		s.try(threshold, change{b, d.withRest(u)}, change{other, s.Divisions[other].withRest(d.Rest)})
	case kind < 18:
		s.try(threshold, change{b, d.Without(d.cuts[s.random.Below(int(d.count))].Use)})
	default: // move a lot next door
		u, other := d.cuts[s.random.Below(int(d.count))].Use, s.beside(b)
		s.try(threshold, change{b, d.Without(u)}, change{other, s.Divisions[other].With(s.anyLot(other, u))})
	}
}

func (s *Search) beside(b int32) int32 {
	if near := s.Neighbours[b]; len(near) > 0 {
		return near[s.random.Below(len(near))].Block
	}
	return b
}

func (s *Search) anyUse() use.Use { return s.wanted[s.random.Below(len(s.wanted))] }

// anyLot is mostly the least that serves a neighbourhood, and otherwise a good part of the block or what the use still lacks.
func (s *Search) anyLot(b int32, u use.Use) Lot {
	freeM2 := s.Blocks[b].FreeM2
	areaM2 := min(2000, 0.22*freeM2)
	switch s.random.Below(6) {
	case 0:
		areaM2 = freeM2 / float64(2+s.random.Below(3))
	case 1:
		areaM2 = min(s.goalM2[u]-s.haveM2[u]+s.plots[b].m2[u], freeM2/2)
	}
	return Lot{u, math.Ceil(max(areaM2, s.leastM2[u]))}
}

func (s *Search) allows(b int32, d *Division) bool {
	block := &s.Blocks[b]
	restM2 := block.FreeM2
	for _, lot := range d.Cuts() {
		if restM2 -= lot.AreaM2; lot.AreaM2 < s.leastM2[lot.Use] || s.TargetM2[lot.Use] == 0 {
			return false
		}
		// A works is not slipped into another use's block, unless the site is so small that shares need it.
		if s.nuisance.Has(lot.Use) && !s.nuisance.Has(d.Rest) && block.FreeM2 < s.SiteM2/100 {
			return false
		}
	}
	switch {
	case block.Locked || block.FreeM2 == 0 || d.count > s.mostCuts[b] || s.TargetM2[d.Rest] == 0:
		return false
	case d.count == 0:
		return restM2 >= s.leastWholeM2[d.Rest]
	}
	// The lots come out a hair larger than they were asked for.
	return restM2 >= 1.02*s.leastM2[d.Rest]+20
}

// nearestAllowed drops a division's lots, and then its use, until it is allowed.
func (s *Search) nearestAllowed(b int32, d Division) Division {
	for _, lot := range append([]Lot(nil), d.Cuts()...) {
		if lot.AreaM2 < s.leastM2[lot.Use] || s.TargetM2[lot.Use] == 0 {
			d = d.Without(lot.Use)
		}
	}
	for d.count > 0 && !s.allows(b, &d) {
		d = d.Without(d.cuts[d.count-1].Use)
	}
	for _, u := range append([]use.Use{d.Rest, s.Uses.Remainder()}, s.wanted...) {
		if other := d.withRest(u); s.allows(b, &other) {
			return other
		}
	}
	return d
}

// try makes one or two changes, and takes them back if they lose the threshold or more.
func (s *Search) try(threshold float64, changes ...change) {
	for i := range changes {
		if c := &changes[i]; c.division == s.Divisions[c.block] || !s.allows(c.block, &c.division) || i > 0 && c.block == changes[0].block {
			return
		}
	}
	var before [2]plot
	loss, gains := 0.0, false
	for i := range changes {
		c := &changes[i]
		before[i] = s.plots[c.block]
		r := s.replace(c.block, s.plotOf(c.block, &c.division))
		loss, gains = loss+r.loss, gains || r.serves&^before[i].serves&s.needed != 0
	}
	// Walks are the dear part, and only a new service can make up a loss.
	served := loss < threshold || gains
	for i := 0; i < len(changes) && served; i++ {
		loss += s.serve(changes[i].block, before[i].serves, s.plots[changes[i].block].serves)
	}
	const noise = 1e-6
	for i := range changes {
		c := &changes[i]
		if loss < threshold-noise {
			s.Divisions[c.block] = c.division
			continue
		}
		if served {
			s.serve(c.block, s.plots[c.block].serves, before[i].serves)
		}
		s.restore(c.block, &before[i])
	}
}

// restore is replace without the sums.
func (s *Search) restore(b int32, was *plot) {
	now := &s.plots[b]
	for u := range (was.has | now.has).All {
		s.haveM2[u] += was.m2[u] - now.m2[u]
	}
	if step := count(was.has&s.nuisance != 0) - count(now.has&s.nuisance != 0); step != 0 {
		s.nuisances[b] += step
		for _, n := range s.Neighbours[b] {
			s.nuisances[n.Block] += step
		}
	}
	*now = *was
}
