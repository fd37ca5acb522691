package plan

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"frontage/internal/engine/method/layout/practical"
	"frontage/internal/engine/method/paper/density"
	"frontage/internal/engine/method/paper/landuse"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/table"
)

// headline says in two plain sentences why a block has its main use, and its height.
func headline(s *site.Site, p *policy.Policy, r *Result, block int) [2]string {
	lots := slices.Clone(r.LotsOf(block))
	main := slices.MaxFunc(lots, func(a, b Lot) int { return cmp.Compare(a.AreaM2, b.AreaM2) })
	what := p.Uses[main.Use].Label
	var others []string
	for _, lot := range lots {
		if label := p.Uses[lot.Use].Label; lot.Use != main.Use && !slices.Contains(others, label) {
			others = append(others, label)
		}
	}
	if len(others) > 0 {
		what += ", with some " + list(others)
	}
	if main.Protected != nil {
		what = "Kept as it is"
	}
	if main.Protected == nil && isTooSteep(s, p, block) {
		return [2]string{what + ", because this block is too steep to build on.", "Nothing is built, because " + whySteep(s, p, block) + "."}
	}
	tallest := slices.MaxFunc(lots, func(a, b Lot) int { return cmp.Or(cmp.Compare(a.HeightM, b.HeightM), cmp.Compare(a.AreaM2, b.AreaM2)) })
	return [2]string{what + ", because " + whyUse(s, p, r, block, &main) + ".", whyHeight(p, r, &tallest)}
}

func whyUse(s *site.Site, p *policy.Policy, r *Result, block int, lot *Lot) string {
	if lot.Protected != nil {
		return whyProtected(lot)
	}
	if slices.ContainsFunc(r.Blocks[block].Steps, func(step Step) bool { return step.Pass == landuse.Locked }) {
		return "the policy locks this block"
	}
	fronts, better := frontageWords(s, p, r, block)
	role, isRemote := p.Uses[lot.Use].Role, slices.Contains(p.RemoteUses, lot.Use)
	seeks := role == use.RoleShops || role == use.RoleOffices || role == use.RoleCivic
	switch {
	case isRemote && better >= 0.5, !isRemote && seeks && better < 0.5:
		return "this block " + fronts
	case !p.Refine.On && lot.Use == p.Uses.Remainder():
		return "no other use took this block, which " + fronts
	case !p.Refine.On && isRemote:
		return "this was the least accessible land left in its area, though it " + fronts
	case !p.Refine.On:
		return "this was the most accessible land left in its area: it " + fronts
	case role == use.RoleGreen && practical.IsSliver(lot.Polygons):
		return "this is a sliver, too narrow to build on"
	case role == use.RoleHousing:
		return "here homes are best kept near services and apart from industry; the block " + fronts
	case isRemote:
		return "here it stays with its like and apart from homes; the block " + fronts
	}
	return "here it best serves the homes around and suits its neighbours; the block " + fronts
}

func reasonWords(reason string) string { return strings.ReplaceAll(reason, "_", " ") }

// frontageWords describes a block's best street, and gives the share of streets that score higher.
func frontageWords(s *site.Site, p *policy.Policy, r *Result, block int) (words string, better float64) {
	best := bestFrontage(s, p, r, block)
	own, higher := r.streetScore(p, best), 0
	for i := range r.Segments {
		if r.streetScore(p, i) > own {
			higher++
		}
	}
	better = float64(higher) / float64(len(r.Segments))
	end, share := "best", float64(higher+1)/float64(len(r.Segments))
	if better >= 0.5 {
		end, share = "least", 1-better
	}
	step := 5.0
	if share <= 0.01 {
		step = 1
	}
	return fmt.Sprintf("fronts %s, among the %s-connected %.0f%% of streets",
		StreetName(s, r.Segments[best], "a street"), end, step*math.Ceil(100*share/step-1e-9)), better
}

// StreetName returns a segment's name, if its layer has one.
func StreetName(s *site.Site, segment int32, otherwise string) string {
	for _, wanted := range [...]string{"name", "street", "street_name", "fullname", "name1"} {
		field := slices.IndexFunc(s.SegmentAttributes.Fields, func(f table.Field) bool { return strings.EqualFold(f.Name, wanted) })
		if name := strings.TrimSpace(table.AsText(s.SegmentAttributes.Value(int(s.Network.Segments[segment].Source), field))); name != "" {
			return name
		}
	}
	return otherwise
}

