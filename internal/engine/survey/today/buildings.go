package today

import (
	"context"
	"math"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

const (
	// storeyM lies between the storey of a home and that of an office.
	storeyM = 3.3
	// hallM is the height of a hall that does not give its own. One under leastHallM2 is a bungalow or a kiosk.
	hallM, leastHallM2 = 6, 250
	// shedM2 is the footprint under which a building that says nothing of itself is a shed.
	shedM2 = 20

	kindUnreadValue = "unread_value"
	kindRepeated    = "repeated_building"
	kindLoosePart   = "loose_building_part"
)

// building is a site.Building while what it leaves out is being estimated.
type building struct {
	site.Building
	centre     plane.Point
	form       form
	hasUse     bool
	hasStoreys bool
}

func (t Tags) isBuilding() bool { return t.get("building") != "" || t.get("building_part") != "" }

func (t Tags) isPart() bool { return t.get("building") == "" && t.get("building_part") != "" }

func (s *surveyor) readBuildings(ctx context.Context, in Layers) error {
	layer := in.Buildings
	fields := in.Fields
	if layer == nil {
		layer = in.Map
		fields = Fields{AreBuildingsMapped: true}
	}
	if !fields.AreBuildingsMapped {
		s.codes = in.Crosswalk
	}
	isMeant := func(t Tags) bool {
		return (t.isBuilding() || !fields.AreBuildingsMapped) && !t.is("location", "underground") && !t.is("is_underground", "true")
	}
	wholes := those(layer, func(t Tags) bool { return isMeant(t) && !t.isPart() })
	if len(wholes) == 0 {
		return nil
	}
	all, footprints, err := s.describe(ctx, wholes, fields)
	if err != nil {
		return err
	}
	parts := those(layer, func(t Tags) bool { return isMeant(t) && t.isPart() })
	if err := s.addParts(ctx, all, footprints, parts); err != nil {
		return err
	}
	s.addTenants(all, footprints, in)
	if err := s.estimateUses(ctx, all); err != nil {
		return err
	}
	if err := s.estimateStoreys(ctx, all); err != nil {
		return err
	}
	s.Buildings = make([]site.Building, len(all))
	for i := range all {
		all[i].finish()
		all[i].Dwellings = all[i].CountByFloor(s.uses).Dwellings
		s.Buildings[i] = all[i].Building
	}
	return nil
}

// footprints finds the building at a point.
type footprints struct {
	atlas  *overlay.Atlas
	owners []int32 // by polygon
}

func (f footprints) at(p plane.Point) int32 {
	if polygon := f.atlas.At(p); polygon >= 0 {
		return f.owners[polygon]
	}
	return -1
}

// describe makes a building of each feature, with what that says of itself.
func (s *surveyor) describe(ctx context.Context, features []*Feature, fields Fields) ([]building, footprints, error) {
	polygons, err := s.validate(ctx, buildingsLayer, features)
	if err != nil {
		return nil, footprints{}, err
	}
	type outline struct {
		first  plane.Point
		areaM2 float64
	}
	all := make([]building, 0, len(features))
	seen := make(map[outline]bool, len(features))
	unknownUses := tally{}
	var parts []plane.Polygon
	var owners []int32
	for i, f := range features {
		if len(polygons[i]) == 0 {
			continue
		}
		b := building{
			Building: site.Building{Polygons: polygons[i], Block: site.NoBlock, FootprintM2: overlay.Area(polygons[i]), Source: f.Source},
		}
		key := outline{polygons[i][0][0][0], b.FootprintM2}
		if seen[key] {
			s.report(kindRepeated, buildingsLayer, f, "Dropped a building that has the very outline of an earlier one.")
			continue
		}
		seen[key] = true
		b.Lasting = f.Tags.isLasting(fields.Use)
		b.centre = blocks.InteriorPoint(overlay.Widest(polygons[i]))
		unread := s.readUse(&b, f.Tags, fields.Use)
		if unread != "" && !fields.AreBuildingsMapped {
			unknownUses[unread]++
		}
		b.readSize(s.measure(f, storeys.named(fields.Storeys)), s.measure(f, height.named(fields.Height)),
			s.measure(f, floorArea.named(fields.FloorArea)))
		for _, polygon := range b.Polygons {
			parts = append(parts, polygon)
			owners = append(owners, int32(len(all)))
		}
		all = append(all, b)
	}
	if values, count := unknownUses.commonest(); count > 0 {
		s.warn("The uses of %s were not understood, and were estimated: %s. Give them as the names of uses or roles, "+
			"or as codes of the crosswalk, in the field that buildings_use_field names.",
			fault.Count(count, "building"), values)
	}
	return all, footprints{overlay.NewAtlas(ctx, parts), owners}, nil
}

// measure returns a quantity that a building states, or 0.
func (s *surveyor) measure(f *Feature, q quantity) float64 {
	value, unread := q.of(f.Tags)
	if unread != "" {
		s.report(kindUnreadValue, buildingsLayer, f, "Ignored a %s of %s, which is no number from %g to %.0f.",
			q.what, fault.Quote(unread), q.least, q.most)
	}
	return value
}

func (s *surveyor) readUse(b *building, tags Tags, field string) (unread string) {
	b.Use, b.hasUse, b.form, unread = s.statedUse(tags, field)
	activity, _, isActive := s.activity(tags)
	_, isInstitution := institutions.of(tags)
	switch {
	case isActive && b.hasUse && s.role(b.Use) == use.RoleHousing && !isInstitution:
		b.GroundUse = activity
		b.GroundFloorM2 = b.FootprintM2
	case isActive && field == "":
		b.Use, b.hasUse = activity, true
		unread = ""
	}
	return unread
}

// readSize takes what is known of a building's size. Each may be 0.
func (b *building) readSize(storeys, heightM, floorAreaM2 float64) {
	b.Storeys = storeys
	b.HeightM = heightM
	b.FloorAreaM2 = floorAreaM2
	switch {
	case floorAreaM2 > 0 && storeys == 0:
		b.Storeys = max(1, math.Round(floorAreaM2/b.FootprintM2))
	case b.form == roof:
		b.Storeys = 0
	case storeys == 0 && heightM > 0:
		b.Storeys = b.form.storeysIn(heightM)
	}
	b.hasStoreys = b.Storeys > 0 || b.form == roof
	if !b.hasUse && b.form == anyForm && b.FootprintM2 < shedM2 && b.Storeys <= 1 {
		b.form = ancillary
	}
}

func (f form) storeysIn(heightM float64) float64 {
	if f == hall || f == ancillary {
		return 1
	}
	return max(1, math.Round(heightM/storeyM))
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
			if !ok {
				continue
			}
			owner := footprints.at(f.Points[0])
			if owner < 0 {
				continue
			}
			b := &all[owner]
			b.Lasting = b.Lasting || f.Tags.isLasting(in.Fields.Kind)
			if _, isInstitution := institutions.of(f.Tags); isInstitution && !b.hasUse {
				b.Use, b.hasUse = activity, true
				continue
			}
			if b.GroundFloorM2 == 0 {
				b.GroundUse = activity
			}
			b.GroundFloorM2 = min(b.GroundFloorM2+premisesM2, b.FootprintM2)
		}
	}
}

// finish works out what follows from a building's storeys.
func (b *building) finish() {
	if b.FloorAreaM2 == 0 {
		b.FloorAreaM2 = b.FootprintM2 * b.Storeys
	}
	if b.HeightM == 0 {
		b.HeightM = max(b.Storeys, 1) * storeyM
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
	b.Ancillary = b.form == roof || b.form == ancillary && !hasTenant
}
