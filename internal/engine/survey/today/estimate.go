package today

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/use"
)

// peerCount is how many like buildings an estimate rests on.
const peerCount = 8

// peers is some buildings, for finding those most like another: near it, and of its size.
type peers struct {
	buildings []*building
	index     *plane.Index
}

func newPeers(all []building, pass func(*building) bool) peers {
	var p peers
	var boxes []plane.Box
	for i := range all {
		if b := &all[i]; pass(b) {
			p.buildings, boxes = append(p.buildings, b), append(boxes, plane.Box{Min: b.centre, Max: b.centre})
		}
	}
	p.index = plane.NewIndex(boxes)
	return p
}

type peer struct {
	*building
	unlike float64
}

// of returns the buildings most like b, the best first. One of twice or half its footprint counts
// as twice as far away, or more.
func (p peers) of(b *building, reachM float64) []peer {
	const nextDoorM = 100 // nearer than this tells little more
	best := make([]peer, 0, peerCount+1)
	p.index.Nearest(b.centre, reachM, func(i int32) float64 {
		other := p.buildings[i]
		ratio := max(b.FootprintM2/other.FootprintM2, other.FootprintM2/b.FootprintM2)
		if unlike := (b.centre.Distance(other.centre)+nextDoorM)*ratio*ratio - nextDoorM; unlike <= reachM {
			at := len(best)
			for at > 0 && best[at-1].unlike > unlike {
				at--
			}
			best = slices.Insert(best, at, peer{other, unlike})[:min(len(best)+1, peerCount)]
		}
		// The last of a full list bounds the search.
		if len(best) < peerCount {
			return math.Inf(1)
		}
		return best[peerCount-1].unlike
	})
	return best
}

// estimateUses goes by a building's zone, then by its peers, and takes any other for a home.
func (s *surveyor) estimateUses(ctx context.Context, all []building) error {
	const reachM, leastVotes = 500, 3
	zoneAt, housing := s.zoning(ctx), s.uses.For(use.RoleHousing)
	// A school or a church says nothing of its neighbours.
	voters := newPeers(all, func(b *building) bool {
		role := s.role(b.Use)
		isPublic := role == use.RoleSchool || role == use.RoleCivic || role == use.RoleTransport
		return b.hasUse && (b.form != hall && b.form < ancillary && !isPublic || role == use.RoleIndustry)
	})
	return s.pool.EachSmall(ctx, len(all), func(_, i int) error {
		b := &all[i]
		if b.hasUse {
			return nil
		}
		var inZone bool
		b.UseEstimated = true
		if b.Use, inZone = zoneAt(b.centre); !inZone {
			var votes use.Values
			votes[housing] = leastVotes - 0.5
			for _, p := range voters.of(b, reachM) {
				votes[p.Use]++
			}
			b.Use = use.Use(slices.Index(votes[:], slices.Max(votes[:])))
		}
		return nil
	})
}

// estimateStoreys takes the middle of a building's peers that have its form.
func (s *surveyor) estimateStoreys(ctx context.Context, all []building) error {
	const reachM, leastPeers = 5000, 3
	for i := range all {
		if b := &all[i]; b.form == anyForm && s.role(b.Use) == use.RoleIndustry && !b.hasStoreys {
			b.form = hall
		}
	}
	known := [...]peers{
		anyForm: newPeers(all, func(b *building) bool { return b.hasStoreys && b.form <= house }),
		house:   newPeers(all, func(b *building) bool { return b.hasStoreys && b.form == house }),
	}
	return s.pool.EachSmall(ctx, len(all), func(_, i int) error {
		b := &all[i]
		if b.hasStoreys {
			return nil
		}
		if b.Storeys, b.StoreysEstimated = 1, true; b.form > house {
			return nil
		}
		b.Storeys = 2
		if found := known[b.form].of(b, reachM); len(found) >= leastPeers {
			b.Storeys = math.Round(typicalStoreys(found))
		}
		return nil
	})
}

// typicalStoreys is the mean of the middle half, which one tower does not move.
func typicalStoreys(peers []peer) float64 {
	storeys := make([]float64, len(peers))
	for i, p := range peers {
		storeys[i] = p.Storeys
	}
	slices.Sort(storeys)
	middle, sum := storeys[len(storeys)/4:len(storeys)-len(storeys)/4], 0.0
	for _, value := range middle {
		sum += value
	}
	return sum / float64(len(middle))
}
