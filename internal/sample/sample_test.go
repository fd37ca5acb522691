package sample_test

import (
	"bytes"
	"math"
	"reflect"
	"testing"

	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/network"
	"frontage/internal/engine/use"
	"frontage/internal/geo"
	"frontage/internal/geo/read"
	"frontage/internal/ingest"
	"frontage/internal/sample"
	"frontage/internal/support/parallel"
)

func layer(t *testing.T, data []byte, kind geo.Kind) *geo.Dataset {
	t.Helper()
	dataset, err := read.Dataset(t.Context(), data, read.Options{Want: kind})
	if err != nil {
		t.Fatal(err)
	}
	return dataset
}

// load makes a site, and fails if anything but merging had to be done to the files.
func load(t *testing.T, files sample.Files) (site.Network, []site.Block) {
	t.Helper()
	result, err := ingest.Site(t.Context(), parallel.NewPool(1), ingest.Upload{
		Layers: map[string][]byte{"network": files.Network, "blocks": files.Blocks}, Options: map[string]string{"crs": "local"},
	})
	if err != nil {
		t.Fatal(err)
	}
	if len(result.Warnings) > 0 {
		t.Errorf("warned: %q", result.Warnings)
	}
	s := result.Place.Site
	for _, repair := range s.Repairs {
		if repair.Kind != network.LinesMerged {
			t.Errorf("repaired: %+v", repair)
		}
	}
	return s.Network, s.Blocks
}

func distinct(dataset *geo.Dataset, field string) map[any]bool {
	values := map[any]bool{}
	for row := range dataset.Features {
		values[dataset.Attributes.Value(row, dataset.Attributes.Index(field))] = true
	}
	return values
}

func TestTown(t *testing.T) {
	town := sample.Town()
	streets, built := load(t, town)
	if len(built) < 180 || len(built) > 220 {
		t.Errorf("%d blocks, want about 200", len(built))
	}
	arms := make([]int, streets.NodeCount)
	for _, segment := range streets.Segments {
		arms[segment.From]++
		arms[segment.To]++
	}
	nodes := map[int]int{}
	for _, count := range arms {
		nodes[count]++
	}
	if nodes[1] < 10 || nodes[3] < 50 || nodes[4] < 50 || nodes[6] == 0 {
		t.Errorf("nodes by their arms: %v, want dead ends, T-junctions, crossroads and an avenue's stars", nodes)
	}
	if names := distinct(layer(t, town.Network, geo.Lines), "name"); names[nil] || len(names) < 50 {
		t.Errorf("street names: %v", names)
	}
	if quarters := distinct(layer(t, town.Blocks, geo.Polygons), "quarter"); quarters[nil] || len(quarters) != 6 {
		t.Errorf("quarters: %v", quarters)
	}
	want := map[any]bool{}
	for _, name := range use.Paper().Names() {
		want[name] = true
	}
	if uses := distinct(layer(t, town.Observed, geo.Polygons), "use"); !reflect.DeepEqual(uses, want) {
		t.Errorf("observed uses: %v", uses)
	}
}

func TestCity(t *testing.T) {
	for _, segments := range []float64{400, 4000} {
		streets, built := load(t, sample.City(int(segments), 1))
		if math.Abs(float64(len(streets.Segments))/segments-1) > 0.08 || math.Abs(4*float64(len(built))/segments-1) > 0.08 {
			t.Errorf("asked for %v segments, and got %d with %d blocks", segments, len(streets.Segments), len(built))
		}
	}
	if _, built := load(t, sample.City(-1, 1)); len(built) != 1 {
		t.Errorf("the smallest city has %d blocks", len(built))
	}
	if !reflect.DeepEqual(sample.City(400, 1), sample.City(400, 1)) || bytes.Equal(sample.City(400, 1).Network, sample.City(400, 2).Network) {
		t.Error("a city must depend on its seed, and on nothing else")
	}
}

func BenchmarkCity(b *testing.B) {
	for b.Loop() {
		sample.City(200_000, 1)
	}
}

func TestTownAsItIs(t *testing.T) {
	result, err := ingest.Site(t.Context(), parallel.NewPool(1), ingest.Upload{Options: map[string]string{"sample": "true"}})
	if err != nil {
		t.Fatal(err)
	}
	s, found := result.Place.Site, map[string]int{}
	if s.Attribution != "" || s.ProtectOnRequest {
		t.Errorf("credit %q, protected only on request: %v", s.Attribution, s.ProtectOnRequest)
	}
	for _, b := range s.Buildings {
		if b.Block == site.NoBlock || !s.Blocks[b.Block].Polygon.Contains(b.Polygons[0][0][0]) {
			t.Fatalf("a building is off its block: %+v", b)
		}
		if b.StoreysEstimated {
			found["estimate"]++
		}
		if b.Use == use.Residential && b.GroundUse == use.Business {
			found["shop under flats"]++
		}
	}
	for _, scenery := range s.Context {
		found["land: "+scenery.Kind]++
	}
	for _, place := range s.Places {
		found[place.Kind]++
	}
	for _, want := range append(site.PlaceKinds(), "estimate", "shop under flats",
		"land: water", "land: railway", "land: park", "land: playing_field", "land: car_park", "land: brownfield", "land: construction") {
		if found[want] == 0 {
			t.Errorf("no %s among %v", want, found)
		}
	}
}
