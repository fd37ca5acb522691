// Package collect gathers what a format's reader finds into a dataset, within the limits that all formats share.
package collect

import (
	"context"
	"fmt"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo"
	"frontage/internal/geo/crs"
	"frontage/internal/support/fault"
	"frontage/internal/support/table"
)

// Limits on one layer. They leave room for a network of 1,000,000 segments, drawn once in each direction.
const (
	MaxFeatures        = 2_500_000
	MaxParts           = 5_000_000
	MaxVertices        = 20_000_000
	MaxFeatureVertices = 5_000_000
	MaxDepth           = 64       // of JSON, XML and geometry collections
	MaxValueBytes      = 16 << 20 // of one JSON value or CSV row
)

// The faults of passing a limit that a reader checks itself.
var (
	ErrFeatureVertices = fault.New(fault.TooLarge,
		"one feature has more than the limit of 5,000,000 vertices: split it into its parts, or simplify it")
	ErrDepth      = fault.New(fault.TooLarge, "the file is nested deeper than the limit of %d levels", MaxDepth)
	ErrValueBytes = fault.New(fault.TooLarge, "one value in the file is longer than the limit of 16 MB")
)

// Features are kept in chunks so that a layer past the limit is refused before any large copy is made.
const chunkFeatures = 4096

// Collector builds one dataset. A reader sets a feature's attributes, makes its parts, and then calls Add.
type Collector struct {
	Attributes table.Builder

	ctx                       context.Context
	chunks                    [][]geo.Feature
	chunk                     []geo.Feature
	features, parts, vertices int
	polygons                  int
	plan                      plan
	counting                  bool
	ids                       ids
	bad                       badRows
	crs                       string
	notes                     []string
}

// New returns an empty collector, which stops accepting features when ctx ends.
func New(ctx context.Context) *Collector {
	p, _ := ctx.Value(planKey{}).(plan)
	return &Collector{ctx: ctx, plan: p}
}

// Count returns the number of features so far, which is the index of the next.
func (c *Collector) Count() int { return c.features }

// Part is Keep for points in a buffer that the caller will use again.
func (c *Collector) Part(points []plane.Point) (plane.Line, error) {
	return c.Keep(slices.Clone(points))
}

// Keep returns a line, a ring or a group of points, once it is known to be finite and within the limits.
func (c *Collector) Keep(points []plane.Point) (plane.Line, error) {
	c.parts++
	c.vertices += len(points)
	switch {
	case c.parts > MaxParts:
		return nil, fault.New(fault.TooLarge,
			"the layer has more than the limit of 5,000,000 parts of geometry: clip it to the area that you study")
	case c.vertices > MaxVertices:
		return nil, fault.New(fault.TooLarge,
			"the layer has more than the limit of 20,000,000 vertices: clip it to the area that you study, or simplify it")
	}
	for _, p := range points {
		if !(math.Abs(p.X) <= math.MaxFloat64 && math.Abs(p.Y) <= math.MaxFloat64) {
			return nil, fault.New(fault.Unusable, "feature %d has a coordinate that is not a finite number: correct or remove it", c.features)
		}
	}
	return slices.Clip(points), nil
}

// Add ends a feature, and its row of attributes.
func (c *Collector) Add(feature geo.Feature) error {
	if c.features == MaxFeatures {
		return fault.New(fault.TooLarge, "the layer has more than the limit of 2,500,000 features: clip it to the area that you study")
	}
	c.polygons += len(feature.Polygons)
	if c.plan.polygons.Fault != nil && c.polygons > c.plan.polygons.Most {
		return c.plan.polygons.Fault
	}
	c.features++
	if c.features%chunkFeatures == 0 && c.ctx.Err() != nil {
		return c.ctx.Err()
	}
	if c.features == 1 && c.plan.features > 0 {
		c.chunk = make([]geo.Feature, 0, c.plan.features)
		c.Attributes.Reserve(c.plan.features)
	} else if len(c.chunk) >= chunkFeatures && len(c.chunk) == cap(c.chunk) {
		c.chunks = append(c.chunks, c.chunk)
		c.chunk = make([]geo.Feature, 0, chunkFeatures)
	}
	c.letGoIfLarge()
	if !c.counting {
		c.chunk = append(c.chunk, feature)
	}
	if c.features == c.plan.glance.Features {
		if err := c.plan.glance.Check(c.lines, c.Attributes.Names()); err != nil {
			return err
		}
	}
	return c.Attributes.EndRow()
}

// StateCRS records the coordinate system that the file states. A file may state it many times, but not two different ones.
func (c *Collector) StateCRS(name string) error {
	if c.crs == "" {
		c.crs = name
	}
	if name == "" || name == c.crs || spellOneCode(name, c.crs) {
		return nil
	}
	return fault.New(fault.Unusable, "the file mixes two coordinate systems, %s and %s: convert all of its features to one",
		fault.Quote(c.crs), fault.Quote(name))
}

func spellOneCode(a, b string) bool {
	codeA, isCodeA := crs.Code(a)
	codeB, isCodeB := crs.Code(b)
	return isCodeA && isCodeB && codeA == codeB
}

// Note records a sentence about what was assumed or left out, once.
func (c *Collector) Note(format string, args ...any) {
	const maxNotes = 20
	if len(c.notes) == maxNotes {
		return
	}
	if note := fmt.Sprintf(format, args...); !slices.Contains(c.notes, note) {
		c.notes = append(c.notes, note)
	}
}

// Dataset finishes the dataset.
func (c *Collector) Dataset() (*geo.Dataset, error) {
	if err := c.Attributes.Err(); err != nil {
		return nil, err
	}
	if err := c.checkBadRows(); err != nil {
		return nil, err
	}
	if c.counting {
		return nil, onlyCounted(c.features)
	}
	c.dropIdleIDs()
	features := c.chunk
	if len(c.chunks) > 0 {
		features = slices.Concat(append(c.chunks, c.chunk)...)
	}
	return &geo.Dataset{
		Features:   features,
		Attributes: c.Attributes.Table(),
		CRS:        c.crs,
		BadRows:    c.bad.why,
		Notes:      c.notes,
	}, nil
}
