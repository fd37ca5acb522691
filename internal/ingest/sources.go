package ingest

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/engine/survey/today"
	"frontage/internal/support/table"
)

// The well-known sources of maps are told by their fields. They have credits, and classes of land use that need no crosswalk.

const (
	osmCredit      = "© OpenStreetMap contributors"
	overtureCredit = "Overture Maps Foundation"
)

func hasAnyField(attributes *table.Table, names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return fieldNamed(attributes, name) >= 0 })
}

// hasOSMFields knows the exports of GDAL, Geofabrik, OSMnx and Overpass Turbo.
func hasOSMFields(attributes *table.Table) bool {
	return hasAnyField(attributes, "osm_id", "osm_way_id", "osmid", "@id", "other_tags")
}

// isOverturePlaces allows for fields that were flattened, or cut by a Shapefile.
func isOverturePlaces(attributes *table.Table) bool {
	return hasAnyField(attributes, "basic_category", "basic_cate", "categories.primary", "taxonomy.primary") ||
		hasAnyField(attributes, "categories", "taxonomy") && hasAnyField(attributes, "names", "sources", "confidence")
}

// isOvertureMap knows Overture's buildings, land and streets, which all draw on OpenStreetMap.
func isOvertureMap(attributes *table.Table) bool {
	return !isOverturePlaces(attributes) && (hasAnyField(attributes, "has_parts", "is_underground", "is_undergr") ||
		hasAnyField(attributes, "sources") && hasAnyField(attributes, "version", "subtype", "class", "theme"))
}

func attribution(layers map[string]*layer) string {
	var isOSM, isOverture bool
	for _, l := range layers {
		isOSM = isOSM || l.isOSM || isOvertureMap(&l.attributes)
		isOverture = isOverture || isOvertureMap(&l.attributes) || isOverturePlaces(&l.attributes)
	}
	var credits []string
	if isOSM {
		credits = append(credits, osmCredit)
	}
	if isOverture {
		credits = append(credits, overtureCredit)
	}
	return strings.Join(credits, ", ")
}

// standardField returns the field that holds Geofabrik's or Overture's classes of land use. It is -1 if there is none,
// or if the upload says how else to read the layer.
func (r *request) standardField(l *layer) int {
	field := fieldNamed(&l.attributes, "fclass")
	if field < 0 && (isOvertureMap(&l.attributes) || hasAnyField(&l.attributes, "subtype")) {
		field = fieldNamed(&l.attributes, "class")
	}
	if field < 0 || r.hasCrosswalk || r.observedField != "" && fieldNamed(&l.attributes, r.observedField) != field {
		return -1
	}
	useOf := today.LandUses(r.uses.OrPaper())
	isKnown := func(p part) bool {
		_, ok := useOf(table.AsText(l.attributes.Value(int(p.source), field)))
		return ok
	}
	if !slices.ContainsFunc(l.parts, isKnown) {
		return -1
	}
	return field
}

// overlayStandard lays standard classes over the blocks. The smaller of two zones wins, as it does in an extract.
func (r *request) overlayStandard(ctx context.Context, s *site.Site, l *layer, field int) (*site.Observed, error) {
	uses := r.uses.OrPaper()
	useOf := today.LandUses(uses)
	zones := l.zones(field)
	areasM2 := make([]float64, len(zones))
	sources := make([]int32, len(zones))
	for i := range zones {
		if u, ok := useOf(zones[i].Code); ok {
			zones[i].Code = uses[u].Name
		}
		areasM2[i] = overlay.Area(zones[i].Polygons)
		sources[i] = int32(i)
	}
	slices.SortStableFunc(sources, func(a, b int32) int { return cmp.Compare(areasM2[a], areasM2[b]) })
	sorted := make([]observed.Zone, len(zones))
	for i, source := range sources {
		sorted[i] = zones[source]
	}
	result, repairs, err := observed.Overlay(ctx, r.pool, s.Blocks, sorted, r.crosswalk)
	if err != nil {
		return nil, under(observedLayer, err)
	}
	for _, repair := range repairs {
		if repair.Source >= 0 {
			repair.Source = sources[repair.Source]
		}
		l.repairs = append(l.repairs, repair)
	}
	r.warn("The observed layer's field %s was read as OpenStreetMap's classes of land use. Send a crosswalk to read it otherwise.",
		l.attributes.Fields[field].Name)
	r.warnOfUnmapped(result.Unmapped)
	return result, nil
}
