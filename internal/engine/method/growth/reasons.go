package growth

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

var kindWords = map[string]string{
	policy.Committed: "Land under construction", policy.Added: "A site that the policy adds", policy.Brownfield: "Brownfield land",
	policy.Vacant: "Vacant land", policy.CarPark: "A car park that serves no premises", policy.Garages: "Garages",
	policy.Underused:  "A plot built far below what its accessibility supports",
	policy.OpenGround: "Open ground on a street", policy.Farmland: "Farmland",
}

// Reasons says why each site was chosen or passed over.
func (t *Town) Reasons(p *Plan) []string {
	reasons, w := make([]string, len(t.Sites)), t.Policy.Growth.Weights
	homes := 0
	for i := range p.Choices {
		if p.Choices[i].Purpose == ForHomes {
			homes++
		}
	}
	for i := range t.Sites {
		reasons[i] = "passed over: " + t.whyNoHomes(&t.Sites[i])
	}
	for place, i := range p.Ranked {
		s := &t.Sites[i]
		rank := fmt.Sprintf("it ranks %d of %d for homes", place+1, len(p.Ranked))
		switch good, bad := t.strengths(s, w); {
		case place >= homes && bad == "":
			reasons[i] = fmt.Sprintf("passed over: %s, and better sites meet the need", rank)
		case place >= homes:
			reasons[i] = fmt.Sprintf("passed over: %s, as %s, and better sites meet the need", rank, bad)
		case s.IsUnderWay:
			reasons[i] = "counted first, as it is committed"
		default:
			reasons[i] = fmt.Sprintf("chosen: %s, as %s", rank, cmp.Or(good, "few sites are better"))
		}
	}
	for _, c := range p.Choices {
		entry, s := &t.Policy.Uses[c.Use], &t.Sites[c.Site]
		switch {
		case c.Purpose == ForService && c.Served >= 1:
			reasons[c.Site] = fmt.Sprintf("chosen for %s: it brings %s within a walk of one", entry.Label,
				fault.Count(int(c.Served), "more home"))
		case c.Purpose == ForService:
			reasons[c.Site] = fmt.Sprintf("chosen for %s: the new residents need more, and it is the nearest to them", entry.Label)
		case c.Purpose == ForJobs && entry.Role == use.RoleIndustry:
			reasons[c.Site] = fmt.Sprintf("chosen for %s: it is the best site left that is away from homes", entry.Label)
		case c.Purpose == ForJobs:
			reasons[c.Site] = fmt.Sprintf("chosen for %s: it is the best site left, and more accessible than %.0f%% of blocks",
				entry.Label, percent(s.Rank))
		}
	}
	for i := range reasons {
		what := kindWords[t.Sites[i].Kind]
		if s := &t.Sites[i]; s.Kind == policy.Committed && !s.IsUnderWay && !s.IsStruck {
			what = "A later stage of a large building site"
		}
		reasons[i] = what + ", " + reasons[i] + "."
	}
	return reasons
}

func (t *Town) whyNoHomes(s *Site) string {
	isLine := func(i int32) bool {
		return t.Site.Context[i].Line.Distance(s.At) < 2*max(t.Policy.Growth.MotorwayM, t.Policy.Growth.RailwayM)
	}
	switch {
	case s.IsStruck:
		return "the policy strikes it"
	case s.IsAmidIndustry():
		return "it lies amid industry, far from any home"
	case slices.ContainsFunc(t.scenery.Search(plane.BoundsOf(s.Land).Grow(t.Policy.Growth.MotorwayM), nil), isLine):
		return "too little of it is far enough from a motorway or a railway for a home"
	}
	return "its shape and the policy's limits leave no room for a home"
}

// strengths words the criteria on which a site does well, and the one that costs it most.
func (t *Town) strengths(s *Site, w policy.GrowthWeights) (good, bad string) {
	scores := s.Scores(t.FloorM2(s, t.housing))
	var goods []string
	worst := 0.0
	for _, c := range []struct {
		weight, score float64
		good, bad     string
	}{
		{w.Accessibility, scores.Accessibility, fmt.Sprintf("it is more accessible than %.0f%% of blocks", percent(s.Rank)),
			fmt.Sprintf("%.0f%% of blocks are more accessible", percent(1-s.Rank))},
		{w.Services, scores.Services, "services are within a walk", "it lacks a park, a shop or a school within a walk"},
		{w.AwayFromIndustry, scores.AwayFromIndustry, "it is away from industry", fmt.Sprintf("industry is %.0f m away", s.IndustryM)},
		{w.LittleDemolition, scores.LittleDemolition, "little or nothing is demolished", fmt.Sprintf("%.0f m² would be demolished", s.ClearedM2)},
		{w.LittleOpenLand, scores.LittleOpenLand, "it takes no open land", "it is open land"},
	} {
		if c.weight > 0 && c.score >= 0.7 && len(goods) < 3 {
			goods = append(goods, c.good)
		}
		if cost := c.weight * (1 - c.score); cost > worst && c.score < 0.9 {
			worst, bad = cost, c.bad
		}
	}
	if last := len(goods) - 1; last > 0 {
		return strings.Join(goods[:last], ", ") + " and " + goods[last], bad
	}
	return strings.Join(goods, ""), bad
}

// percent never rounds up to all.
func percent(share float64) float64 { return min(100*share, 99) }
