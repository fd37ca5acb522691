package site

import "frontage/internal/engine/geometry/plane"

// WayKind is how a way parts the land beside it.
type WayKind uint8

// The kinds of way.
const (
	Street   WayKind = iota // bounds blocks, and buildings face it
	Path                    // a footpath, track or service way: parts only a block that is too large
	Motorway                // bounds blocks, and nothing faces it
	Railway                 // likewise
)

// Way is a line that takes up land: on the ground or above it, whether or not it carries routes.
// Blocks are derived from ways, which are not stored. They may cross without a shared vertex.
type Way struct {
	Line   plane.Line
	Kind   WayKind
	WidthM float64 // from its width or lanes; 0 if unknown

	OneWay     bool
	Roundabout bool
	Link       bool   // a slip road
	Name       string // empty if unknown
}
