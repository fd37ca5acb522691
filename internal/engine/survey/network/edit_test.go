package network_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/network"
	"frontage/internal/support/fault"
	"frontage/internal/support/table"
)

func (d drawing) site(tb testing.TB, opts network.Options) *site.Site {
	tb.Helper()
	_, attributes := d.layer()
	return &site.Site{Network: d.clean(tb, opts).Network, SegmentAttributes: *attributes}
}

func edit(tb testing.TB, base *site.Site, remove []int32, add drawing, opts network.Options) (*network.Cleaned, table.Table) {
	tb.Helper()
	inputs, added := add.layer()
	cleaned, attributes, err := network.Edit(tb.Context(), base, remove, inputs, added, opts)
	if err != nil {
		tb.Fatal(err)
	}
	checkSound(tb, &cleaned.Network)
	return cleaned, attributes
}

func segmentsAt(s *site.Site, xy ...float64) (found []int32) {
	for _, p := range path(xy...).line {
		found = append(found, int32(slices.IndexFunc(s.Network.Segments, func(s site.Segment) bool { return s.Line.Distance(p) == 0 })))
	}
	return found
}

func TestAnEditOfNothingChangesNothing(t *testing.T) {
	for _, s := range spoiledGrids() {
		base := s.drawing.site(t, options(s.option))
		cleaned, attributes := edit(t, base, nil, nil, options(s.option))
		if !sameNetwork(&cleaned.Network, &base.Network) || len(cleaned.Repairs) > 0 || !reflect.DeepEqual(attributes, base.SegmentAttributes) {
			t.Errorf("%s changed, with repairs %v", s.name, kinds(cleaned))
		}
	}
}

func TestEdits(t *testing.T) {
	plain := grid(3).site(t, options())
	overpass := grid(3).with(path(0, 150, 200, 150)).site(t, options(keep)) // 23 segments, 2,600 m
	bridged := grid(3).with(bridge(0, 150, 200, 150)).site(t, options())
	deadEnd := grid(3).with(path(50, 0, 50, 49.5)).site(t, options()) // 22 segments
	gap := grid(3).with(path(50, 0, 50, 99.5)).site(t, options(snap(0)))
	for _, c := range []struct {
		name     string
		base     *site.Site
		remove   []int32
		add      drawing
		option   func(*network.Options)
		segments int
		lengthM  float64
	}{
		{"a street", plain, nil, drawing{path(0.4, 150, 300.4, 150)}, nil, 27, 2700},
		{"a proposed street", plain, nil, drawing{path(0, 150, 300, 150).tagged("highway", "proposed")}, nil, 27, 2700},
		{"a bridge", plain, nil, drawing{bridge(0, 150, 300, 150)}, nil, 23, 2700},
		{"crossings kept", plain, nil, drawing{path(0, 150, 300, 150)}, keep, 23, 2700},
		{"through junctions", plain, nil, drawing{path(0, 0, 300, 300)}, nil, 25, 2400 + 300*math.Sqrt2},
		{"a bridge drawn through a junction", plain, nil, drawing{bridge(0, 0, 100, 100, 200, 200)}, nil, 22, 2400 + 200*math.Sqrt2},
		{"two that cross on a street", plain, nil, drawing{path(60, 120, 140, 180), path(60, 180, 140, 120)}, nil, 25, 2600},
		{"a street that is there", plain, nil, drawing{path(100, 30, 100, 300)}, nil, 20, 2400},
		{"an island", plain, nil, drawing{path(30, 30, 60, 30)}, nil, 20, 2400},
		{"a closure", plain, segmentsAt(plain, 100, 150, 100, 150), nil, nil, 19, 2300},
		{"a closure leaves joints", plain, segmentsAt(plain, 100, 50), nil, nil, 18, 2300},
		{"a closure, unmerged", plain, segmentsAt(plain, 100, 50), nil, unmerged, 19, 2300},
		{"closed and rebuilt", plain, segmentsAt(plain, 100, 50), drawing{path(100, 0.5, 100, 100)}, nil, 20, 2400},
		{"an overpass stays", overpass, nil, drawing{path(250, 0, 250, 100)}, join, 26, 2700},
		{"a street from under an overpass", overpass, nil, drawing{path(100, 150, 130, 190)}, nil, 25, 2650},
		{"under a bridge", bridged, nil, drawing{path(50, 100, 50, 200)}, nil, 26, 2700},
		{"past a dead end", deadEnd, nil, drawing{path(0, 50, 100, 50)}, nil, 26, 2549.5},
		{"on from a dead end", deadEnd, nil, drawing{path(50, 50, 50, 100)}, nil, 23, 2500},
		{"an old gap stays", gap, nil, drawing{path(250, 0, 250, 100)}, nil, 25, 2599.5},
	} {
		cleaned, _ := edit(t, c.base, c.remove, c.add, options(c.option))
		if n := &cleaned.Network; len(n.Segments) != c.segments || math.Abs(n.LengthM()-c.lengthM) > 0.1 {
			t.Errorf("%s: %d segments of %.2f m, want %d of %.2f m; repairs %v",
				c.name, len(n.Segments), n.LengthM(), c.segments, c.lengthM, kinds(cleaned))
		}
	}
}

