package network_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/network"
)

func sidewalk(xy ...float64) drawn {
	return path(xy...).tagged("highway", "footway", "footway", "sidewalk")
}
func crossing(xy ...float64) drawn {
	return path(xy...).tagged("highway", "footway", "footway", "crossing")
}

// twoTowns is two grids of 8 segments and 1,200 m each, 30 m apart.
func twoTowns() drawing {
	return grid(2).with(grid(2).moved(func(p plane.Point) plane.Point { return plane.Point{X: p.X + 230, Y: p.Y} })...)
}

func TestOnlyLinksAreKept(t *testing.T) {
	ring := sidewalk(8, 8, 92, 8, 92, 92, 8, 92, 8, 8)
	for _, c := range []struct {
		name           string
		drawing        drawing
		segments, kept int
		lengthM        float64
	}{
		{"a crossing", twoTowns().with(crossing(200, 100, 230, 100)), 17, 1, 2430},
		{"the shorter of two", twoTowns().with(crossing(200, 0, 230, 200), crossing(200, 100, 230, 100)), 17, 1, 2430},
		{"none beside a street", twoTowns().with(path(200, 100, 230, 100), crossing(200, 50, 230, 50)), 17, 0, 2430},
		{"not one that is closed", twoTowns().with(path(200, 100, 230, 100).tagged("highway", "cycleway", "cycleway", "crossing", "foot", "no")),
			16, 0, 2400},
		{"a stretch of sidewalk", grid(2).with(ring, crossing(8, 8, 0, 8), path(30, 8, 30, 60)), 10, 2, 1200 + 8 + 22 + 52},
		{"none to a door", grid(2).with(ring, crossing(8, 8, 0, 8), path(30, 8, 30, 20).tagged("highway", "footway")), 8, 0, 1200},
		{"a road stands for its sidewalk",
			twoTowns().with(path(200, 100, 230, 100).tagged("highway", "primary", "foot", "no"), sidewalk(200, 108, 230, 108)), 17, 0, 2430},
	} {
		t.Run(c.name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			for range 20 {
				cleaned := c.drawing.shuffled(random).surveyed(7*random.Float64(), 0.011).clean(t, options())
				checkSize(t, cleaned, c.segments, c.lengthM)
				if got := kinds(cleaned)[network.OnlyLinkKept]; got != c.kept {
					t.Fatalf("%d links kept, want %d", got, c.kept)
				}
			}
		})
	}
}

func TestSidewalksThatAreNotNeededLeaveNoTrace(t *testing.T) {
	d := grid(3).with(path(50, 0.9, 50, 99.5))
	with := d.with(sidewalk(8, 0.9, 92, 0.9), crossing(8, -8, 8, 8)).clean(t, options())
	if !sameNetwork(&with.Network, &d.clean(t, options()).Network) {
		t.Error("the network changed")
	}
}

func unlinks(xy ...float64) func(*network.Options) {
	return func(o *network.Options) { o.Unlinks = path(xy...).line }
}

func TestUnlinks(t *testing.T) {
	for name, d := range map[string]drawing{"noded": grid(3), "never noded": unnodedGrid(3)} {
		cleaned := d.clean(t, options(unlinks(103, 96, 100, 100, 150, 150)))
		checkSize(t, cleaned, 18, 2400)
		if got := kinds(cleaned); got[network.Unlinked] != 2 || got[network.UnlinkUnused] != 1 ||
			!strings.Contains(strings.Join(cleaned.Warnings, " "), "1 unlink,") {
			t.Errorf("%s: repairs %v, warnings %q", name, got, cleaned.Warnings)
		}
		for _, s := range cleaned.Network.Segments {
			if s.Line.Distance(plane.Point{X: 100, Y: 100}) == 0 && s.Line[0].Distance(s.Line[len(s.Line)-1]) != 200 {
				t.Errorf("%s: %v does not go straight on", name, s.Line)
			}
		}
	}
	// The bridge is apart already, and the junction 6 m away must stay.
	checkSize(t, grid(3).with(bridge(0, 106, 300, 106)).clean(t, options(unlinks(100, 105))), 23, 2700)

	tooMany := options(func(o *network.Options) { o.Unlinks = make([]plane.Point, network.MaxUnlinks+1) })
	if _, err := network.Clean(t.Context(), nil, nil, tooMany); err == nil || !strings.Contains(err.Error(), "100,000 unlinks") {
		t.Errorf("got %v", err)
	}
}

func TestAVariantKeepsLinksAndUnlinks(t *testing.T) {
	inputs, attributes := twoTowns().with(crossing(200, 100, 230, 100)).layer()
	base := clean(t, inputs, attributes, options(unlinks(100, 100)))
	checkSize(t, base, 15, 2430)
	added, addedAttributes := drawing{path(0, 100, -50, 100)}.layer()
	variant, _, err := network.Edit(t.Context(), &site.Site{Network: base.Network, SegmentAttributes: *attributes},
		nil, added, addedAttributes, options())
	if err != nil {
		t.Fatal(err)
	}
	checkSize(t, variant, 16, 2480)
}
