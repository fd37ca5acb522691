package today

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/use"
)

// peerCount is how many like buildings an estimate rests on: enough to outvote an odd one, and few enough to be near.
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
			p.buildings = append(p.buildings, b)
			boxes = append(boxes, plane.Box{Min: b.centre, Max: b.centre})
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
	const (
		reachM = 500 // about a neighbourhood
		// Most buildings that say nothing are homes, so another use needs three votes to win.
		housingVotes = 2.5
	)
	zoneAt := s.zoning(ctx)
	housing := s.housing()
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
		b.UseEstimated = true
		if u, inZone := zoneAt(b.centre); inZone {
			b.Use = u
			b.isZoned = true
			return nil
		}
		var votes use.Values
		votes[housing] = housingVotes
		for _, p := range voters.of(b, reachM) {
			votes[p.Use]++
		}
		b.Use = use.Use(slices.Index(votes[:], slices.Max(votes[:])))
		return nil
	})
}

// estimateStoreys takes the middle of a building's peers that have its form.
func (s *surveyor) estimateStoreys(ctx context.Context, all []building) error {
	const (
		reachM       = 5000 // few buildings state their storeys, so the whole town may speak
		leastPeers   = 3    // fewer may be the landmarks, whose heights are the first to be mapped
		usualStoreys = 2    // those of a house
	)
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
		b.StoreysEstimated = true
		if b.form > house {
			b.Storeys = 1
			return nil
		}
		b.Storeys = usualStoreys
		if found := known[b.form].of(b, reachM); len(found) >= leastPeers {
			b.Storeys = math.Round(typicalStoreys(found))
		}
		if b.UseEstimated && !b.isAttached {
			b.Storeys = min(b.Storeys, mostLoneStoreys)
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
	const quarters = 4
	quarter := len(storeys) / quarters
	middle := storeys[quarter : len(storeys)-quarter]
	sum := 0.0
	for _, value := range middle {
		sum += value
	}
	return sum / float64(len(middle))
}
