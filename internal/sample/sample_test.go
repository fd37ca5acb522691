package sample_test

import (
	"bytes"
	"context"
	"math"
	"reflect"
	"testing"

	"frontage/internal/engine/blocks"
	"frontage/internal/engine/network"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/geo"
	"frontage/internal/geo/read"
	"frontage/internal/parallel"
	"frontage/internal/sample"
)

func layer(t *testing.T, data []byte, kind geo.Kind) *geo.Dataset {
	t.Helper()
	dataset, err := read.Dataset(context.Background(), data, read.Options{Want: kind})
	if err != nil {
		t.Fatal(err)
	}
	return dataset
}

// load takes the files as a site would, and fails if anything but merging had to be done to them.
func load(t *testing.T, files sample.Files) (site.Network, []site.Block) {
	t.Helper()
	streets := layer(t, files.Network, geo.Lines)
	var lines []network.Input
	for i, feature := range streets.Features {
		lines = append(lines, network.Input{Line: feature.Lines[0], Source: int32(i)})
	}
	cleaned, err := network.Clean(context.Background(), lines, &streets.Attributes, network.Defaults())
	if err != nil {
		t.Fatal(err)
	}
	var polygons []blocks.Input
	for i, feature := range layer(t, files.Blocks, geo.Polygons).Features {
		polygons = append(polygons, blocks.Input{Polygon: feature.Polygons[0], Source: int32(i)})
	}
	built, repairs, err := blocks.Build(context.Background(), parallel.NewPool(1), blocks.Layers{Blocks: polygons}, blocks.Defaults())
	if err != nil || len(cleaned.Warnings) > 0 {
		t.Fatal(err, cleaned.Warnings)
	}
	for _, repair := range append(repairs, cleaned.Repairs...) {
		if repair.Kind != network.LinesMerged {
			t.Errorf("repaired: %+v", repair)
		}
	}
	return cleaned.Network, built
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
	for _, name := range use.Names() {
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
