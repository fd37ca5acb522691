package today

import (
	"context"
	"fmt"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
)

// The layers that repairs and faults are put under.
const (
	buildingsLayer = "buildings"
	placesLayer    = "places"
	protectedLayer = "protected"
)

// Layers is what is known of a city. A layer that was sent is not nil.
type Layers struct {
	Uses use.Table
	// Crosswalk also gives uses to the codes of a buildings layer.
	Crosswalk observed.Crosswalk
	// Map has OpenStreetMap's tags. It gives the land, and stands in for the layers that were not sent.
	Map                          []Feature
	Buildings, Places, Protected []Feature
	// LandUse has standard classes. It only helps to estimate the uses of buildings.
	LandUse []Feature
	Fields  Fields
	// Squares and Ways are what the network holds besides its routes.
	Squares []plane.Polygon
	Ways    []site.Way
	// OnlySentProtected keeps the map's protected land from joining the layer's.
	OnlySentProtected bool
}

// City is the place as it is.
type City struct {
	blocks.Ground
	Places   []site.Place
	Context  []site.Scenery
	Zones    []site.Zone
	Barriers []site.Barrier
	Railways []site.Way
	Repairs  []site.Repair
	Warnings []string

	glossary
	zones []zone // the smallest first
}

type surveyor struct {
	pool  *parallel.Pool
	codes observed.Crosswalk
	wide  []plane.Polygon // developed land that may run on past the map's edge
	City
}

// Survey reads the layers, and estimates what they leave out.
func Survey(ctx context.Context, pool *parallel.Pool, in Layers) (*City, error) {
	s := &surveyor{pool: pool, City: City{glossary: newGlossary(in.Uses)}}
	vertices := 0
	for _, layer := range [][]Feature{in.Map, in.Buildings, in.Protected, in.LandUse} {
		for i := range layer {
			vertices += overlay.VertexCount(slices.Concat(layer[i].Polygons...))
		}
	}
	err := overlay.Bounded(ctx, "the buildings or the land", vertices, func(ctx context.Context) error {
		if err := s.readLand(ctx, in); err != nil {
			return err
		}
		if err := s.readPlaces(ctx, in); err != nil {
			return err
		}
		if err := s.readBuildings(ctx, in); err != nil {
			return err
		}
		return s.trimToExtent(ctx, in.Ways)
	})
	s.warnOfEmptyLayers(in)
	return &s.City, err
}

// warnOfEmptyLayers tells of a layer that gave nothing, which is more often a failed export than a wish.
func (s *surveyor) warnOfEmptyLayers(in Layers) {
	const advice = "Leave the layer out to take them from an OpenStreetMap extract."
	if in.Buildings != nil && len(s.Buildings) == 0 {
		s.warn("The buildings layer is empty, or has none that stand above the ground, so the site has no buildings. " + advice)
	}
	if in.Places != nil && len(s.Places) == 0 {
		s.warn("The places layer is empty, or has none that are open, so the site has no places. " + advice)
	}
	if in.Protected != nil && len(in.Protected) == 0 {
		s.warn("The protected layer is empty, so it protects no land.")
	}
}

// validate returns each feature's valid polygons.
func (s *surveyor) validate(ctx context.Context, layer string, features []*Feature) ([][]plane.Polygon, error) {
	polygons := make([][]plane.Polygon, len(features))
	repairs := make([][]site.Repair, len(features))
	var tangles overlay.Tangles
	err := s.pool.EachSmall(ctx, len(features), func(_, i int) error {
		for _, raw := range features[i].Polygons {
			valid, repaired, err := overlay.MakeValid(ctx, raw)
			if err != nil {
				return err
			}
			for r := range repaired {
				repaired[r].Layer = layer
				repaired[r].Source = features[i].Source
			}
			polygons[i] = append(polygons[i], valid...)
			repairs[i] = append(repairs[i], repaired...)
		}
		return tangles.Add(repairs[i])
	})
	s.Repairs = append(s.Repairs, slices.Concat(repairs...)...)
	return polygons, err
}

// those returns the features that have polygons, and tags that pass.
func those(features []Feature, pass func(Tags) bool) (found []*Feature) {
	for i := range features {
		if len(features[i].Polygons) > 0 && pass(features[i].Tags) {
			found = append(found, &features[i])
		}
	}
	return found
}

func (s *surveyor) report(kind, layer string, f *Feature, format string, args ...any) {
	s.Repairs = append(s.Repairs,
		site.Repair{Kind: kind, Layer: layer, Source: f.Source, At: f.anyPoint(), Detail: fmt.Sprintf(format, args...)})
}

func (s *surveyor) warn(format string, args ...any) {
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}
