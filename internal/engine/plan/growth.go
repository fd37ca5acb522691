package plan

import "frontage/internal/engine/geometry/plane"

// What becomes of a lot in a plan with growth. They are public.
const (
	Kept        = "kept"
	Infill      = "infill"
	Redeveloped = "redeveloped"
)

// Opportunity is the record of a candidate that growth considered.
type Opportunity struct {
	Kind              string          `cbor:"1,keyasint"`
	Block             int32           `cbor:"2,keyasint"`
	Polygons          []plane.Polygon `cbor:"3,keyasint"`
	AreaM2            float64         `cbor:"4,keyasint"`
	CapacityDwellings float64         `cbor:"5,keyasint"`
	Lot               int32           `cbor:"6,keyasint"` // NoLot unless it is chosen
	Reason            string          `cbor:"7,keyasint"`
	Demolished        []int32         `cbor:"8,keyasint,omitempty"` // the site's buildings that go if it is
	Constraints       []string        `cbor:"9,keyasint,omitempty"` // the names of the rules of areas that touch it
	ExcludedM2        float64         `cbor:"10,keyasint,omitempty"`
}

// NoLot marks an opportunity that is passed over.
const NoLot = -1

// Added is what a plan, or one of its phases, adds to the town. It is net of what is demolished.
type Added struct {
	Dwellings         float64 `json:"dwellings" cbor:"1,keyasint"`
	Jobs              float64 `json:"jobs" cbor:"2,keyasint"`
	CapacityDwellings float64 `json:"capacity_dwellings" cbor:"3,keyasint"` // of all candidates; for a phase, of its own
	DemolishedM2      float64 `json:"demolished_m2" cbor:"4,keyasint"`
	LandM2            float64 `json:"land_m2" cbor:"5,keyasint"`
	OpenLandM2        float64 `json:"open_land_m2" cbor:"6,keyasint"`
}

// GrowthSummary is a plan's growth in figures.
type GrowthSummary struct {
	Added              `cbor:"1,keyasint"`
	Phases             []Added `json:"phases" cbor:"2,keyasint"`
	CommittedDwellings float64 `json:"committed_dwellings" cbor:"3,keyasint"`
	Access             float64 `json:"access" cbor:"4,keyasint"` // the mean over the new dwellings, or over the jobs if there are none
	UnmappedShare      float64 `json:"unmapped_share" cbor:"5,keyasint"`
}

// KeepsTown reports whether the plan adds to today's town. Otherwise it clears all land that is not protected.
func (r *Result) KeepsTown() bool { return r.Summary.Growth != nil }

// FallsShort reports whether so many homes or jobs would round to fewer than were asked for.
func FallsShort(got, asked float64) bool {
	const rounding = 0.5
	return got < asked-rounding
}
