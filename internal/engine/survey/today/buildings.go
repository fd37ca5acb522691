package today

import (
	"cmp"
	"context"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/fault"
)

const (
	// hallM is the height of a hall that does not give its own. One under leastHallM2 is a bungalow or a kiosk.
	hallM, leastHallM2 = 6, 250

	kindUnreadValue = "unread_value"
	kindLoosePart   = "loose_building_part"
)

// building is a site.Building while what it leaves out is being estimated.
type building struct {
	site.Building
	feature    *Feature
	order      int // in its layer
	box        plane.Box
	centre     plane.Point
	base       float64 // the storeys of air or of other buildings under it
	form       form
	word       string // one of flatWords or rowWords, if it calls itself so
	addresses  int
	hasUse     bool
	hasStoreys bool
	isIdle     bool // it is disused, so nobody lives or works in it
	isAttached bool // it shares a wall
	isZoned    bool // its use is that of its zone
	isHomeless bool // it was taken for housing, but holds no homes
}

func (t Tags) isBuilding() bool { return t.get("building") != "" || t.get("building_part") != "" }

// isPart knows OpenStreetMap's parts and Overture's.
func (t Tags) isPart() bool {
	return t.get("building") == "" && t.get("building_part") != "" || t.is("type", "building_part")
}

func (s *surveyor) readBuildings(ctx context.Context, in Layers) error {
	all, err := s.drawBuildings(ctx, in)
	if err != nil || len(all) == 0 {
		return err
	}
	footprints := newFootprints(ctx, all)
	s.addTenants(all, footprints, in)
	s.addAddresses(all, footprints, in.Map)
	for _, estimate := range []func(context.Context, []building) error{s.estimateUses, s.findOutbuildings, s.estimateStoreys} {
		if err := estimate(ctx, all); err != nil {
			return err
		}
	}
	s.Buildings = make([]site.Building, len(all))
	for i := range all {
		all[i].finish()
		s.countHomes(&all[i])
		if b := &all[i]; s.isHousing(b.Use) && b.GroundFloorM2 == 0 {
			b.Business = "" // a house may have a name too
		}
		s.Buildings[i] = all[i].Building
	}
	return nil
}

// drawBuildings returns those that stand today, each once, with what they say of themselves.
func (s *surveyor) drawBuildings(ctx context.Context, in Layers) ([]building, error) {
	layer := in.Buildings
	fields := in.Fields
	if layer == nil {
		layer = in.Map
		fields = Fields{AreBuildingsMapped: true}
	}
	if !fields.AreBuildingsMapped {
		s.codes = in.Crosswalk
	}
	features := those(layer, func(t Tags) bool { return t.isBuilding() || !fields.AreBuildingsMapped })
	if len(features) == 0 {
		return nil, nil
	}
	g := newGauges(features[0].Tags, fields)
	features = s.standing(features, g)
	parts := slices.DeleteFunc(slices.Clone(features), func(f *Feature) bool { return !f.Tags.isPart() })
	wholes := slices.DeleteFunc(features, func(f *Feature) bool { return f.Tags.isPart() })
	all, err := s.describe(ctx, wholes, fields, g)
	if err != nil {
		return nil, err
	}
	all = s.mergeStacks(all)
	for i := range all {
		s.settleSize(&all[i])
	}
	if err := s.addParts(ctx, all, parts, g); err != nil {
		return nil, err
	}
	s.warnOfSizes(all)
	return s.separate(ctx, all)
}

// footprints finds the building at a point.
type footprints struct {
	atlas  *overlay.Atlas
	owners []int32 // by polygon
}

func newFootprints(ctx context.Context, all []building) footprints {
	var polygons []plane.Polygon
	var owners []int32
	for i := range all {
		for _, polygon := range all[i].Polygons {
			polygons = append(polygons, polygon)
			owners = append(owners, int32(i))
		}
	}
	return footprints{overlay.NewAtlas(ctx, polygons), owners}
}

func (f footprints) at(p plane.Point) int32 {
	if polygon := f.atlas.At(p); polygon >= 0 {
		return f.owners[polygon]
	}
	return -1
}

