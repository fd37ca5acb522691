package network_test

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/survey/network"
	"frontage/internal/support/fault"
)

// spoiled is a drawing with one kind of fault, and its cleaned size as worked by hand.
// A clean grid(3) has 20 segments, since its corners merge, and is 2,400 m long.
type spoiled struct {
	name     string
	drawing  drawing
	option   func(*network.Options)
	segments int
	lengthM  float64
	repair   string
}

func bridge(xy ...float64) drawn { return path(xy...).tagged("bridge", "yes") }

func spoiledGrids() []spoiled {
	g, open := grid(3), grid(3).without(100, 0, 100, 100)
	cutAtBridge := g.without(100, 100, 100, 200).with(path(100, 100, 100, 150), path(100, 150, 100, 200),
		bridge(0, 150, 100, 150), bridge(100, 150, 200, 150))
	return []spoiled{
		{"clean", g, nil, 20, 2400, network.LinesMerged},
		{"unmerged", g, unmerged, 24, 2400, ""},
		{"never noded", unnodedGrid(3), nil, 20, 2400, network.CrossingJoined},
		{"never noded, no snapping", unnodedGrid(3), snap(0), 20, 2400, network.EndSnapped},
		{"never noded, unmerged", unnodedGrid(3), unmerged, 24, 2400, network.CrossingJoined},
		{"crossings kept", unnodedGrid(3), keep, 12, 2400, network.EndSnapped},
		{"every street twice", g.with(g...), nil, 20, 2400, network.DuplicateDropped},
		{"repeated points", open.with(path(100, 0, 100, 0, 100, 100, 100, 100)), nil, 20, 2400, network.RepeatedPointsDropped},
		{"debris", g.with(path(), path(5, 5), path(7, 7, 7, 7)), nil, 20, 2400, network.EmptyLineDropped},
		{"gap", open.with(path(100, 0.3, 100, 100)), nil, 20, 2400, network.EndSnapped},
		{"gap in a street drawn twice", open.with(path(100, 0.3, 100, 100), path(100, 100, 100, 0.3)), nil, 20, 2400, network.EndSnapped},
		{"wide gap", open.with(path(100, 5, 100, 100)), nil, 19, 2395, ""},
		{"wide gap, wide snap", open.with(path(100, 5, 100, 100)), snap(6), 20, 2400, network.EndSnapped},
		{"gap, no snapping", open.with(path(100, 0.3, 100, 100)), snap(0), 19, 2399.7, ""},
		{"gap between two ends", open.with(path(100, 0, 100, 50), path(100, 50.8, 100, 100)), nil, 20, 2400, network.EndSnapped},
		{"undershoot", g.with(path(50, 0.9, 50, 99.5)), nil, 23, 2500, network.EndSnapped},
		{"overshoot", g.with(path(50, -0.9, 50, 100.5)), nil, 23, 2500, network.EndSnapped},
		{"overshoot past a bend", g.with(path(50, -0.9, 50, -0.4, 50, 100)), nil, 23, 2500, network.EndSnapped},
		{"overshoot past a junction", open.with(path(100, -0.6, 100, 0, 100, 100)), nil, 20, 2400, network.OvershootTrimmed},
		{"both lines overshoot a corner", g.with(path(300, 100, 350.8, 100), path(350, 99.2, 350, 200, 300, 200)),
			nil, 21, 2600, network.EndSnapped},
		{"undershoots from both sides", g.with(path(50, 0, 50, 99.6), path(50, 100.4, 50, 200)), nil, 25, 2600, network.EndSnapped},
		{"a dead end of short lines", g.with(path(0, 100, -9, 100), path(-9, 100, -9.5, 100), path(-9.5, 100, -10, 100)), nil, 21, 2410, ""},
		{"a short dead end at a slant", g.with(path(0, 100, -0.9, 101.2)), nil, 21, 2401.5, ""},
		{"duplicate with extra vertices", g.with(path(100, 0, 100, 13, 100, 58, 100, 100)), nil, 20, 2400, network.DuplicateDropped},
		{"duplicate of a whole street", g.with(path(100, 0, 100, 300)), nil, 20, 2400, network.DuplicateDropped},
		{"duplicate of a part", g.with(path(100, 30, 100, 170)), snap(0), 20, 2400, network.DuplicateDropped},
		{"duplicate a little aside", g.with(path(100.4, 0, 100.4, 100)), nil, 20, 2400, network.DuplicateDropped},
		{"partial overlap", g.with(path(100, 250, 100, 340)), nil, 21, 2440, ""},
		{"two halves overlap", open.with(path(100, 0, 100, 70), path(100, 40, 100, 100)), nil, 20, 2400, network.OverlapDropped},
		{"a shared stretch", g.with(path(-40, 20, 0, 20, 0, 60, -40, 60)), nil, 24, 2480, ""},
		{"a line that doubles back", g.with(path(0, 100, -50, 100, -20, 100)), nil, 21, 2450, network.OverlapDropped},
		{"three lines through one crossing", g.with(path(0, 0, 100, 100), path(0, 100, 100, 0), path(50, 0, 50, 100)),
			nil, 29, 2500 + 200*math.Sqrt2, network.CrossingJoined},
		{"a line that crosses itself", g.with(path(0, 100, -60, 100, -60, 130, -30, 130, -30, 80)), nil, 23, 2570, network.CrossingJoined},
		{"a loop on a stem", g.with(path(300, 100, 350, 100), path(350, 100, 374, 82, 374, 118, 350, 100)), nil, 22, 2546, ""},
		{"a ring alone", drawing{path(0, 0, 50, 0, 50, 50, 0, 50, 0, 0)}, nil, 1, 200, ""},
		{"a ring with a gap", drawing{path(0.5, 0, 50, 0, 50, 50, 0, 50, 0, 0.5)}, nil, 1, 199.5, network.EndSnapped},
		{"a ring of four lines", grid(1), nil, 1, 400, network.LinesMerged},
		{"bridge", g.with(bridge(0, 150, 300, 150)), nil, 23, 2700, ""},
		{"bridge, crossings joined", g.with(bridge(0, 150, 300, 150)), join, 23, 2700, ""},
		{"the same, untagged", g.with(path(0, 150, 300, 150)), nil, 27, 2700, network.CrossingJoined},
		{"two bridges cross", g.with(bridge(0, 150, 300, 150), bridge(150, 0, 150, 300)), nil, 28, 3000, network.CrossingJoined},
		{"a bridge cut where it crosses", cutAtBridge, nil, 23, 2600, network.LevelsKeptApart},
		{"the same, drawn twice", cutAtBridge.with(cutAtBridge...), nil, 23, 2600, network.LevelsKeptApart},
		{"a bridge drawn twice ends at a junction", g.with(bridge(0, 100, -50, 100), bridge(-50, 100, 0, 100)), nil, 21, 2450, ""},
		{"a bridge over a junction", g.with(bridge(0, 0, 100, 100, 200, 200)), nil, 22, 2400 + 200*math.Sqrt2, network.LevelsKeptApart},
		{"a street goes on as a bridge", open.with(path(100, 0, 100, 40), bridge(100, 40, 100, 60), path(100, 60, 100, 100)), nil, 20, 2400, ""},
		{"a viaduct above a street", g.with(bridge(100, 0, 100, 300)), nil, 21, 2700, ""},
		{"island", g.with(path(500, 500, 619, 500)), nil, 20, 2400, network.IslandDropped},
		{"a second part", g.with(path(500, 500, 621, 500)), nil, 21, 2521, ""},
	}
}

