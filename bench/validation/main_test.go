package main

import (
	"math"
	"testing"

	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
	"frontage/internal/testkit/testenv"
)

func TestTheDefaultPlanOfWestOaklandIsAboutChance(t *testing.T) {
	report := judge(fault.Must(load(testenv.DataPath(t, "west-oakland"))), `{}`).agreement
	want := use.Values{use.Residential: 0.50, use.Industrial: 0.22, use.Transport: 0.13, use.Business: 0.07, use.Green: 0.05, use.Food: 0.02}
	for _, u := range use.Paper().All() {
		if math.Abs(report.ObservedShares[u]-want[u]) > 0.005 {
			t.Errorf("%s is observed on %.3f of the land, want %.2f", use.Paper()[u].Name, report.ObservedShares[u], want[u])
		}
	}
	if math.Abs(report.Agreement-1.0/3) > 0.05 || math.Abs(*report.Kappa) > 0.1 {
		t.Errorf("agreement is %.3f and kappa %.3f", report.Agreement, *report.Kappa)
	}
}

func TestHomesFromTheMapAreNearTheCensus(t *testing.T) {
	for name, most := range map[string]struct{ total, median float64 }{
		"newport": {0.10, 0.15}, "porto": {0.25, math.Inf(1)}, "manhattan": {0.35, math.Inf(1)},
	} {
		testenv.DataPath(t, "census/"+name+".geojson")
		c := fault.Must(checkHomes(testenv.DataDir(), name))
		if !(math.Abs(c.ratio-1) <= most.total && c.medianError <= most.median) {
			t.Errorf("%s has %+v", name, c)
		}
	}
}
