package site

import (
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/use"
)

// The most that a site may have. A building's parts count as buildings.
const (
	MaxBuildings = 500_000
	MaxPlaces    = 500_000
)

// NoBlock marks a building that stands on none of the site's blocks.
const NoBlock = -1

// Building is one that stands today.
type Building struct {
	Polygons    []plane.Polygon `cbor:"1,keyasint"` // valid, and at least one
	Block       int32           `cbor:"2,keyasint"` // the one that holds most of it, or NoBlock
	Use         use.Use         `cbor:"3,keyasint"`
	GroundUse   use.Use         `cbor:"4,keyasint"` // differs from Use where there are shops under flats
	FootprintM2 float64         `cbor:"5,keyasint"`
	Storeys     float64         `cbor:"6,keyasint"` // 0 for a bare roof; a mean where parts differ
	HeightM     float64         `cbor:"7,keyasint"`
	FloorAreaM2 float64         `cbor:"8,keyasint"`
	Source      int32           `cbor:"9,keyasint"`

	StoreysEstimated bool `cbor:"10,keyasint,omitempty"` // and so its floor area
	UseEstimated     bool `cbor:"11,keyasint,omitempty"`
	// Ancillary is a garage, a shed or a bare roof: nobody lives or works in it.
	Ancillary bool `cbor:"12,keyasint,omitempty"`
	// Lasting is a school, a hospital, a place of worship, another public building or a listed one.
	Lasting       bool    `cbor:"13,keyasint,omitempty"`
	GroundFloorM2 float64 `cbor:"14,keyasint,omitempty"` // what GroundUse has, if it is not Use

	// Dwellings is its homes. An estimate need not be whole.
	Dwellings float64 `cbor:"15,keyasint,omitempty"`
	// DwellingsStated is set where the map or the layer gave the count.
	DwellingsStated bool `cbor:"16,keyasint,omitempty"`

	Residents float64 `cbor:"17,keyasint,omitempty"`
	Jobs      float64 `cbor:"18,keyasint,omitempty"` // of both its uses
	// MapDwellings is Dwellings before any count scaled it.
	MapDwellings float64 `cbor:"19,keyasint,omitempty"`

	// Business is the name or the tag of what works in it, where the map has one.
	Business string `cbor:"20,keyasint,omitempty"`

	Planned bool `cbor:"-"` // only in the town after a plan
}

// Built is what stands on one block today. A building on several blocks is shared by its footprint.
type Built struct {
	FloorM2     use.Values `cbor:"1,keyasint"` // lived or worked in, by use
	AncillaryM2 float64    `cbor:"2,keyasint"` // the rest of the floor area
	EstimatedM2 float64    `cbor:"3,keyasint"` // the part of both whose storeys were estimated
	FootprintM2 float64    `cbor:"4,keyasint"` // on the block itself, so never more than its area
	HeightM     float64    `cbor:"5,keyasint"` // of the tallest
}

// FloorAreaM2 returns all the floor area. b may be nil.
func (b *Built) FloorAreaM2() float64 {
	if b == nil {
		return 0
	}
	return b.FloorM2.Sum() + b.AncillaryM2
}

// The kinds of Place. They are public.
const (
	Shop    = "shop"
	Food    = "food"
	School  = "school"
	Health  = "health"
	Park    = "park" // playing fields too
	Stop    = "stop"
	Station = "station"
)

// PlaceKinds lists the kinds of Place.
func PlaceKinds() []string { return []string{Shop, Food, School, Health, Park, Stop, Station} }

// Place is somewhere that people walk to, on the site's blocks or beyond them.
type Place struct {
	Kind string      `cbor:"1,keyasint"`
	Name string      `cbor:"2,keyasint,omitempty"`
	At   plane.Point `cbor:"3,keyasint"`
	// Outline is the ring around a park or a school's grounds, which is reached at its edge; or nil.
	Outline plane.Line `cbor:"4,keyasint,omitempty"`
}

// Scenery is a line or a polygon that maps show under a plan. It is the site's context layer.
type Scenery struct {
	// Kind is water, railway, motorway, square, brownfield, construction, car_park, or the Reason of protected land.
	Kind    string        `cbor:"1,keyasint"`
	Name    string        `cbor:"2,keyasint,omitempty"`
	Line    plane.Line    `cbor:"3,keyasint,omitempty"`
	Polygon plane.Polygon `cbor:"4,keyasint,omitempty"` // valid; nil for a line
	IsSent  bool          `cbor:"5,keyasint,omitempty"` // the user protects it, so no site of theirs outranks it
}

// IsProtected is false of lines, of water, and of the developed land that is only drawn.
func (s *Scenery) IsProtected() bool {
	return s.Polygon != nil && !slices.Contains([]string{"water", "brownfield", "construction", "car_park"}, s.Kind)
}

// Square is the Reason of a square. It is part of the street, so it is kept even where other land is not.
const Square = "square"

// Protection is why some land is not built on, and the use that it keeps.
type Protection struct {
	// Reason is public: park, playing_field, allotments, cemetery, wood, rail or protected;
	// and for open land farmland, wetland, nature_reserve, golf_course or square.
	Reason string  `cbor:"1,keyasint"`
	Use    use.Use `cbor:"2,keyasint"`
	// Open land counts toward no share, and is outside the mean FAR.
	Open bool   `cbor:"3,keyasint,omitempty"`
	Rule string `cbor:"4,keyasint,omitempty"` // the name of the rule that excludes it, in a plan
}

// FixedLot is the protected part of a block that was given, and so could not be divided.
type FixedLot struct {
	Protection Protection      `cbor:"1,keyasint"`
	Polygons   []plane.Polygon `cbor:"2,keyasint"`
	AreaM2     float64         `cbor:"3,keyasint"`
}
