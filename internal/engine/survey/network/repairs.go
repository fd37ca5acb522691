package network

import (
	"fmt"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/fault"
)

// The layers that repairs are recorded under.
const (
	networkLayer = "network"
	addLayer     = "add"
	unlinksLayer = "unlinks"
)

// The kinds of repair.
const (
	RepeatedPointsDropped = "repeated_points_dropped"
	EmptyLineDropped      = "empty_line_dropped"
	NonStreetDropped      = "non_street_dropped"
	EndSnapped            = "end_snapped"
	OvershootTrimmed      = "overshoot_trimmed"
	VertexJoined          = "vertex_joined"
	LevelsKeptApart       = "levels_kept_apart"
	CrossingJoined        = "crossing_joined"
	DuplicateDropped      = "duplicate_dropped"
	OverlapDropped        = "overlap_dropped"
	LinesMerged           = "lines_merged"
	IslandDropped         = "island_dropped"
	OnlyLinkKept          = "only_link_kept"
	SquareCrossed         = "square_crossed"
	Unlinked              = "unlinked"
	UnlinkUnused          = "unlink_unused"
	SegmentRemoved        = "segment_removed"
)

func (g *graph) record(kind string, of line, at plane.Point, detail string) {
	layer := g.layer
	if of.fixed {
		layer = networkLayer
	}
	g.repairs = append(g.repairs, site.Repair{Kind: kind, Layer: layer, Source: of.source, Detail: detail, At: at})
}

func (g *graph) warn(format string, args ...any) {
	g.warnings = append(g.warnings, fmt.Sprintf(format, args...))
}

// nothingLeft explains a graph without edges.
func (g *graph) nothingLeft() error {
	for _, repair := range g.repairs {
		if repair.Kind == NonStreetDropped {
			return fault.New(fault.Unusable, "no street is left: by their highway tags, none of the network's lines is one that "+
				"people walk along (feature %d is %s); send streets=all to keep them", repair.Source, repair.Detail)
		}
	}
	if len(g.repairs) == 0 {
		return fault.New(fault.Unusable, "the network has no lines: send the streets as LineString or MultiLineString features")
	}
	return fault.New(fault.Unusable, "none of the network's lines has any length: check that its coordinates are in the "+
		"units of its crs (degrees read as metres make every line tiny), and that snap_m (%g) is shorter than its streets", g.opts.SnapM)
}
