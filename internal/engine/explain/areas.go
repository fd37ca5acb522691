package explain

import (
	"fmt"
	"strings"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/rules"
	"frontage/internal/support/fault"
)

func ruleWords(name string) string { return "the rule " + fault.Quote(name) }

func capital(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// OfAreas names the rules of areas that pick less than they were surely meant to.
func (w *Warnings) OfAreas(p *policy.Policy, picks []rules.Pick) {
	var empty []string
	for i, pick := range picks {
		rule := capital(ruleWords(p.AreaName(i)))
		switch {
		case len(pick.Unknown) > 0 && pick.AreaM2 == 0:
			w.add("%s picks no land: %s.", rule, pick.Unknown[0])
		case len(pick.Unknown) > 0:
			w.add("%s picks land by only some of its values: %s.", rule, strings.Join(pick.Unknown, "; "))
		case pick.LacksWidth:
			w.add("%s picks next to no land at its points and lines, as it has no buffer_m.", rule)
		case pick.AreaM2 == 0:
			empty = append(empty, fault.Quote(p.AreaName(i)))
		}
	}
	if len(empty) == 1 {
		w.add("The rule %s picks no land: none of its shapes lies on a block, unless on protected land.", empty[0])
	} else if len(empty) > 1 {
		w.add("The rules %s pick no land: none of their shapes lies on a block, unless on protected land.", List(empty))
	}
}

// OfGrowthQuotas takes the homes that growth adds in each rule's area.
func (w *Warnings) OfGrowthQuotas(p *policy.Policy, dwellings []float64) {
	w.ofQuotas(p, dwellings, fmt.Sprintf("the sites in its area hold no more, or the plan's %s dwellings were used up",
		whole(p.Growth.Dwellings)))
}

// ofQuotas takes the homes that the plan has in each rule's area, and says why there may be too few.
func (w *Warnings) ofQuotas(p *policy.Policy, dwellings []float64, why string) {
	for i := range p.Areas {
		quota := p.Areas[i].Dwellings
		switch {
		case quota == nil:
		case plan.FallsShort(dwellings[i], *quota):
			w.add("The quota of %s cannot be met: it has %s of its %s dwellings, as %s.",
				ruleWords(p.AreaName(i)), whole(dwellings[i]), whole(*quota), why)
		case plan.FallsShort(*quota, dwellings[i]):
			w.add("The quota of %s cannot be met: its area has %s dwellings that are committed or locked, for a quota of %s.",
				ruleWords(p.AreaName(i)), whole(dwellings[i]), whole(*quota))
		}
	}
}

// OfAreasAfresh is OfGrowthQuotas for a plan that shares out all the land, in which no land goes before any other.
func (w *Warnings) OfAreasAfresh(p *policy.Policy, dwellings []float64) {
	w.ofQuotas(p, dwellings, "the housing land in its area holds no more within the limits")
	for i := range p.Areas {
		if priority := p.Areas[i].Priority; priority != nil && *priority != 0 {
			w.add("The priority of %s is not used, as only growth takes some land before other land.", ruleWords(p.AreaName(i)))
		}
	}
}

// OfAllowed says how much land the total of what is allowed leaves out.
func (w *Warnings) OfAllowed(p *policy.Policy, sum *plan.AllowedSummary) {
	if len(p.Areas) > 0 && sum != nil && sum.UnlimitedBlocks > 0 && sum.Dwellings > 0 {
		w.add("No rule limits the floor area on all or part of %s (%s), so the total that the rules allow leaves them out.",
			fault.Count(sum.UnlimitedBlocks, "block"), area(sum.UnlimitedM2))
	}
}

// limitWords says what each member of a rule does to the land that it binds.
var limitWords = map[string]string{
	"exclude": "keeps the land clear", "uses": "bars this use", "min_lot_m2": "allows nothing on so small a lot",
	"max_far": "allows no more floor area", "max_dph": "allows no more homes a hectare",
	"max_storeys": "allows no more storeys", "max_height_m": "allows no greater height",
	"max_coverage": "lets buildings cover no more of the land", "setback_m": "keeps buildings back from the boundary",
	"dph": "sets the density", "dwellings": "sets the number of homes",
}

// whyLimited words the rule of areas that binds a lot.
func whyLimited(lot *plan.Lot) string {
	return ruleWords(lot.AreaRule) + " " + limitWords[lot.LimitedBy]
}

// sayRules tells what the rules of areas keep clear on a block, what they allow there, and which lots they bind.
func (x *Explanation) sayRules(b Block) {
	if b.Result.Allowed == nil || len(b.Policy.Areas) == 0 {
		return
	}
	allowed := &b.Result.Allowed[b.Index]
	for _, e := range allowed.Exclusions {
		x.say(fmt.Sprintf("%s keeps %s of it clear.", capital(ruleWords(e.Rule)), area(e.AreaM2)))
	}
	if allowed.Rule == "" || allowed.NetM2 == 0 {
		return
	}
	amount := fault.Count(int(*allowed.Dwellings), "home")
	if allowed.FloorAreaM2 != nil {
		amount = area(*allowed.FloorAreaM2) + " of floor and " + amount
	}
	x.say(fmt.Sprintf("If it were vacant, the rules would allow %s. The limit that binds is %s, in %s.",
		amount, allowed.LimitedBy, ruleWords(allowed.Rule)))
}