func (s spoiled) check(t *testing.T, d drawing) *network.Cleaned {
	t.Helper()
	cleaned := d.clean(t, options(s.option))
	if n := &cleaned.Network; len(n.Segments) != s.segments || math.Abs(n.LengthM()-s.lengthM) > 0.6 {
		t.Fatalf("%d segments of %.2f m, want %d of %.2f m; repairs %v", len(n.Segments), n.LengthM(), s.segments, s.lengthM, kinds(cleaned))
	}
	return cleaned
}

func TestSpoiledGrids(t *testing.T) {
	for _, s := range spoiledGrids() {
		t.Run(s.name, func(t *testing.T) {
			if cleaned := s.check(t, s.drawing); s.repair != "" && kinds(cleaned)[s.repair] == 0 {
				t.Errorf("no %s among %v", s.repair, kinds(cleaned))
			}
			random := rand.New(rand.NewPCG(1, 2))
			for range 30 {
				cleaned := s.check(t, s.drawing.shuffled(random).surveyed(7*random.Float64(), 0.011))
				if !slices.ContainsFunc(s.drawing, func(d drawn) bool { return d.tags != nil }) {
					checkSettled(t, &cleaned.Network, options(s.option))
				}
			}
		})
	}
}

func TestEveryEndOutOfPlace(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, d := range []drawing{grid(4), unnodedGrid(4)} {
		for range 100 {
			shaken := d.shuffled(random).moved(func(p plane.Point) plane.Point {
				return plane.Point{X: p.X + 0.7*(random.Float64()-0.5), Y: p.Y + 0.7*(random.Float64()-0.5)}
			})
			if cleaned := shaken.clean(t, options()); len(cleaned.Network.Segments) != 36 {
				t.Fatalf("%d segments from %d lines, want 36; repairs %v", len(cleaned.Network.Segments), len(d), kinds(cleaned))
			}
		}
	}
}

