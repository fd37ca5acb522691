// Package network turns the lines of a file into a graph of street segments, and records every
// repair that it makes on the way.
package network

import (
	"context"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/fault"
	"frontage/internal/support/table"
)

// The stated limits.
const (
	MaxSegments = 1_000_000
	MaxPoints   = 20_000_000
	MaxSnapM    = 50
	MaxUnlinks  = 100_000
)

// What to do with lines on one level that cross without a shared vertex.
const (
	CrossingsAuto = "auto"
	CrossingsJoin = "join"
	CrossingsKeep = "keep"
)

// Options say how to clean.
type Options struct {
	SnapM      float64 // how far a loose end reaches for another line
	Crossings  string
	Merge      bool          // false keeps the input's line ends as nodes
	AllStreets bool          // true keeps lines whatever their highway tag
	Unlinks    []plane.Point // crossings that are not junctions
}

// Defaults returns the options that suit most files.
func Defaults() Options { return Options{SnapM: 1, Crossings: CrossingsAuto, Merge: true} }

func (o Options) validate() error {
	if !(o.SnapM >= 0 && o.SnapM <= MaxSnapM) {
		return fault.At("/snap_m", "must be from 0 to %d metres, not %g", MaxSnapM, o.SnapM)
	}
	if len(o.Unlinks) > MaxUnlinks {
		return fault.New(fault.TooLarge, "there are more than the limit of 100,000 unlinks: give the lines a layer or bridge field instead")
	}
	if known := []string{CrossingsAuto, CrossingsJoin, CrossingsKeep}; !slices.Contains(known, o.Crossings) {
		return fault.At("/crossings", "%s", fault.Unknown("value", o.Crossings, known))
	}
	return nil
}

// Input is one part of one input feature. Source is the feature's row in its attributes.
type Input struct {
	Line   plane.Line
	Source int32
}

// Cleaned is a network, and the account of how it came from the input.
type Cleaned struct {
	Network site.Network
	// Ways and Squares are the land that streets take up, for deriving blocks.
	Ways     []site.Way
	Squares  []plane.Polygon
	Repairs  []site.Repair
	Warnings []string
}

// Clean makes a network from lines given in input order. attributes may be nil.
func Clean(ctx context.Context, lines []Input, attributes *table.Table, opts Options) (*Cleaned, error) {
	if err := opts.validate(); err != nil {
		return nil, err
	}
	g := newGraph(networkLayer, opts)
	tags := newTagReader(attributes)
	if err := g.load(ctx, lines, tags); err != nil {
		return nil, err
	}
	g.warnOfWidths(tags)
	squares, err := g.squares(ctx)
	if err != nil {
		return nil, err
	}
	if err := g.connect(ctx); err != nil {
		return nil, err
	}
	if len(g.edges) == 0 {
		g.recordDuplicates()
		return nil, g.nothingLeft()
	}
	if err := g.crossSquares(ctx, squares); err != nil {
		return nil, err
	}
	if err := g.keepOnlyLinks(ctx); err != nil {
		return nil, err
	}
	g.recordDuplicates()
	g.warnOfLevels()
	if err := g.separate(ctx); err != nil {
		return nil, err
	}
	g.dropIslands()
	network, err := g.segments(0)
	if err != nil {
		return nil, err
	}
	cleaned := &Cleaned{Network: network, Ways: g.ways(), Repairs: g.repairs, Warnings: g.warnings}
	for _, s := range squares {
		cleaned.Squares = append(cleaned.Squares, s.polygon)
	}
	return cleaned, ctx.Err()
}

// maxRounds bounds each repetition in connect. Real files settle in two or three.
const maxRounds = 5

// connect joins the lines that meet. One repair can call for another, as when a joined crossing
// leaves a stub, so it repeats until a second cleaning would find nothing to do.
func (g *graph) connect(ctx context.Context) error {
	g.dropDuplicates()
	if err := g.checkJunctionCount(); err != nil {
		return err
	}
	return g.untilSettled(func() error {
		err := g.untilSettled(func() error {
			if err := g.snapLooseEnds(ctx); err != nil {
				return err
			}
			return g.joinContacts(ctx)
		})
		if err != nil {
			return err
		}
		return g.joinCrossings(ctx)
	})
}

func (g *graph) untilSettled(step func() error) error {
	for range maxRounds {
		before := g.version
		if err := step(); err != nil || g.version == before {
			return err
		}
	}
	return nil
}
