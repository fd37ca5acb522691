package growth

import (
	"context"
	"slices"

	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
)

// furtherSteps returns how many more homes each loosening of the policy would find room for, each by itself.
// The two that find new land cost an assessment each, so this is only for a plan that falls short.
func (ch *choice) furtherSteps(ctx context.Context, b *brief.Brief, work brief.Work) (steps []plan.FurtherStep, err error) {
	add := func(name string, capacity float64) {
		if more := capacity - ch.capacityDwellings; more >= 1 {
			steps = append(steps, plan.FurtherStep{Setting: name, Dwellings: more})
		}
	}
	changed := func(change func(*policy.Growth)) *policy.Policy {
		p := *ch.policy
		p.Growth = new(*p.Growth)
		change(p.Growth)
		return &p
	}
	g := ch.policy.Growth
	for _, grade := range policy.Grades()[slices.Index(policy.Grades(), g.Suggestions)+1:] {
		add("suggestions: "+grade, ch.under(changed(func(g *policy.Growth) { g.Suggestions = grade })).capacity())
	}
	// Their land is doubtful, so it is no step from a policy that takes none such.
	if !g.MayTake(policy.Doubtful) {
		return steps, nil
	}
	for _, step := range []struct {
		name string
		flag func(*policy.Growth) *bool
	}{
		{"take_farmland", func(g *policy.Growth) *bool { return &g.TakeFarmland }},
		{"demolish_homes", func(g *policy.Growth) *bool { return &g.DemolishHomes }},
	} {
		if *step.flag(g) {
			continue
		}
		wider, err := assessAfresh(ctx, b, changed(func(g *policy.Growth) { *step.flag(g) = true }), brief.Work{Pool: work.Pool})
		if err != nil {
			return nil, err
		}
		add(step.name, wider.capacity())
	}
	return steps, nil
}

func (a *assessment) capacity() float64 {
	ch := a.newChoice()
	ch.house(0)
	return ch.capacityDwellings
}
