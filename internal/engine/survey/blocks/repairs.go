package blocks

import (
	"errors"
	"fmt"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
)

// The kinds of repair, besides those of overlay.MakeValid.
const (
	kindOverlap         = "block_overlap"
	kindCovered         = "covered_block"
	kindSlivers         = "sliver_overlaps"
	kindExcluded        = "excluded_area"
	kindOutsideBoundary = "outside_boundary"
	kindSmall           = "small_block"
	kindNarrow          = "narrow_block"
	kindLarge           = "large_block"
	kindIsland          = "traffic_island"
	kindLandlocked      = "landlocked_block"
)

const (
	layerBlocks     = "blocks"
	layerBoundary   = "boundary"
	layerExclusions = "exclusions"
)

// note records a repair inside the given polygon.
func (o *outcome) note(kind string, where plane.Polygon, format string, args ...any) {
	o.repairs = append(o.repairs, site.Repair{
		Kind: kind, Layer: layerBlocks, Source: o.source, At: InteriorPoint(where), Detail: fmt.Sprintf(format, args...),
	})
}

// survive turns a polygon that is too tangled to work on into a repair, and passes other errors on.
func (o *outcome) survive(polygon plane.Polygon, err error) error {
	if !errors.Is(err, overlay.ErrTangled) {
		return err
	}
	o.note(overlay.KindTangledPolygon, polygon, "Dropped a block of %s: %v.", area(polygon.Area()), err)
	return nil
}

func (b *builder) warn(format string, args ...any) {
	b.warnings = append(b.warnings, fmt.Sprintf(format, args...))
}

func area(m2 float64) string {
	const leastWholeM2 = 10 // so that every area has two digits
	if m2 < leastWholeM2 {
		return fmt.Sprintf("%.2g m²", m2)
	}
	return fmt.Sprintf("%.0f m²", m2)
}
