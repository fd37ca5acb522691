package site

import (
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/use"
)

// MaxListings is the most rows that a register may have.
const MaxListings = 20_000

// The planning statuses of a listing, from the surest down. They are public.
const (
	UnderConstruction = "under_construction"
	Permitted         = "permitted"
	Allocated         = "allocated"
	Proposed          = "proposed"
	Rejected          = "rejected"
)

// Statuses lists the planning statuses, from the surest down.
func Statuses() []string {
	return []string{UnderConstruction, Permitted, Allocated, Proposed, Rejected}
}

// Listing is one row of the planner's own register of sites.
type Listing struct {
	Ref    string `cbor:"1,keyasint"`
	Name   string `cbor:"2,keyasint,omitempty"`
	Status string `cbor:"3,keyasint"`

	// These are nil or 0 where the row does not state them. Homes and jobs are net of what the site loses.
	Dwellings *float64 `cbor:"4,keyasint,omitempty"`
	Jobs      *float64 `cbor:"5,keyasint,omitempty"`
	Use       *use.Use `cbor:"6,keyasint,omitempty"`
	StartYear int      `cbor:"7,keyasint,omitempty"`
	PerYear   float64  `cbor:"8,keyasint,omitempty"`

	// Polygons are valid, and do not overlap. A point has a circle of its area. A row with no usable position has none.
	Polygons []plane.Polygon `cbor:"9,keyasint,omitempty"`
	IsPoint  bool            `cbor:"10,keyasint,omitempty"`
	AreaM2   float64         `cbor:"11,keyasint"` // of its outline, or else as stated; 0 if that is not known
	// Notes are whole sentences on what could not be read or had to be assumed. Each plan's reason for the row repeats them.
	Notes  []string `cbor:"12,keyasint,omitempty"`
	Source int32    `cbor:"13,keyasint"`
}

// IsCommitment reports whether the row will be built whatever the plan.
func (l *Listing) IsCommitment() bool {
	return l.Status == UnderConstruction || l.Status == Permitted || l.Status == Allocated
}
