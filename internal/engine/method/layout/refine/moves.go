package refine

import (
	"math"

	"frontage/internal/engine/use"
)

type change struct {
	block    int32
	division Division
}

// A draw from below draws picks the first move whose bound it is under. Their odds are a judgement:
// most moves change whole blocks, as those do most for the scores.
const (
	copyNeighbour = 4
	takeAnyUse    = 7
	tradeNearby   = 10
	tradeAnywhere = 12
	cutLot        = 15
	cutFirstLot   = 17 // of a block that is whole
	dropLot       = 18
	draws         = 20
)

// offer tries one random move on a block.
func (s *Search) offer(b int32, threshold float64) {
	d := s.Divisions[b]
	switch draw := s.random.Below(draws); {
	case draw < copyNeighbour:
		s.try(threshold, change{b, d.withRest(s.Divisions[s.beside(b)].Rest)})
	case draw < takeAnyUse:
		s.try(threshold, change{b, d.withRest(s.anyUse())})
	case draw < tradeAnywhere:
		other := s.anyBlock()
		if draw < tradeNearby {
			other = s.beside(s.beside(b))
		}
		theirs := s.Divisions[other]
		s.try(threshold, change{b, d.withRest(theirs.Rest)}, change{other, theirs.withRest(d.Rest)})
	case draw < cutLot || d.count == 0 && draw < cutFirstLot:
		s.try(threshold, change{b, d.With(s.anyLot(b, s.anyUse()))})
	case d.count == 0: // grow a neighbour's use, and give up as much of it elsewhere
		u := s.Divisions[s.beside(b)].Rest
		other := s.anyBlockOf(u)
		s.try(threshold, change{b, d.withRest(u)}, change{other, s.Divisions[other].withRest(d.Rest)})
	case draw < dropLot:
		s.try(threshold, change{b, d.Without(s.anyCut(&d))})
	default: // move a lot next door
		u := s.anyCut(&d)
		other := s.beside(b)
		s.try(threshold, change{b, d.Without(u)}, change{other, s.Divisions[other].With(s.anyLot(other, u))})
	}
}

func (s *Search) beside(b int32) int32 {
	if near := s.Neighbours[b]; len(near) > 0 {
		return near[s.random.Below(len(near))].Block
	}
	return b
}

func (s *Search) anyBlock() int32 { return int32(s.random.Below(len(s.Blocks))) }

// anyBlockOf looks for a block whose rest has a use, and settles for another if that is rare.
func (s *Search) anyBlockOf(u use.Use) int32 {
	const mostTries = 8 // more often than not, this finds a use that has a tenth of the blocks
	b := s.anyBlock()
	for tries := 0; tries < mostTries && s.Divisions[b].Rest != u; tries++ {
		b = s.anyBlock()
	}
	return b
}

func (s *Search) anyUse() use.Use { return s.wanted[s.random.Below(len(s.wanted))] }

func (s *Search) anyCut(d *Division) use.Use { return d.cuts[s.random.Below(int(d.count))].Use }

// anyLot is mostly the least that serves a neighbourhood, and otherwise a good part of the block or what the use still lacks.
func (s *Search) anyLot(b int32, u use.Use) Lot {
	const (
		servingShare = 0.22 // a little over notableShare, so that the lot still serves once it is cut
		sizes        = 6    // of which one is a good part, and one is what is lacking
		goodParts    = 3    // a half, a third or a quarter
	)
	freeM2 := s.Blocks[b].FreeM2
	areaM2 := min(amplyM2, servingShare*freeM2)
	switch s.random.Below(sizes) {
	case 0:
		areaM2 = freeM2 / float64(2+s.random.Below(goodParts))
	case 1:
		areaM2 = min(s.goalM2[u]-s.haveM2[u]+s.plots[b].m2[u], freeM2/2)
	}
	return Lot{u, math.Ceil(max(areaM2, s.leastM2[u]))}
}

// try makes one or two changes, and takes them back if they lose the threshold or more.
func (s *Search) try(threshold float64, changes ...change) {
	for i := range changes {
		if c := &changes[i]; c.division == s.Divisions[c.block] || !s.allows(c.block, &c.division) || i > 0 && c.block == changes[0].block {
			return
		}
	}
	var before [2]plot
	var loss float64
	var gained use.Set // what the blocks newly serve
	for i := range changes {
		c := &changes[i]
		before[i] = s.plots[c.block]
		loss += s.replace(c.block, s.plotOf(c.block, &c.division))
		gained |= s.plots[c.block].serves &^ before[i].serves
	}
	// Walks are the dear part, and only a new service can make up a loss.
	served := loss < threshold || gained&s.needed != 0
	for i := 0; i < len(changes) && served; i++ {
		loss += s.serve(changes[i].block, before[i].serves, s.plots[changes[i].block].serves)
	}
	const noise = 1e-6 // rounding must not pass for a gain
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
