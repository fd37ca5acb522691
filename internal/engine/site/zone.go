package site

import "frontage/internal/engine/geometry/plane"

// ZoneKind is what a piece of land is, as far as that bears on building there. The numbers are stored.
type ZoneKind uint8

// The kinds of zone.
const (
	Grounds      ZoneKind = iota // of a school, a hospital, a church or the like, or a garden: never taken
	Industry                     // working land that homes keep away from
	Premises                     // other working land: shops, offices and farmyards
	Homes                        // a residential zone
	Grass                        // and scrub
	Brownfield                   // and land that is set aside for building
	Construction                 // a building site
	CarPark
	Garages
)

// Zone is a valid polygon of today's map.
type Zone struct {
	Kind    ZoneKind      `cbor:"1,keyasint"`
	Polygon plane.Polygon `cbor:"2,keyasint"`
	// These are the map's name or tag that says that the land is spare, or in use. Sites before format 3 have neither.
	SpareAs string `cbor:"3,keyasint,omitempty"`
	UsedAs  string `cbor:"4,keyasint,omitempty"`
	Name    string `cbor:"5,keyasint,omitempty"`
}

// IsWorking reports whether firms have the land.
func (k ZoneKind) IsWorking() bool { return k == Industry || k == Premises }
