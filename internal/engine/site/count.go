package site

import (
	"math"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/use"
)

// The gross floor areas of a home and of a resident, where nothing better is known. They are round figures, from no survey.
const (
	DwellingM2 = 90
	ResidentM2 = 40
	// DefaultResidentsPerDwelling follows from them.
	DefaultResidentsPerDwelling = float64(DwellingM2) / ResidentM2
)

// Count is the homes, the people and the jobs of some place. An estimate need not be whole.
type Count struct {
	Dwellings float64    `cbor:"1,keyasint"`
	Residents float64    `cbor:"2,keyasint"`
	Jobs      use.Values `cbor:"3,keyasint"`
}

// Add adds a fraction of another count. A negative fraction takes it off, down to 0.
func (c *Count) Add(other Count, fraction float64) {
	c.Dwellings = max(c.Dwellings+fraction*other.Dwellings, 0)
	c.Residents = max(c.Residents+fraction*other.Residents, 0)
	for u, jobs := range other.Jobs {
		c.Jobs[u] = max(c.Jobs[u]+fraction*jobs, 0)
	}
}

// Where a figure comes from. These are public.
const (
	FromCensus = "census"
	FromTotal  = "total"
	FromMap    = "map"
)

// Basis says where each of a site's figures comes from.
type Basis struct {
	Dwellings string `cbor:"1,keyasint"`
	Residents string `cbor:"2,keyasint"`
	Jobs      string `cbor:"3,keyasint"`
	// DwellingsFromResidents is set where only people were counted, and the homes follow at an assumed rate.
	DwellingsFromResidents bool `cbor:"4,keyasint,omitempty"`
	// These are the parts of a census's figures that lie where it has no count, and so are still the map's.
	UncountedDwellings float64 `cbor:"5,keyasint,omitempty"`
	UncountedJobs      float64 `cbor:"6,keyasint,omitempty"`
}

// Known is the counts that the user sent. It is kept so that a variant can change one of them, or the boundary.
type Known struct {
	Areas  []CensusArea `cbor:"1,keyasint,omitempty"`
	Totals Figures      `cbor:"2,keyasint"` // of the site's blocks
}

// CensusArea is one feature of a census.
type CensusArea struct {
	Polygons []plane.Polygon `cbor:"1,keyasint"` // valid, and at least one
	Figures  Figures         `cbor:"2,keyasint"`
	Source   int32           `cbor:"3,keyasint"`
}

// Figures is what was counted somewhere. Each is nil where it is not known.
type Figures struct {
	Dwellings *float64 `cbor:"1,keyasint,omitempty"`
	Residents *float64 `cbor:"2,keyasint,omitempty"`
	Jobs      *float64 `cbor:"3,keyasint,omitempty"`
}

// CountByFloor returns what some floor area holds at the default rates.
func CountByFloor(uses use.Table, floorM2 *use.Values) Count {
	housingM2 := floorM2.Over(uses.With(use.RoleHousing))
	count := Count{Dwellings: housingM2 / DwellingM2, Residents: housingM2 / ResidentM2}
	for u := range uses {
		if uses[u].JobM2 > 0 {
			count.Jobs[u] = floorM2[u] / uses[u].JobM2
		}
	}
	return count
}

// CountByFloor returns what a building's floor area holds at the default rates.
func (b *Building) CountByFloor(uses use.Table) Count {
	if b.Ancillary {
		return Count{}
	}
	var floorM2 use.Values
	floorM2[b.GroundUse] += b.GroundFloorM2
	floorM2[b.Use] += b.FloorAreaM2 - b.GroundFloorM2
	return CountByFloor(uses, &floorM2)
}

// Count returns a building's own figures. Its jobs are split between its uses as those of its floor area are.
func (b *Building) Count(uses use.Table) Count {
	count := Count{Dwellings: b.Dwellings, Residents: b.Residents}
	if b.Jobs == 0 {
		return count
	}
	weights := b.CountByFloor(uses).Jobs
	total := weights.Sum()
	if total == 0 {
		count.Jobs[b.Use] = b.Jobs
		return count
	}
	for u, weight := range weights {
		count.Jobs[u] = b.Jobs * (weight / total)
	}
	return count
}

// CountIn returns what a building holds. On a site with no Basis, that is its floor area over the rates.
func (s *Site) CountIn(building int) Count {
	if s.Basis == nil {
		return s.Buildings[building].CountByFloor(s.Uses())
	}
	return s.Buildings[building].Count(s.Uses())
}

// CountOn is CountIn for a block.
func (s *Site) CountOn(block int) Count {
	b := &s.Blocks[block]
	if s.Basis == nil && b.Built != nil {
		return CountByFloor(s.Uses(), &b.Built.FloorM2)
	}
	return b.Count
}

// Count returns what all the blocks hold.
func (s *Site) Count() (total Count) {
	for block := range s.Blocks {
		total.Add(s.CountOn(block), 1)
	}
	return total
}

// IsCounted reports whether the site has anything to say of today's homes: buildings, or counts that were sent.
func (s *Site) IsCounted() bool { return len(s.Buildings) > 0 || s.Known != nil }

// ResidentsPerDwelling returns what follows from the site's counts, or else the default. It passes over every block.
func (s *Site) ResidentsPerDwelling() float64 {
	if s.Basis == nil || s.Basis.Residents == FromMap {
		return DefaultResidentsPerDwelling
	}
	total := s.Count()
	if total.Dwellings == 0 || total.Residents == 0 {
		return DefaultResidentsPerDwelling
	}
	return total.Residents / total.Dwellings
}

// FloorPerResidentM2 returns the floor area at which a new home of the usual size has as many people as today's have.
func (s *Site) FloorPerResidentM2() float64 {
	const leastM2, mostM2 = 1, 10_000 // as a policy may state
	return min(max(math.Round(100*DwellingM2/s.ResidentsPerDwelling())/100, leastM2), mostM2)
}
