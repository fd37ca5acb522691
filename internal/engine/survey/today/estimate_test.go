package today_test

import (
	"fmt"
	"testing"

	"frontage/internal/engine/use"
	"frontage/internal/testkit/plantest"
)

// addPeers draws buildings of one size in a line north from a point, the first nearest.
func addPeers(d *plantest.Drawing, x, sideM float64, tags ...string) {
	for i, own := range tags {
		south := 40 + float64(i)*(sideM+1)
		d.Area(own, plantest.Box{x, south, x + sideM, south + sideM})
	}
}

func times(count int, tags string) (all []string) {
	for range count {
		all = append(all, tags)
	}
	return all
}

func levels(kind string, storeys ...int) (all []string) {
	for _, count := range storeys {
		all = append(all, fmt.Sprintf("building=%s building:levels=%d", kind, count))
	}
	return all
}

func TestAMissingUseIsEstimated(t *testing.T) {
	for name, c := range map[string]struct {
		draw func(*plantest.Drawing)
		want use.Use
	}{
		"alone": {func(*plantest.Drawing) {}, use.Residential},
		"in two zones": {func(d *plantest.Drawing) {
			d.Area("landuse=industrial", plantest.Box{0, 0, 200, 100})
			d.Area("landuse=retail", plantest.Box{30, 30, 70, 70})
		}, use.Business},
		"in a zone, among offices": {func(d *plantest.Drawing) {
			d.Area("landuse=industrial", plantest.Box{0, 0, 100, 100})
			addPeers(d, 110, 20, times(8, "building=office")...)
		}, use.Industrial},
		"among offices":      {func(d *plantest.Drawing) { addPeers(d, 110, 20, times(8, "building=office")...) }, use.Office},
		"beside two offices": {func(d *plantest.Drawing) { addPeers(d, 110, 20, times(2, "building=office")...) }, use.Residential},
		"450 m from offices": {func(d *plantest.Drawing) { addPeers(d, 490, 20, times(8, "building=office")...) }, use.Office},
		"510 m from offices": {func(d *plantest.Drawing) { addPeers(d, 550, 20, times(8, "building=office")...) }, use.Residential},
		// Of the eight nearest, five are shops.
		"with more offices further off": {func(d *plantest.Drawing) {
			addPeers(d, 110, 20, append(times(5, "building=retail"), times(9, "building=office")...)...)
		}, use.Business},
		"nearer to small shops than to offices of its size": {func(d *plantest.Drawing) {
			addPeers(d, 70, 14, times(8, "building=retail")...)
			addPeers(d, 150, 20, times(8, "building=office")...)
		}, use.Office},
	} {
		d := twoBlocks()
		d.Area("building=yes building:levels=2", plot)
		c.draw(d)
		if b := buildingOnPlot(t, d.Load(t)); b.Use != c.want || !b.UseEstimated || b.StoreysEstimated {
			t.Errorf("%s, it is %s, with the flags %v and %v", name, use.Paper()[b.Use].Name, b.UseEstimated, b.StoreysEstimated)
		}
	}
}

func TestMissingStoreysAreEstimated(t *testing.T) {
	for name, c := range map[string]struct {
		kind      string
		near, far []string
		nearSideM float64
		want      float64
	}{
		"alone":             {"apartments", nil, nil, 20, 2},
		"beside two towers": {"apartments", levels("apartments", 20, 20), nil, 20, 2},
		// The middle half is 3, 3, 3 and 7, where the median is 3 and the mean 8.5.
		"among eight": {"apartments", levels("apartments", 1, 40, 3, 7, 3, 2, 3, 9), levels("apartments", 30, 30, 30, 30, 30), 20, 4},
		"nearer to small ones than to its like": {
			"apartments", levels("apartments", 1, 1, 1, 1, 1, 1, 1, 1), levels("apartments", 6, 6, 6, 6, 6, 6, 6, 6), 10, 6,
		},
		"a house among flats": {"house", levels("apartments", 6, 6, 6, 6, 6, 6, 6, 6), levels("house", 3, 3, 3), 20, 3},
	} {
		d := twoBlocks()
		d.Area("building="+c.kind, plot)
		addPeers(d, 70, c.nearSideM, c.near...)
		addPeers(d, 400, 20, c.far...)
		if b := buildingOnPlot(t, d.Load(t)); b.Storeys != c.want || !b.StoreysEstimated || b.UseEstimated {
			t.Errorf("%s, it has %v storeys, with the flags %v and %v", name, b.Storeys, b.StoreysEstimated, b.UseEstimated)
		}
	}
}

func TestTheShareThatIsEstimatedIsReported(t *testing.T) {
	// One has 800 m² at the usual two storeys, and the other states 2,400 m² but no use.
	d := twoBlocks()
	d.Area("building=office", plot)
	d.Area("building=yes building:levels=6", plantest.Box{10, 10, 30, 30})
	town := d.Load(t)
	built := town.Site.Blocks[0].Built
	about(t, "the share", built.EstimatedM2/built.FloorAreaM2(), 0.25)
	plantest.Mentions(t, town.Warnings, "Storeys were estimated for 25% of today's floor area, and uses for 75%")
}
