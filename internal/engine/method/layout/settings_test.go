package layout_test

import (
	"fmt"
	"testing"

	"frontage/internal/engine/use"
	"frontage/internal/testkit/plantest"
)

func TestABareSiteGetsAModerateTown(t *testing.T) {
	_, p := lay(t, grid(2, 2).Load(t))
	// The default table has no civic use, so the other roles share out its 3%.
	for u, want := range map[use.Use]float64{use.Residential: 56, use.Industrial: 10, use.Green: 12, use.Education: 5, use.Office: 4} {
		plantest.Near(t, "the share of "+p.Uses[u].Name, p.LandShares[u], want/97, 0.002)
	}
	plantest.Near(t, "the mean FAR", p.MeanFAR, 0.9, 0.011)
	for u, want := range map[use.Use][2]float64{
		use.Residential: {0.4, 8}, use.Business: {0.7, 4}, use.Office: {0.5, 12}, use.Industrial: {0.5, 2}, use.Education: {0.3, 3},
	} {
		if got := [2]float64{p.Coverage[u], p.MaxStoreys[u]}; got != want {
			t.Errorf("%s has the coverage and storeys %v, want %v", p.Uses[u].Name, got, want)
		}
	}
}

// builtUp has three blocks of homes and one of industry, each a quarter covered.
func builtUp(storeys int) *plantest.Drawing {
	d := grid(4, 1)
	d.Area("landuse=residential", plantest.Box{0, 0, 300, 100})
	d.Area("landuse=industrial", plantest.Box{300, 0, 400, 100})
	for _, x := range plantest.Steps(3, 100) {
		d.Area(fmt.Sprintf("building=yes building:levels=%d", storeys), plantest.Box{x + 28, 28, x + 72, 72})
	}
	return d
}

func TestSharesAndFARAreTodays(t *testing.T) {
	_, p := lay(t, builtUp(2).Load(t))
	// Any town gets 2% for shops, 1.5% for schools and 3% for parks on top.
	plantest.Near(t, "the share of homes", p.LandShares[use.Residential], 0.75/1.065, 0.002)
	plantest.Near(t, "the share of industry", p.LandShares[use.Industrial], 0.25/1.065, 0.002)
	plantest.Near(t, "the share of offices", p.LandShares[use.Office], 0, 0)
	// Today's FAR is 0.5, and the parks are not built on.
	plantest.Near(t, "the mean FAR", p.MeanFAR, 0.5*(1-0.03/1.065), 0.005)
}

func TestADenseTownHasHigherLimits(t *testing.T) {
	// Homes have room for a FAR of 0.4 × 8. Today's is 4, which should half fill the room: coverage rises by half, and storeys to 8 / 0.6.
	town := builtUp(16).Load(t)
	_, p := lay(t, town, `"land_shares": {"residential": 1}`)
	plantest.Near(t, "the coverage", p.Coverage[use.Residential], 0.6, 0)
	plantest.Near(t, "the storeys", p.MaxStoreys[use.Residential], 13, 0)

	_, p = lay(t, town, `"land_shares": {"residential": 1}, "coverage": 0.3, "max_storeys": 5`)
	plantest.Near(t, "the coverage that is stated", p.Coverage[use.Residential], 0.3, 0)
	plantest.Near(t, "the storeys that are stated", p.MaxStoreys[use.Residential], 5, 0)
}

func TestFloorSharesFollowFromTheLand(t *testing.T) {
	// On equal land, homes have room for a FAR of 0.4 × 8, and industry for 0.5 × 2.
	_, p := lay(t, grid(2, 2).Load(t), `"land_shares": {"residential": 50, "industrial": 50}`)
	plantest.Near(t, "the floor share of homes", p.FloorShares[use.Residential], 3.2/4.2, 0.001)
	plantest.Near(t, "the floor share of industry", p.FloorShares[use.Industrial], 1/4.2, 0.001)
}
