package ingest

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/geo"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
	"frontage/internal/support/table"
)

var errNoObserved = fault.At("/observed", "is required: send polygons with their land-use or zoning codes")

// Observed lays land use over a site that was made earlier, from an upload with the names of
// ObservedForm. A site's repairs never change, so the ones made here are told among the warnings.
func Observed(ctx context.Context, pool *parallel.Pool, place *geo.Place, upload Upload) (*site.Observed, []string, error) {
	r, err := parse(pool, ObservedForm(), upload, place)
	if err != nil {
		return nil, nil, err
	}
	if !r.has(observedLayer) {
		return nil, nil, errNoObserved
	}
	l, err := r.readBeside(ctx, observedLayer, place)
	if err != nil {
		return nil, nil, err
	}
	result, err := r.observe(ctx, place.Site, l)
	if err != nil {
		return nil, nil, err
	}
	r.warnOfRepairs(l)
	return result, r.warnings, nil
}

// observe lays a layer's uses over the blocks, and keeps its polygons for rules to pick from.
func (r *request) observe(ctx context.Context, s *site.Site, l *layer) (*site.Observed, error) {
	seen, err := r.overlay(ctx, s, l)
	if err != nil {
		return nil, err
	}
	kept, _, err := r.asOverlay(ctx, s, l, site.ObservedOverlay) // the repairs that bear on the blocks are told already
	if f, ok := fault.As(err); ok {
		r.warn("Rules cannot pick land from the observed layer, whose polygons were not kept: %s.", f.Detail)
		return seen, nil
	}
	seen.Layer = &kept
	return seen, err
}

// overlay adds its repairs to the layer's.
func (r *request) overlay(ctx context.Context, s *site.Site, l *layer) (*site.Observed, error) {
	if len(s.Blocks) == 0 {
		return nil, fault.At("/observed", "the site has no blocks to lay it over: upload the site with blocks, or with streets that enclose some")
	}
	if field := r.standardField(l); field >= 0 {
		return r.overlayStandard(ctx, s, l, field)
	}
	fields, err := r.codeFields(&l.attributes)
	if err != nil {
		return nil, err
	}
	var result *site.Observed
	for _, field := range fields {
		// A field with no known code is refused before any geometry is done, so trying each is cheap.
		zones := l.zones(field)
		found, repairs, err := observed.Overlay(ctx, r.pool, s.Blocks, zones, r.crosswalk)
		switch {
		case len(fields) > 1 && pointsAt(err, "crosswalk"):
			continue
		case err != nil:
			return nil, under(observedLayer, err)
		case result != nil:
			return nil, fieldNeeded(&l.attributes)
		case len(fields) > 1:
			r.warn("The observed codes were taken from the field %s, the only one that holds any known code.",
				fault.Quote(l.attributes.Fields[field].Name))
		}
		result = found
		l.repairs = append(l.repairs, repairs...)
	}
	if result == nil {
		return nil, fieldNeeded(&l.attributes)
	}
	r.warnOfUnmapped(result.Unmapped)
	return result, nil
}

// zones returns one for every feature, so that a zone's index is its feature's.
func (l *layer) zones(field int) []observed.Zone {
	zones := make([]observed.Zone, l.parts[len(l.parts)-1].source+1)
	for _, p := range l.parts {
		zone := &zones[p.source]
		zone.Polygons = append(zone.Polygons, p.paths)
		zone.Code = table.AsText(l.attributes.Value(int(p.source), field))
	}
	return zones
}

// codeFields returns the field that observed_field names or, without it, those that could be meant.
func (r *request) codeFields(attributes *table.Table) ([]int, error) {
	const mostToTry = 30
	names := attributes.Names()
	switch {
	case len(names) == 0:
		return nil, fault.At("/observed", "has no attributes, so no polygon has a land-use code. A Shapefile needs its .dbf")
	case r.observedField != "":
		field := fieldNamed(attributes, r.observedField)
		if field < 0 {
			return nil, fault.At("/observed_field", "%s", fault.Unknown("field", r.observedField, names))
		}
		return []int{field}, nil
	case len(names) > mostToTry:
		return nil, fieldNeeded(attributes)
	}
	fields := make([]int, len(names))
	for i := range fields {
		fields[i] = i
	}
	return fields, nil
}

func fieldNeeded(attributes *table.Table) error {
	return fault.At("/observed_field",
		"is needed, to say which field holds the land-use codes, with a crosswalk unless they are use names. The layer has: %s",
		someNames(attributes.Names(), 40))
}

func someNames(names []string, most int) string {
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, fault.Quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(quoted, ", ")
}

func (r *request) warnOfUnmapped(unmapped []site.Unmapped) {
	var codes []string
	area := 0.0
	for _, u := range unmapped {
		codes = append(codes, u.Code)
		area += u.AreaM2
	}
	if len(codes) > 0 {
		r.warn("Observed codes that the crosswalk does not map cover %.0f m² of the blocks: %s.", area, someNames(codes, 8))
	}
}

func (r *request) warnOfRepairs(l *layer) {
	counts := map[string]int{}
	for _, repair := range l.repairs {
		counts[repair.Kind]++
	}
	var kinds []string
	for _, kind := range slices.Sorted(maps.Keys(counts)) {
		kinds = append(kinds, fmt.Sprintf("%s (%d)", kind, counts[kind]))
	}
	if len(kinds) > 0 {
		r.warn("The %s layer needed repairs: %s.", l.name, strings.Join(kinds, ", "))
	}
}