// describe makes a building of each feature, with what that says of itself.
func (s *surveyor) describe(ctx context.Context, features []*Feature, fields Fields, g *gauges) ([]building, error) {
	polygons, err := s.validate(ctx, buildingsLayer, features)
	if err != nil {
		return nil, err
	}
	all := make([]building, 0, len(features))
	unknownUses := tally{}
	for i, f := range features {
		if len(polygons[i]) == 0 {
			continue
		}
		b := building{Building: site.Building{Block: site.NoBlock, Source: f.Source}, feature: f, order: i}
		b.stand(polygons[i])
		b.Lasting = f.Tags.isLasting(fields.Use)
		b.Business = f.Tags.business()
		b.addresses = f.Tags.addressCount()
		unread := s.readUse(&b, fields.Use)
		if unread != "" && !fields.AreBuildingsMapped {
			unknownUses[unread]++
		}
		s.readSize(&b, g)
		all = append(all, b)
	}
	if values, count := unknownUses.commonest(); count > 0 {
		s.warn("The uses of %s were not understood, and were estimated: %s. Give them as the names of uses or roles, "+
			"or as codes of the crosswalk, in the field that buildings_use_field names.",
			fault.Count(count, "building"), values)
	}
	return all, nil
}

func (s *surveyor) readUse(b *building, field string) (unread string) {
	tags := b.feature.Tags
	unread = s.statedUse(b, field)
	if f, isStructure := structures.of(tags); isStructure && !b.hasUse {
		b.form = f
	}
	if isYes(tags.text("ruins")) {
		b.form = roof
	}
	// Its outline was left on the map when it became a building site.
	if tags.is("landuse", "construction", "brownfield") {
		b.form = roof
		b.Lasting = false
	}
	b.isIdle = tags.isIdle()
	activity, _, isActive := s.activity(tags)
	_, isInstitution := institutions.of(tags)
	purpose, hasPurpose := purposes.of(tags)
	switch {
	case isActive && b.hasUse && s.isHousing(b.Use) && !isInstitution:
		b.GroundUse = activity
		b.GroundFloorM2 = b.FootprintM2
	case isActive && field == "":
		b.Use = activity
		b.hasUse = true
		return ""
	case hasPurpose && !b.hasUse:
		b.Use = s.uses.For(purpose)
		b.hasUse = true
		return ""
	}
	return unread
}

// addTenants gives buildings the shops and the like that are mapped as points inside them.
func (s *surveyor) addTenants(all []building, footprints footprints, in Layers) {
	const premisesM2 = 200 // a judgement: a high-street shop with its store room
	for _, layer := range [][]Feature{in.Map, in.Places} {
		for i := range layer {
			f := &layer[i]
			if len(f.Points) == 0 {
				continue
			}
			activity, ok := s.tenant(f.Tags, in.Fields.Kind)
			if !ok || f.Tags.isClosed() {
				continue
			}
			owner := footprints.at(f.Points[0])
			if owner < 0 {
				continue
			}
			b := &all[owner]
			b.Lasting = b.Lasting || f.Tags.isLasting(in.Fields.Kind)
			b.Business = cmp.Or(b.Business, f.Tags.business(), "a business")
			if _, isInstitution := institutions.of(f.Tags); isInstitution && !b.hasUse {
				b.Use, b.hasUse = activity, true
				continue
			}
			if b.GroundFloorM2 == 0 {
				b.GroundUse = activity
			}
			b.GroundFloorM2 = max(b.GroundFloorM2, min(b.GroundFloorM2+premisesM2, b.FootprintM2))
		}
	}
}

// finish works out what follows from a building's storeys.
func (b *building) finish() {
	if b.FloorAreaM2 == 0 {
		b.FloorAreaM2 = b.FootprintM2 * b.Storeys
	}
	if b.HeightM == 0 {
		b.HeightM = (b.base + max(b.Storeys, 1)) * storeyM
		if b.form == hall && b.FootprintM2 > leastHallM2 {
			b.HeightM = max(b.HeightM, hallM)
		}
	}
	hasTenant := b.GroundFloorM2 > 0
	if hasTenant && b.Storeys <= 1 && !b.hasUse {
		b.Use, b.UseEstimated = b.GroundUse, false
	}
	if !hasTenant || b.Use == b.GroundUse {
		b.GroundUse = b.Use
		b.GroundFloorM2 = 0
	}
	b.GroundFloorM2 = min(b.GroundFloorM2, b.FloorAreaM2)
	isUnused := b.form == roof || (b.form == ancillary || b.isIdle) && !hasTenant
	b.Ancillary = isUnused && b.Dwellings == 0
}
