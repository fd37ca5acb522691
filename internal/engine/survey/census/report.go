package census

import (
	"fmt"
	"math"
	"slices"

	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/support/fault"
)

// The kinds of repair made here. They are public.
const (
	kindMissing  = "count_missing"
	kindOverlap  = "count_overlap"
	kindPartial  = "count_partial"
	kindMismatch = "count_mismatch"
)

// leastGap is the difference below which a ratio means nothing, as between 1 home and 3. It is a judgement.
const leastGap = 10

func disagree(a, b float64) bool { return differ(a, b) && math.Abs(a-b) >= leastGap }

// tally is how one figure of a census fell on the site's blocks.
type tally struct {
	areas              int
	mapped             float64 // the map's figure for the land that was counted
	counted, uncounted float64
	unmapped           float64 // the part of counted that no building holds

	missing                        []int // areas
	overlapped, partial, different []finding
}

// finding is an area, with the count that it gave the map.
type finding struct {
	*part
	taken float64
}

func (t *tally) add(p *part, share float64) {
	t.areas++
	found := finding{p, share * p.count}
	if p.overlapped {
		t.overlapped = append(t.overlapped, found)
	}
	if share < 1 {
		t.partial = append(t.partial, found)
	}
	if disagree(found.taken, p.mapped) {
		t.different = append(t.different, found)
	}
}

// Every warning starts with "The counts", by which a variant knows those that counting again replaces.
func (c *counter) warn(format string, args ...any) {
	c.Warnings = append(c.Warnings, fmt.Sprintf(format, args...))
}

func (c *counter) note(kind string, area int, format string, args ...any) {
	a := &c.site.Known.Areas[area]
	c.Repairs = append(c.Repairs, site.Repair{
		Kind: kind, Layer: Layer, Source: a.Source, At: blocks.InteriorPoint(a.Polygons[0]), Detail: fmt.Sprintf(format, args...),
	})
}

func (c *counter) report(f figure, t *tally, hasTotal bool) {
	for _, area := range t.missing {
		c.note(kindMissing, area, "An area has no usable count of %s, so they are estimated there.", f)
	}
	if len(t.missing) > 0 {
		c.warn("The counts of %s are suppressed or missing in %s of the census, which keep their estimates.",
			f, fault.Count(len(t.missing), "area"))
	}
	if t.areas == 0 || f == residents {
		return // residents start from the homes, so the rest has been said of those
	}
	c.reportAreas(f, t)
	if t.unmapped >= 1 {
		c.warn("The counts hold %.0f %s that no mapped building does. They are spread over the likeliest land of their areas, "+
			"so the blocks have them and the buildings do not.", t.unmapped, f)
	}
	if t.uncounted >= 1 && !hasTotal {
		c.warn("The counts do not cover the whole site: %.0f of its %.0f %s are estimated from the map.", t.uncounted, t.counted+t.uncounted, f)
	}
}

func (c *counter) reportAreas(f figure, t *tally) {
	for _, found := range t.overlapped {
		c.note(kindOverlap, found.area, "An area overlaps smaller or earlier ones, which leave it %.0f %s.", found.count, f)
	}
	if len(t.overlapped) > 0 {
		c.warn("The counts of %s overlap or repeat in %s of the census. Land goes to the smallest area, or the first of equals, "+
			"and is counted once. If rows are parts of one area's count, sum them first.", f, fault.Count(len(t.overlapped), "area"))
	}
	for _, found := range t.partial {
		c.note(kindPartial, found.area, "An area runs on past the map, and gave it %.0f of its %.0f %s.", found.taken, found.count, f)
	}
	if len(t.partial) > 0 {
		c.warn("The counts of %s run on past the map in %s of the census, so only an estimated share of each was taken.",
			f, fault.Count(len(t.partial), "area"))
	}
	for _, found := range t.different {
		c.note(kindMismatch, found.area, "The census gives %.0f %s here, and the map suggests %.0f.", found.taken, f, found.mapped)
	}
	if len(t.different) > 0 {
		c.warn("The counts of %s differ from the map more than twofold in %d of %s, which the repairs layer shows. "+
			"In all, the census gives %.0f where the map suggests %.0f. The census was followed.",
			f, len(t.different), fault.Count(t.areas, "area"), t.counted, t.mapped)
	}
}

func (c *counter) reportTotal(f figure, total float64, t *tally) {
	before := t.counted + t.uncounted
	switch {
	case t.areas > 0 && math.Abs(total-before) >= 1:
		c.warn("The counts disagree: the known total is %.0f %s, and the census gives the site's blocks %.0f. "+
			"Every area was scaled to meet the total.", total, f, before)
	case t.areas == 0 && disagree(total, before):
		c.warn("The counts differ from the map more than twofold: the known total is %.0f %s, and the map suggests %.0f. "+
			"The total was followed. Check that it is of the site's blocks, and no wider area.", total, f, before)
	}
}

// IsOfCount reports whether a repair was made by Count, which makes them again each time.
func IsOfCount(repair site.Repair) bool {
	return slices.Contains([]string{kindMissing, kindOverlap, kindPartial, kindMismatch}, repair.Kind)
}
