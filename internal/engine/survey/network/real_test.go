package network_test

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/network"
	"frontage/internal/geo"
	"frontage/internal/geo/crs"
	"frontage/internal/geo/read"
	"frontage/internal/support/table"
	"frontage/internal/testkit/sitetest"
	"frontage/internal/testkit/testenv"
)

// realLines reads a city's streets onto a plane, uncleaned.
func realLines(tb testing.TB, name string) ([]network.Input, *table.Table) {
	tb.Helper()
	dataset, err := read.Dataset(tb.Context(), testenv.Data(tb, name), read.Options{Want: geo.Lines})
	if err != nil {
		tb.Fatal(err)
	}
	var inputs []network.Input
	for i, feature := range dataset.Features {
		for _, line := range feature.Lines {
			inputs = append(inputs, network.Input{Line: line, Source: int32(i)})
		}
	}
	frame := crs.Frame{AnchorLonLat: inputs[0].Line[0]}
	for _, input := range inputs {
		for i, p := range input.Line {
			input.Line[i] = frame.ToPlane(p)
		}
	}
	return inputs, &dataset.Attributes
}

func TestRealCities(t *testing.T) {
	for _, city := range []struct {
		file       string
		opts       network.Options
		segments   float64
		neverNoded bool
	}{
		{"west-oakland/streets.geojson", options(), 6700, false},
		{"west-oakland/streets-raw.geojson", options(), 6700, true},
		{"cambridge/streets.geojson", options(), 2644, false},
		{"liege/streets.geojson.gz", options(allStreets, keep), 16500, false},
	} {
		t.Run(city.file, func(t *testing.T) {
			inputs, attributes := realLines(t, city.file)
			cleaned := clean(t, inputs, attributes, city.opts)
			if got := float64(len(cleaned.Network.Segments)); math.Abs(got/city.segments-1) > 0.03 {
				t.Errorf("%v segments, want about %v", got, city.segments)
			}
			if joined := kinds(cleaned)[network.CrossingJoined] > 0; joined != city.neverNoded {
				t.Errorf("crossings joined: %v", joined)
			}
			checkSettled(t, &cleaned.Network, city.opts)
		})
	}
}

// depthmapX's unlimited node count says which of its segments are connected, and to how many.
func TestBarnsburyStaysAsDepthmapXHasIt(t *testing.T) {
	lines, depthmap := sitetest.Barnsbury(t)
	var all, connected drawing
	for i, line := range lines {
		all = append(all, drawn{line: line})
		if depthmap["node_count_n"][i] > 3000 {
			connected = append(connected, drawn{line: line})
		}
	}
	cleaned := all.clean(t, options(snap(0), unmerged, keep))
	if !slices.EqualFunc(cleaned.Network.Segments, connected, func(s site.Segment, d drawn) bool { return slices.Equal(s.Line, d.line) }) {
		t.Errorf("the %d segments are not depthmapX's %d", len(cleaned.Network.Segments), len(connected))
	}
}

func BenchmarkClean(b *testing.B) {
	run := func(name string, load func(*testing.B) ([]network.Input, *table.Table)) {
		b.Run(name, func(b *testing.B) {
			inputs, attributes := load(b)
			b.ReportAllocs()
			for b.Loop() {
				if _, err := network.Clean(b.Context(), inputs, attributes, options()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	for name, file := range map[string]string{"west-oakland": "west-oakland/streets.geojson", "liege": "liege/streets.geojson.gz"} {
		run(name, func(b *testing.B) ([]network.Input, *table.Table) { return realLines(b, file) })
	}
	for _, size := range []int{222, 706} {
		segments := strconv.Itoa(2*size*(size+1) - 4)
		run("noded-"+segments, func(*testing.B) ([]network.Input, *table.Table) { return grid(size).surveyed(0.5, 0.01).layer() })
		run("unnoded-"+segments, func(*testing.B) ([]network.Input, *table.Table) { return unnodedGrid(size).surveyed(0.5, 0.01).layer() })
	}
}
