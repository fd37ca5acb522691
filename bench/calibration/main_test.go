package main

import (
	"math"
	"testing"

	"frontage/internal/engine/centrality"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
	"frontage/internal/parallel"
	"frontage/internal/testenv"
)

func TestTheDefaultPlanOfWestOaklandIsAboutChance(t *testing.T) {
	pool, p := parallel.NewPool(2), policy.Default(use.Paper())
	ground, err := load(t.Context(), pool, testenv.DataPath(t, "west-oakland"))
	if err != nil {
		t.Fatal(err)
	}
	measures, err := centrality.NewGraph(ground.Site).Compute(t.Context(), pool, p.Needs(), nil)
	if err != nil {
		t.Fatal(err)
	}
	report, err := agreementOf(t.Context(), pool, ground, plan.New(ground, measures), &p)
	if err != nil {
		t.Fatal(err)
	}
	want := use.Values{use.Residential: 0.50, use.Industrial: 0.22, use.Transport: 0.13, use.Business: 0.07, use.Green: 0.05, use.Food: 0.02}
	for _, u := range use.Paper().All() {
		if math.Abs(report.ObservedShares[u]-want[u]) > 0.005 {
			t.Errorf("%s is observed on %.3f of the land, want %.2f", p.Uses[u].Name, report.ObservedShares[u], want[u])
		}
	}
	if math.Abs(report.Agreement-1.0/3) > 0.05 || math.Abs(*report.Kappa) > 0.1 {
		t.Errorf("agreement is %.3f and kappa %.3f", report.Agreement, *report.Kappa)
	}
}