func TestAClosureKeepsWhatItCutsOff(t *testing.T) {
	base := grid(3).with(path(0, 100, -20, 100), path(-20, 90, -20, 100, -20, 110)).site(t, options())
	cleaned, _ := edit(t, base, segmentsAt(base, -10, 100), nil, options())
	if cleaned.Network.LengthM() != 2420 || len(cleaned.Warnings) != 1 || kinds(cleaned)[network.SegmentRemoved] != 1 {
		t.Errorf("got %v m, warnings %q and repairs %v", cleaned.Network.LengthM(), cleaned.Warnings, kinds(cleaned))
	}
}

func TestAddedLinesNeverMoveOrDropAStreet(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 9))
		step := []float64{30, 1}[seed%2]
		base := scribble(random, step).with(path(0, 0, -100, 0)).surveyed(1, 0.011).site(t, options(keep, unmerged))
		cleaned, _ := edit(t, base, nil, scribble(random, step).surveyed(1, 0.011), options(unmerged))
		length := 0.0
		for _, s := range cleaned.Network.Segments {
			if int(s.Source) < len(base.SegmentAttributes.Rows) {
				length += s.LengthM
			}
		}
		if math.Abs(length-base.Network.LengthM()) > 1e-6 {
			t.Fatalf("seed %d: %v m of the site's %v m is left", seed, length, base.Network.LengthM())
		}
	}
}

func TestAddedAttributesFollowTheSites(t *testing.T) {
	d := grid(1)
	d[0] = d[0].tagged("ref", int64(7), "width", int64(9), "name", "Old Lane")
	base := d.site(t, options())
	cleaned, got := edit(t, base, nil, drawing{path(50, 0, 50, 100).tagged("new", true, "width", 6.5, "ref", "B2")}, options())
	want := table.Table{
		Fields: []table.Field{{Name: "ref"}, {Name: "width", Type: table.Real}, {Name: "name"}, {Name: "new", Type: table.Boolean}},
		Rows: [][]table.Cell{
			{{Field: 0, Value: "7"}, {Field: 1, Value: 9.0}, {Field: 2, Value: "Old Lane"}}, nil, nil, nil,
			{{Field: 0, Value: "B2"}, {Field: 1, Value: 6.5}, {Field: 3, Value: true}},
		},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if !reflect.DeepEqual(base, d.site(t, options())) {
		t.Error("the edit changed its base")
	}
	if last := cleaned.Network.Segments[2]; last.Source != 4 || last.Line[0] != (plane.Point{X: 50}) {
		t.Errorf("the added segment is %+v", last)
	}
	if first := cleaned.Repairs[0]; first.Layer != "add" || first.Source != 0 {
		t.Errorf("the first repair is %+v", first)
	}
}

func TestBadRemovals(t *testing.T) {
	base := grid(1).site(t, options())
	for says, remove := range map[string][]int32{"no segment 2": {1}, "no segment 0": {-1}, "every segment": {0}} {
		_, _, err := network.Edit(t.Context(), base, remove, nil, nil, options())
		if !fault.Is(err, fault.Unusable) || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}
