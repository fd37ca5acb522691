package indicators

import (
	"context"
	"slices"

	"github.com/go-json-experiment/json"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/measure/transit"
	"frontage/internal/engine/measure/walks"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
)

// Today is what a site's buildings and places say of it.
type Today struct {
	Capacity        *Capacity  `json:"capacity"`          // nil without buildings
	HousingNear     PlacesNear `json:"housing_near"`      // nil without places
	DwellingsByPTAL ByBand     `json:"dwellings_by_ptal"` // nil without buildings
}

// ByBand holds the dwellings in each band of public transport access. It is nil without a feed.
type ByBand map[string]float64

// MarshalJSON writes the bands in their order, or null.
func (b ByBand) MarshalJSON() ([]byte, error) {
	return json.Marshal(map[string]float64(b), json.Deterministic(true), json.FormatNilMapAsNull(true))
}

func byBand(s *site.Site, housingM2 []float64, rates Rates) ByBand {
	if s.TransitIndex == nil {
		return nil
	}
	dwellings := ByBand{}
	for _, band := range transit.Bands {
		dwellings[band] = 0
	}
	for block, index := range s.TransitIndex {
		dwellings[transit.Bands[transit.Band(index)]] += housingM2[block] / rates.DwellingM2
	}
	return dwellings
}

// PlacesNear says how much housing is within a walk of each kind of place.
type PlacesNear map[string]Within

// MarshalJSON writes the kinds in a fixed order, or null.
func (n PlacesNear) MarshalJSON() ([]byte, error) {
	return json.Marshal(map[string]Within(n), json.Deterministic(true), json.FormatNilMapAsNull(true))
}

// SiteReport holds the indicators that need no plan.
type SiteReport struct {
	Today *Today `json:"today"`
	Rates Rates  `json:"rates"`
}

// OfSite measures a site as it is today. o may be nil.
func OfSite(ctx context.Context, pool *parallel.Pool, s *site.Site, o *site.Observed, rates Rates) (*SiteReport, error) {
	streets, err := walks.New(ctx, pool, s)
	if err != nil {
		return nil, err
	}
	today, err := todayOf(ctx, pool, streets, s, o, rates)
	return &SiteReport{Today: today, Rates: rates}, err
}

// todayOf returns nil for a site with neither buildings nor places.
func todayOf(ctx context.Context, pool *parallel.Pool, g *walks.Map, s *site.Site, o *site.Observed, rates Rates) (*Today, error) {
	if len(s.Buildings)+len(s.Places) == 0 {
		return nil, nil
	}
	today := &Today{}
	if len(s.Buildings) > 0 {
		today.Capacity, today.DwellingsByPTAL = new(CapacityToday(s, rates)), byBand(s, housingToday(s, o), rates)
	}
	if len(s.Places) == 0 {
		return today, nil
	}
	goals := map[string][]int32{}
	for i, place := range s.Places {
		goals[place.Kind] = append(goals[place.Kind], int32(len(s.Blocks)+i))
	}
	var err error
	today.HousingNear, err = placesNear(ctx, pool, g, housingToday(s, o), goals)
	return today, err
}

// placesLeft returns, by kind and as owners of doors, the places that a plan with growth does not build over.
func placesLeft(s *site.Site, r *plan.Result) map[string][]int32 {
	var taken []plane.Polygon
	var boxes []plane.Box
	for i := range r.Lots {
		for _, polygon := range r.Lots[i].Polygons {
			if r.Lots[i].Status == plan.Redeveloped {
				taken, boxes = append(taken, polygon), append(boxes, polygon.Bounds())
			}
		}
	}
	left, index := map[string][]int32{}, plane.NewIndex(boxes)
	for i, place := range s.Places {
		isTaken := func(k int32) bool { return taken[k].Contains(place.At) }
		if place.Kind == site.Stop || !slices.ContainsFunc(index.Search(plane.Box{Min: place.At, Max: place.At}, nil), isTaken) {
			left[place.Kind] = append(left[place.Kind], int32(len(s.Blocks)+i))
		}
	}
	return left
}

// grownOf counts the places that a plan with growth leaves, and the services that it adds.
func grownOf(ctx context.Context, pool *parallel.Pool, g *walks.Map, s *site.Site, r *plan.Result,
	goals map[string][]int32, rates Rates) (*Today, error) {
	grown := &Today{Capacity: new(CapacityIn(s.Uses(), r.StandingM2, rates)), DwellingsByPTAL: byBand(s, r.HomesM2, rates)}
	if len(s.Places) == 0 {
		return grown, nil
	}
	kinds := map[use.Role]string{use.RoleSchool: site.School, use.RoleGreen: site.Park, use.RoleShops: site.Shop}
	for i := range r.Lots {
		if kind, ok := kinds[s.Uses()[r.Lots[i].Use].Role]; ok && r.Lots[i].Status != plan.Kept {
			goals[kind] = append(goals[kind], r.Lots[i].Block)
		}
	}
	var err error
	grown.HousingNear, err = placesNear(ctx, pool, g, r.HomesM2, goals)
	return grown, err
}

func placesNear(ctx context.Context, pool *parallel.Pool, g *walks.Map, housingM2 []float64,
	goals map[string][]int32) (PlacesNear, error) {
	totalM2 := 0.0
	for _, m2 := range housingM2 {
		totalM2 += m2
	}
	kinds := site.PlaceKinds()
	within, near := make([]Within, len(kinds)), PlacesNear{}
	err := pool.Each(ctx, len(kinds), func(_, i int) error {
		within[i] = housingWithin(g, housingM2, totalM2, goals[kinds[i]])
		return nil
	})
	for i, kind := range kinds {
		near[kind] = within[i]
	}
	return near, err
}

// housingToday returns each block's residential floor area or, without buildings, its observed residential land.
func housingToday(s *site.Site, o *site.Observed) []float64 {
	housing := s.Uses().With(use.RoleHousing)
	housingM2 := make([]float64, len(s.Blocks))
	for i := range s.Blocks {
		switch built := s.Blocks[i].Built; {
		case built != nil:
			housingM2[i] = built.FloorM2.Over(housing)
		case len(s.Buildings) == 0 && o != nil:
			housingM2[i] = o.Areas[i].Over(housing)
		}
	}
	return housingM2
}
