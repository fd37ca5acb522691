package study

import (
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

// shareSpace draws a sample's land or floor shares.
type shareSpace struct {
	mixes []Mix
	genes useGenes
	named []*dimension // by use
	rest  use.Values   // how the uses that are not named divide what is left: as in the base
}

func newShareSpace(s *Shares, uses use.Table, base *use.Values, genes useGenes) *shareSpace {
	space := &shareSpace{genes: genes, named: make([]*dimension, len(uses))}
	if s == nil {
		space.mixes = []Mix{Mix(*base)}
		return space
	}
	space.mixes = s.Mixes
	for _, u := range uses.All() {
		if values := s.Each[u]; values != nil {
			space.named[u] = new(values.dimension())
		} else {
			space.rest[u] = base[u]
		}
	}
	return space
}

// check makes sure that the shares can sum to 1, whichever values are picked from the lists.
func (s *shareSpace) check(pointer string, faults *fault.List) {
	if s.mixes != nil {
		return
	}
	least, most, lists := 0.0, 0.0, ""
	for _, d := range s.named {
		switch {
		case d == nil:
		case d.choices == nil:
			least += d.low
			most += d.high
		default:
			least += d.high
			most += d.low
			if d.varies() {
				lists = "with some of the listed values, "
			}
		}
	}
	if least > 1+shareTolerance {
		faults.Add(pointer, "the shares cannot sum to 1: %sthey come to at least %s; lower some", lists, number(least))
	} else if most < 1-shareTolerance && s.rest.Sum() == 0 {
		faults.Add(pointer, "the shares cannot sum to 1: %sthey come to at most %s; raise some, "+
			"or leave out a use that has a share in the base, to take the rest",
			lists, number(most))
	}
}

// decode keeps a value from a list exactly. It also keeps
// one from a range, if the uses that are not named can take what is left.
func (s *shareSpace) decode(g *genome) use.Values {
	if s.mixes != nil {
		return use.Values(pick(s.mixes, g[s.genes.list()]))
	}
	var shares, low, high use.Values
	for u, d := range s.named {
		if d == nil {
			continue
		}
		shares[u] = d.at(g[s.genes.of(use.Use(u))])
		low[u] = d.low
		high[u] = d.high
		if d.choices != nil {
			low[u], high[u] = shares[u], shares[u]
		}
	}
	left, rest := 1-shares.Sum(), s.rest.Sum()
	if left < 0 || rest == 0 {
		return use.Rescale(fitShares(shares, len(s.named), &low, &high))
	}
	for u, share := range s.rest[:len(s.named)] {
		shares[u] += float64(left * (share / rest))
	}
	return use.Rescale(shares)
}

// fitShares rescales the shares that can move, so that all sum to 1. Those that would then leave their
// bounds stop there, and the others make up the difference in proportion to the room that they have.
func fitShares(shares use.Values, count int, low, high *use.Values) use.Values {
	held, free := 0.0, 0.0
	for u, share := range shares[:count] {
		if low[u] == high[u] {
			held += share
		} else {
			free += share
		}
	}
	if free > 0 {
		for u, share := range shares[:count] {
			shares[u] = max(low[u], min(high[u], share/free*(1-held)))
		}
	}
	missing, bound := 1-shares.Sum(), high
	if missing < 0 {
		bound = low
	}
	if room := bound.Sum() - shares.Sum(); room != 0 {
		part := min(missing/room, 1)
		for u, share := range shares[:count] {
			shares[u] = max(low[u], min(high[u], share+float64(part*(bound[u]-share))))
		}
	}
	return shares
}
