package growth

import (
	"slices"

	"frontage/internal/engine/explain"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/rules"
	"frontage/internal/engine/use"
)

// verdicts returns the facts behind each candidate's outcome.
func (ch *choice) verdicts() []explain.Verdict {
	verdicts := make([]explain.Verdict, len(ch.candidates))
	for i := range ch.candidates {
		c := &ch.candidates[i]
		verdicts[i] = explain.Verdict{
			Outcome: ch.whyNoHomes(c), Kind: c.kind, IsLaterStage: c.kind == policy.Committed && !c.isUnderWay && !c.isStruck,
			Ranked: len(ch.forHomes), Scores: c.scores(ch.floorM2(c, ch.housing)), IndustryM: c.industryM, ClearedM2: c.clearedM2,
		}
		ch.addRules(&verdicts[i], c)
	}
	for rank, i := range ch.forHomes {
		verdicts[i].Outcome = explain.Outranked
		if c := &ch.candidates[i]; ch.quotaLeft(c) <= noise {
			verdicts[i].Outcome = explain.QuotaMet
		}
		verdicts[i].Rank = rank + 1
	}
	for i := range ch.schemes {
		s := &ch.schemes[i]
		v := &verdicts[s.candidate]
		v.Outcome = ch.outcomeOf(s)
		v.UseLabel = ch.uses[s.use].Label
		v.Served = s.served
	}
	return verdicts
}

// addRules names the rules of areas that bear on a candidate's outcome.
func (a *assessment) addRules(v *explain.Verdict, c *candidate) {
	p := a.policy
	if c.excludedM2 > 0 {
		v.ExcludedBy = p.AreaName(int(c.excludedBy))
		v.ExcludedM2 = c.excludedM2
	}
	if len(c.parts) == 0 {
		v.Outcome = explain.Excluded
		return
	}
	main := &c.parts[0]
	terms := main.Terms()
	if terms.Has(policy.TermDwellings) {
		v.QuotaOf = p.AreaName(int(terms.By[policy.TermDwellings]))
	}
	if terms.Values[policy.TermPriority] != 0 {
		v.PriorityOf = p.AreaName(int(terms.By[policy.TermPriority]))
		v.IsFavoured = terms.Values[policy.TermPriority] > 0
	}
	if term, rule := main.Binding(p, a.housing, 0, 0); rule != rules.NoRule && !c.isStruck && a.dwellings(c) < 1 {
		v.Outcome = explain.RuledOut
		v.LimitedBy = term
		v.LimitRule = p.AreaName(int(rule))
	}
}

func (a *assessment) outcomeOf(s *scheme) explain.Outcome {
	switch {
	case s.purpose == forService:
		return explain.ChosenForService
	case s.purpose == forJobs && a.uses[s.use].Role == use.RoleIndustry:
		return explain.ChosenForIndustry
	case s.purpose == forJobs:
		return explain.ChosenForJobs
	case a.candidates[s.candidate].isUnderWay:
		return explain.CountedFirst
	}
	return explain.ChosenForHomes
}

func (a *assessment) whyNoHomes(c *candidate) explain.Outcome {
	g := a.policy.Growth
	isNear := func(i int32) bool { return a.Site.Context[i].Line.Distance(c.at) < 2*max(g.MotorwayM, g.RailwayM) }
	switch {
	case c.isStruck:
		return explain.Struck
	case c.isAmidIndustry():
		return explain.AmidIndustry
	case slices.ContainsFunc(a.scenery.Search(plane.BoundsOf(c.land).Grow(g.MotorwayM), nil), isNear):
		return explain.BesideTraffic
	}
	return explain.NoRoom
}
