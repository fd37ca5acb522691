package explain

import (
	"fmt"
	"strings"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
)

// OfGrowth tells what growth could not find room for, and what it could not know.
func (w *Warnings) OfGrowth(p *policy.Policy, r *plan.Result, lacking policy.Standards, unmappedM2 float64) {
	got := r.Summary.Growth
	w.ofNeed(p.Growth, got)
	w.ofServices(lacking)
	if mapped := got.CommittedDwellings - got.Sources.Committed; mapped >= 1 {
		w.add("%s of the dwellings are on land that is mapped as under construction, and so counts as committed. "+
			"To plan for others, strike the kind committed.", whole(mapped))
	}
	if unsure := got.Sources.Doubtful + got.Sources.InUse; unsure >= 1 {
		w.add("%s of the dwellings are on suggested land that may well not be spare. Check those sites, or set suggestions to likely.",
			whole(unsure))
	}
	if unmappedM2 > 0 && p.Growth.Suggestions != policy.NoSuggestions {
		w.add("%.1f%% of the site (%s) has next to no mapped buildings where there should be homes. It was taken as unmapped, not as vacant.",
			100*got.UnmappedShare, area(unmappedM2))
	}
	w.add("Flood risk, heritage, green belt and ownership were checked only as far as the site's " +
		"protected layer and the policy's areas cover them: OpenStreetMap hardly knows them.")
	w.ofTowers(p, r, func(*plan.Lot) string { return "growth allows that much: lower its most_far or storey_step" })
}

func (w *Warnings) ofNeed(g *policy.Growth, got *plan.GrowthSummary) {
	var remedies []string
	for _, step := range got.FurtherSteps {
		remedies = append(remedies, fmt.Sprintf("set %s, for %s more", step.Setting, whole(step.Dwellings)))
	}
	remedies = append(remedies, "add sites", "set a higher dph in areas, or least_far and most_far")
	if len(g.Strike) > 0 {
		remedies = append(remedies, "strike fewer")
	}
	switch {
	case got.Sources != nil && g.Dwellings > 0 && !g.UpTo && plan.FallsShort(g.Dwellings, got.Sources.Committed):
		w.add("The register's commitments alone have %s dwellings, which is more than the %s that were asked for.",
			whole(got.Sources.Committed), whole(g.Dwellings))
	case !g.UpTo && plan.FallsShort(got.Dwellings, g.Dwellings):
		w.add("The sites have a capacity of %s dwellings, of the %s that were asked for. To raise it, you can %s.",
			whole(got.Dwellings), whole(g.Dwellings), strings.Join(remedies, "; or "))
	}
	if g.Jobs > 0 && plan.FallsShort(got.Jobs, g.Jobs) {
		w.add("The sites that homes and services leave have a capacity of %s jobs, of the %s that were asked for. "+
			"To raise it, you can add sites, or ask for fewer homes.", whole(max(got.Jobs, 0)), whole(g.Jobs))
	}
	if got.Jobs <= -1 {
		w.add("The plan loses %s jobs, in workplaces that make way for homes. To keep them, strike the sites that demolish workplaces.",
			whole(-got.Jobs))
	}
}

func (w *Warnings) ofServices(lacking policy.Standards) {
	var items []string
	for _, l := range []struct {
		m2   float64
		what string
	}{{lacking.SchoolM2, "school land"}, {lacking.ParkM2, "parks"}, {lacking.ShopM2, "shops"}} {
		if l.m2 > 0 {
			items = append(items, area(l.m2)+" of "+l.what)
		}
	}
	if len(items) > 0 {
		w.add("No site was left for %s that the standards call for: add sites, or ask for fewer homes.", List(items))
	}
}
