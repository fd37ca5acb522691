package growth

import (
	"slices"

	"frontage/internal/engine/explain"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/policy"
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
	}
	for rank, i := range ch.forHomes {
		verdicts[i].Outcome = explain.Outranked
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
