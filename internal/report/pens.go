package report

import "math"

// pen is a line's width on the ground, and the least that it may have on paper.
type pen struct{ groundM, leastMM float64 }

// The widths on the ground are usual ones, and those on paper are a judgement of what still prints.
var (
	streetPen   = pen{6, 0.12}
	motorwayPen = pen{10, 0.3}
	railwayPen  = pen{1.5, 0.15}
	// These part the lots of a new layout, and its blocks.
	lotEdgePen   = pen{1, 0}
	streetGapPen = pen{6, 0.05}
	wallPen      = pen{0.3, 0.04}
)

// These widths are in units, whatever the scale.
const (
	// outlineWidth is a fine line that still prints.
	outlineWidth = 3
	// edgeWidth is half of that, which thickens a shape without blurring it.
	edgeWidth = 1.5
)

// width returns that of a pen in units.
func (v view) width(p pen) float64 {
	const tenths = 10
	return math.Round(tenths*max(p.groundM/v.unitM, p.leastMM*unitsPerMM)) / tenths
}

// solid is edged in its own colour, so that a house still shows on a map of a town.
func solid(colour string) path { return path{Fill: colour, Stroke: colour, Width: edgeWidth} }

func pale(colour string) path { return path{Fill: colour, IsPale: true} }

func outlined(colour string) path { return path{Fill: colour, Stroke: ink, Width: outlineWidth} }