func TestDuplicatesRoundedToSixDecimals(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 30 {
		d := grid(3).with(path(100, 0, 100, 31, 100, 64, 100, 100), path(0, 200, 300, 200)).shuffled(random).surveyed(7*random.Float64(), 0.11)
		spoiled{segments: 20, lengthM: 2400}.check(t, d)
	}
}

func TestFewCrossingsAreOverpasses(t *testing.T) {
	// grid(6) has 45 junctions, and this line's ends make two more: 5% of them is 2.35.
	two, three := grid(6).with(path(0, 150, 300, 150)), grid(6).with(path(0, 150, 400, 150))
	for _, c := range []struct {
		drawing drawing
		option  func(*network.Options)
		joined  int
		warning string
	}{{two, nil, 0, "crossings=join"}, {three, nil, 3, "crossings=keep"}, {two, join, 2, ""}, {three, keep, 0, ""}} {
		cleaned := c.drawing.clean(t, options(c.option))
		warnings := strings.Join(cleaned.Warnings, " ")
		if got := kinds(cleaned)[network.CrossingJoined]; got != c.joined ||
			!strings.Contains(warnings, c.warning) || (warnings == "") != (c.warning == "") {
			t.Errorf("%d crossings joined with warnings %q, want %d and %q", got, warnings, c.joined, c.warning)
		}
	}
}

func TestLinesCutWhereTheyMeetAnotherJoinIt(t *testing.T) {
	d := grid(8).with(path(0, 150, 100, 150), path(100, 150, 200, 150))
	spoiled{segments: 140 + 5, lengthM: 14400 + 200}.check(t, d)
	spoiled{segments: 140 + 3, lengthM: 14400 + 200, option: keep}.check(t, d)
}

func TestOrderAndDirectionFollowTheInput(t *testing.T) {
	cleaned := drawing{
		path(30, 0, 20, 0, 10, 0),
		path(20, 10, 20, 0, 20, -10),
		path(0, 0, 10, 0),
		path(30, 0, 40, 0),
	}.clean(t, options())
	want := []struct {
		line             plane.Line
		from, to, source int32
	}{
		{path(40, 0, 30, 0, 20, 0).line, 0, 1, 0},
		{path(20, 0, 10, 0, 0, 0).line, 1, 2, 0},
		{path(20, 10, 20, 0).line, 3, 1, 1},
		{path(20, 0, 20, -10).line, 1, 4, 1},
	}
	if len(cleaned.Network.Segments) != len(want) {
		t.Fatalf("got %+v", cleaned.Network.Segments)
	}
	for i, s := range cleaned.Network.Segments {
		if w := want[i]; !slices.Equal(s.Line, w.line) || s.From != w.from || s.To != w.to || s.Source != w.source {
			t.Errorf("segment %d is %+v, want %+v", i, s, w)
		}
	}
}

