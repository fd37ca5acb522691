package today

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/fault"
)

// Homes are counted building by building, by the first rule that fits:
//
//  1. A stated count is believed.
//  2. An outbuilding holds none, and neither does a building that alone has no address.
//  3. A house is one home, or as many as its addresses.
//  4. Anything else has a home for each site.DwellingM2 of its housing floor area.
//     A large building that only might be housing counts in part.
//
// The figures are judgements, which docs/validation.md holds against censuses.
const (
	shedM2        = 20  // a smaller footprint with no use is a shed or a kiosk, even with an address
	leastHomeM2   = 35  // a smaller footprint that says nothing of itself is a garage or a shed
	mostGarageM2  = 70  // and so is one up to this, if it lacks the address that its neighbours have
	mostHouseM2   = 300 // a larger footprint is more than one household's
	mostInRowM2   = 150 // and so is this, in a terrace
	lowStoreys    = 2.5 // two and an attic, above which a building in a row is flats
	doubtfulShare = 0.3 // most large buildings that say nothing, outside any residential zone, are places of work
	// mostLoneStoreys caps a guess. Tall buildings are the first to be tagged, so a lone one that says nothing is seldom tall.
	mostLoneStoreys = 4
)

// saysNothing is true of a building whose outline is all that is known, but for a low height.
func (b *building) saysNothing() bool {
	return !b.hasUse && b.form == anyForm && b.addresses == 0 && b.FloorAreaM2 == 0 && b.GroundFloorM2 == 0 && b.Storeys <= lowStoreys
}

// findOutbuildings marks the buildings that were taken for housing only because they say nothing, and hold no homes.
func (s *surveyor) findOutbuildings(ctx context.Context, all []building) error {
	for i := range all {
		b := &all[i]
		isSmall := b.saysNothing() && b.FootprintM2 < leastHomeM2 || !b.hasUse && b.form == anyForm && b.FootprintM2 < shedM2
		if isSmall && b.Storeys <= 1 {
			b.form = ancillary
			b.isHomeless = s.isHousing(b.Use)
		}
	}
	homes := newPeers(all, func(b *building) bool { return s.isHousing(b.Use) && b.form < ancillary })
	addressed := newPeers(all, func(b *building) bool { return s.isHousing(b.Use) && b.form < ancillary && b.addresses > 0 })
	err := s.pool.EachSmall(ctx, len(homes.buildings), func(_, i int) error {
		b := homes.buildings[i]
		b.isHomeless = b.saysNothing() && haveAddresses(homes, addressed, b)
		return nil
	})
	count := 0
	for i := range all {
		b := &all[i]
		if !b.isHomeless {
			continue
		}
		count++
		if b.FootprintM2 < mostGarageM2 && b.Storeys <= 1 {
			b.form = ancillary
		}
	}
	if count > 0 {
		s.warn("No homes were counted in %s with no stated use: those under %d m², and those with no address among homes that have one.",
			fault.Count(count, "building"), leastHomeM2)
	}
	return err
}

// haveAddresses reports whether half of the homes nearest to b have addresses.
// That is so if the last of a half with addresses has no more than the whole number within its distance.
func haveAddresses(homes, addressed peers, b *building) bool {
	const (
		nearest = 30  // about a street
		reachM  = 250 // past which mapping may be another hand's
	)
	var distances []float64
	addressed.index.Nearest(b.centre, reachM, func(i int32) float64 {
		if distance := b.centre.Distance(addressed.buildings[i].centre); distance <= reachM {
			at, _ := slices.BinarySearch(distances, distance)
			distances = slices.Insert(distances, at, distance)[:min(len(distances)+1, nearest/2)]
		}
		if len(distances) < nearest/2 {
			return math.Inf(1)
		}
		return distances[nearest/2-1]
	})
	if len(distances) < nearest/2 {
		return false
	}
	radiusM := distances[nearest/2-1]
	within := 0
	for _, i := range homes.index.Search(plane.Box{Min: b.centre, Max: b.centre}.Grow(radiusM), nil) {
		if other := homes.buildings[i]; other != b && b.centre.Distance(other.centre) <= radiusM {
			within++
		}
	}
	return within <= nearest
}

// countHomes gives a finished building its dwellings.
func (s *surveyor) countHomes(b *building) {
	if b.DwellingsStated || b.Ancillary || b.isHomeless {
		return
	}
	homesM2 := 0.0
	if s.isHousing(b.Use) {
		homesM2 += b.FloorAreaM2 - b.GroundFloorM2
	}
	if s.isHousing(b.GroundUse) {
		homesM2 += b.GroundFloorM2
	}
	b.Dwellings = homesM2 / site.DwellingM2
	switch {
	case homesM2 == 0:
	case b.isHouse():
		// A corner house has an address on each street, so the floor area bounds the count.
		b.Dwellings = max(1, min(float64(b.addresses), math.Floor(homesM2/leastHomeM2)))
	case b.UseEstimated && !b.isZoned && b.FootprintM2 >= mostHouseM2:
		b.Dwellings *= doubtfulShare
	}
}

// isHouse is true of a building of homes that is one household's, or a few side by side with their own addresses.
func (b *building) isHouse() bool {
	switch {
	case b.FootprintM2 >= mostHouseM2 || b.Storeys > mostHouseStoreys || b.calls(flatWords):
		return false
	case b.calls(rowWords) && b.addresses <= 1: // a whole row may be drawn as one
		return b.FootprintM2 < mostInRowM2
	}
	return b.form != anyForm || b.Storeys <= lowStoreys || b.StoreysEstimated && !b.isAttached
}

var (
	flatWords = []string{"apartments", "apartment", "flats", "multi_family", "multifamily", "dormitory"}
	rowWords  = []string{"terrace"}
)

func (b *building) calls(words []string) bool { return slices.Contains(words, b.word) }