func whyHeight(p *policy.Policy, r *Result, lot *Lot) string {
	if lot.FAR == 0 {
		why := "the policy's limits, or the shape of the land, leave no room"
		switch {
		case lot.Protected != nil:
			why = "protected land stays open"
		case lot.Rule == density.Unbuilt:
			why = "this use has no share of the floor area"
		}
		return "Nothing is built, because " + why + "."
	}
	why := "the policy locks its floor-area ratio"
	switch lot.Rule {
	case density.Capped:
		why = "that is as much as the policy's limits allow on this land"
	case density.Overflow:
		why = "the other land of this use is full"
	case density.OnLine:
		var lessM2, allM2 float64
		for i := range r.Lots {
			if other := &r.Lots[i]; other.Use == lot.Use && other.Protected == nil {
				if allM2 += other.AreaM2; other.Access < lot.Access {
					lessM2 += other.AreaM2
				}
			}
		}
		why = fmt.Sprintf("density rises with accessibility, and this block is more accessible than %.0f%% of the land with this use",
			100*lessM2/allM2)
		if group := slices.IndexFunc(r.Groups, func(g Group) bool { return g.Uses.Has(lot.Use) }); r.Groups[group].Slope == 0 {
			why = "that is what " + p.Uses[lot.Use].Label + " needs on all its land to hold its floor area"
		}
	}
	return storeyWords(lot.Storeys) + ", because " + why + "."
}

func storeyWords(storeys int) string {
	words := [...]string{1: "One storey", "Two storeys", "Three storeys", "Four storeys", "Five storeys",
		"Six storeys", "Seven storeys", "Eight storeys", "Nine storeys"}
	if storeys > 0 && storeys < len(words) {
		return words[storeys]
	}
	return strconv.Itoa(storeys) + " storeys"
}

// growthHeadline is headline for a plan with growth: it tells of the block's largest change, if it has any.
func growthHeadline(s *site.Site, p *policy.Policy, r *Result, block int) [2]string {
	own := slices.DeleteFunc(slices.Clone(r.Opportunities), func(o Opportunity) bool { return int(o.Block) != block })
	chosen := slices.DeleteFunc(slices.Clone(own), func(o Opportunity) bool { return o.Lot == NoLot })
	byArea := func(a, b Opportunity) int { return cmp.Compare(a.AreaM2, b.AreaM2) }
	switch lots := r.LotsOf(block); {
	case len(chosen) > 0:
	case len(own) > 0:
		return [2]string{"Kept as it is, because none of its sites was chosen.", slices.MaxFunc(own, byArea).Reason}
	case !slices.ContainsFunc(lots, func(lot Lot) bool { return lot.Protected == nil }):
		return [2]string{"Kept as it is, because " + whyProtected(&lots[0]) + ".", "Nothing new is built here."}
	case isTooSteep(s, p, block):
		return [2]string{"Kept as it is, because " + whySteep(s, p, block) + ".", "Nothing new is built here."}
	default:
		return [2]string{
			"Kept as it is, because it has no vacant, spare or underused land that the policy lets it take.", "Nothing new is built here.",
		}
	}
	largest := slices.MaxFunc(chosen, byArea)
	lot := &r.Lots[largest.Lot]
	height := "Nothing is built on it, as it stays green."
	if lot.Storeys > 0 {
		height = fmt.Sprintf("%s, because density rises with accessibility, up to %s above the neighbours.",
			storeyWords(lot.Storeys), count(p.Growth.StoreyStep, "storey"))
	}
	return [2]string{
		fmt.Sprintf("%s in phase %d, on %s%s", p.Uses[lot.Use].Label, lot.Phase, strings.ToLower(largest.Reason[:1]), largest.Reason[1:]), height,
	}
}

func whyProtected(lot *Lot) string {
	return "this is protected land: " + strings.Replace(reasonWords(lot.Protected.Reason), "protected", "it is in the protected layer", 1)
}
