package api_test

import (
	"net/http"
	"testing"

	"frontage/internal/client"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo"
	"frontage/internal/geo/read"
	"frontage/internal/testkit/apitest"
	"frontage/internal/testkit/testenv"
)

// gridCensus covers the grid's south-west block, and westHalf its western side.
const (
	gridCensus = `{"type": "Feature", "properties": {"households": 24, "residents": 36, "jobs": 5},
		"geometry": {"type": "Polygon", "coordinates": [[[0,0],[100,0],[100,100],[0,100],[0,0]]]}}`
	westHalf = `{"type": "Polygon", "coordinates": [[[0,0],[100,0],[100,200],[0,200],[0,0]]]}`
)

func TestAVariantTakesACountAndKeepsTheRest(t *testing.T) {
	s := start(t)
	parent := s.Create(client.Post("/v1/sites?crs=local&name=Gridton", furnishedGrid))
	if parent.Today.Basis != "map" || parent.Today.JobsBasis != "map" {
		t.Errorf("%+v", parent.Today)
	}
	s.Expect(http.StatusOK, client.Post(parent.Links["observed"]+"?crs=local", southIs("office")).As(http.MethodPut))
	site := s.Create(client.Post(parent.Links["variants"]+"?crs=local", `{"census": `+gridCensus+`, "known_jobs": 8}`))
	if today := site.Today; site.Name != "Gridton" || today.Basis != "census" || today.JobsBasis != "total" {
		t.Errorf("%s has %+v", site.Name, today)
	}
	block := s.Features(site.Links["blocks"])[0]
	for name, c := range map[string][2]float64{
		"dwellings": {site.Today.Dwellings, 24}, "residents": {site.Today.Residents, 36}, "jobs": {site.Today.Jobs, 8},
	} {
		near(t, "today's "+name, c[0], c[1], 1e-6)
		near(t, "the block's "+name, block.Number(name), c[1], 1e-6)
	}
	if block.Properties["observed_use"] != "office" {
		t.Errorf("the replaced zoning is lost: %v", block)
	}
}

func TestABoundaryStartsAFamily(t *testing.T) {
	s := start(t)
	whole := s.Create(postGrid())
	run := s.Finish(whole.Links["runs"], `{}`)
	familyOf := func(site client.Site) any {
		return apitest.Decode[map[string]any](t, s.Body(site.Links["self"]))["family_id"]
	}
	part := s.Create(client.Post(whole.Links["variants"]+"?crs=local", `{"boundary": `+westHalf+`}`))
	counted := s.Create(client.Post(part.Links["variants"], `{"known_dwellings": 40}`))
	if part.BlockCount >= whole.BlockCount || familyOf(part) != part.ID || familyOf(counted) != part.ID {
		t.Errorf("%d blocks, in the families %v and %v", part.BlockCount, familyOf(part), familyOf(counted))
	}
	s.Expect(http.StatusUnprocessableEntity, client.Post(part.Links["runs"], `{"preset": "practical", "start_from": "`+run.ID+`"}`))
}

// TestEachOfNewportsAreasMatchesItsCensus sums the layers as a user would, by where each building's middle lies.
func TestEachOfNewportsAreasMatchesItsCensus(t *testing.T) {
	files := map[string][]byte{"network": testenv.Data(t, "newport/newport.osm.pbf"), "census": testenv.Data(t, "census/newport.geojson")}
	s := start(t)
	site := s.Create(client.Upload("/v1/sites", files))
	load := func(content []byte) *geo.Dataset {
		dataset, err := read.Dataset(t.Context(), content, read.Options{Want: geo.Polygons})
		check(t, err)
		return dataset
	}
	number := func(d *geo.Dataset, row int, field string) float64 {
		switch value := d.Attributes.Value(row, d.Attributes.Index(field)).(type) {
		case int64:
			return float64(value)
		case float64:
			return value
		default:
			return 0
		}
	}
	areas, buildings, blocks := load(files["census"]), load(s.Body(site.Links["buildings"])), load(s.Body(site.Links["blocks"]))
	var polygons []plane.Polygon
	var boxes []plane.Box
	var areaOf []int
	for area, feature := range areas.Features {
		for _, polygon := range feature.Polygons {
			polygons = append(polygons, polygon)
			boxes = append(boxes, polygon.Bounds())
			areaOf = append(areaOf, area)
		}
	}
	index := plane.NewIndex(boxes)
	sums := make([]float64, len(areas.Features))
	var inBuildings, onBlocks float64
	for i, building := range buildings.Features {
		at := building.Polygons[0].Centroid()
		for _, polygon := range index.Search(plane.Box{Min: at, Max: at}, nil) {
			if polygons[polygon].Contains(at) {
				sums[areaOf[polygon]] += number(buildings, i, "dwellings")
			}
		}
		if number(buildings, i, "block_id") > 0 {
			inBuildings += number(buildings, i, "dwellings")
		}
	}
	for i := range blocks.Features {
		onBlocks += number(blocks, i, "dwellings")
	}
	var lacking float64
	for area, sum := range sums {
		want := number(areas, area, "households")
		lacking += want - sum
		isWellMapped := areas.Attributes.Value(area, areas.Attributes.Index("well_mapped")) == true
		if sum > want+0.01 || isWellMapped && sum < want-0.01 {
			t.Errorf("area %d has %.1f homes in buildings, and its census %.0f", area, sum, want)
		}
	}
	if lacking < 100 {
		t.Errorf("the unmapped areas lack only %.0f homes", lacking)
	}
	near(t, "the homes that only blocks hold", onBlocks-inBuildings, lacking, 1)
	near(t, "today's homes", site.Today.Dwellings, onBlocks, 1)
}
