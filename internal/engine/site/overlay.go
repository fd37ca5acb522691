package site

import (
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/support/table"
)

// MaxOverlays is the most that a site may have.
const MaxOverlays = 32

// ObservedOverlay is the name by which rules know the observed layer.
const ObservedOverlay = "observed"

// Overlay is a named layer that a policy's rules can pick land from.
type Overlay struct {
	Name       string      `cbor:"1,keyasint"`
	Features   []Feature   `cbor:"2,keyasint"`
	Attributes table.Table `cbor:"3,keyasint"` // a row for each Source
}

// Feature is one of an overlay's shapes. It has at least one part.
type Feature struct {
	Points   []plane.Point   `cbor:"1,keyasint,omitempty"`
	Lines    []plane.Line    `cbor:"2,keyasint,omitempty"`
	Polygons []plane.Polygon `cbor:"3,keyasint,omitempty"` // valid
	Source   int32           `cbor:"4,keyasint"`
}