func TestRepairsAreLocated(t *testing.T) {
	cleaned := grid(3).with(path(50, 0.5, 50, 100), path(100, 100, 100, 0), path(500, 500, 520, 500)).clean(t, options(unmerged))
	type located struct {
		source int32
		at     plane.Point
	}
	got := map[string][]located{}
	for _, r := range cleaned.Repairs {
		got[r.Layer+" "+r.Kind] = append(got[r.Layer+" "+r.Kind], located{r.Source, r.At})
	}
	want := map[string][]located{
		"network end_snapped":       {{24, plane.Point{X: 50}}, {24, plane.Point{X: 50, Y: 100}}},
		"network duplicate_dropped": {{25, plane.Point{X: 100, Y: 50}}},
		"network island_dropped":    {{26, plane.Point{X: 510, Y: 500}}},
	}
	if !maps.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestALayerFieldThatHoldsRoadClassesIsWarnedOf(t *testing.T) {
	var classes drawing
	for i, street := range grid(3) {
		classes = append(classes, street.tagged("layer", int64(1+i%2)))
	}
	if warnings := strings.Join(classes.clean(t, options()).Warnings, " "); !strings.Contains(warnings,
		"50% of the lines' length off the ground") {
		t.Errorf("got %q", warnings)
	}
	if warnings := grid(3).with(bridge(50, 0, 50, 300)).clean(t, options()).Warnings; len(warnings) > 0 {
		t.Errorf("one bridge gave %q", warnings)
	}
}

func TestSeveralPartsAreWarnedOf(t *testing.T) {
	east := grid(3).moved(func(p plane.Point) plane.Point { return plane.Point{X: p.X + 1300, Y: p.Y} })
	if warnings := grid(3).with(east...).clean(t, options()).Warnings; len(warnings) != 1 || !strings.Contains(warnings[0], "2 parts") {
		t.Errorf("got %q", warnings)
	}
}

// scribble is random lines on a lattice, so that they often touch, overlap and cross at one point.
func scribble(random *rand.Rand, step float64) (d drawing) {
	for range 2 + random.IntN(14) {
		var xy []float64
		for range 2 * (2 + random.IntN(3)) {
			xy = append(xy, step*float64(random.IntN(9)))
		}
		d = append(d, path(xy...))
	}
	return d
}

func TestCleaningTwiceChangesNothing(t *testing.T) {
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 7))
		opts := options(join, snap([]float64{0, 1, 5}[seed%3]))
		opts.Merge = seed%2 == 0
		cleaned := scribble(random, 30).surveyed(random.Float64(), 0.011).clean(t, opts)
		checkSettled(t, &cleaned.Network, opts)
	}
}

func TestTanglesSmallerThanTheTolerancesStaySound(t *testing.T) {
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 8))
		d := scribble(random, []float64{1e-300, 1e-9, 0.01, 0.1, 1}[seed%5]).with(path(0, 0, -100, 0))
		if length := d.clean(t, options(snap([]float64{0, 1, 50}[seed%3]))).Network.LengthM(); length < 90 {
			t.Fatalf("seed %d: only %v m is left", seed, length)
		}
	}
}

func repeated(count int, line func(i float64) drawn) (d drawing) {
	for i := range count {
		d = append(d, line(float64(i)))
	}
	return d
}

func TestExtremeDrawingsAreCleaned(t *testing.T) {
	for _, s := range []spoiled{
		{name: "all identical", drawing: repeated(20_000, func(float64) drawn { return path(0, 0, 60, 80) }), segments: 1, lengthM: 100},
		{name: "one long line", drawing: grid(40).with(path(0, 0, -6e5, -8e5)), segments: 3278, lengthM: 1e6 + 328_000},
		{name: "very many points", drawing: repeated(20_000, func(i float64) drawn {
			return path(i/10, 0, (i+1)/10, 0)
		}), segments: 1, lengthM: 2000},
	} {
		t.Run(s.name, func(t *testing.T) { s.check(t, s.drawing) })
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		name    string
		drawing drawing
		opts    network.Options
		kind    fault.Kind
		says    string
	}{
		{"no lines", nil, options(), fault.Unusable, "no lines"},
		{"no length", drawing{path(1, 1, 1, 1)}, options(), fault.Unusable, "any length"},
		{"only motorways", drawing{path(0, 0, 9, 9).tagged("highway", "motorway")}, options(), fault.Unusable, "streets=all"},
		{"not a number", drawing{path(0, 0, math.NaN(), 9)}, options(), fault.Unusable, "feature 0"},
		{"off the Earth", grid(1).with(path(0, 0, 1e300, 9)), options(), fault.Unusable, "feature 4"},
		{"huge snap", grid(1), options(snap(1e9)), fault.Unusable, "snap_m"},
		{"unknown crossings", grid(1), network.Options{Crossings: "jion"}, fault.Unusable, `"join"`},
		{"all crossing", unnodedGrid(1010), options(), fault.TooLarge, "1,000,000 segments"},
		{"a heap", repeated(5000, func(i float64) drawn { return path(0, i/1e4, 1000, i/1e4) }), options(), fault.TooLarge, "too many lines"},
	} {
		inputs, attributes := c.drawing.layer()
		_, err := network.Clean(t.Context(), inputs, attributes, c.opts)
		if !fault.Is(err, c.kind) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s: got %v, want a fault of kind %d that says %q", c.name, err, c.kind, c.says)
		}
	}
}

func TestCleaningCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	inputs, _ := grid(3).layer()
	if _, err := network.Clean(ctx, inputs, nil, options()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
