package growth

import (
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/rules"
	"frontage/internal/engine/use"
)

// candidate is land that could be built on.
type candidate struct {
	kind       string
	block      int32
	zone       int32 // of a building site
	land       []plane.Polygon
	areaM2     float64
	at         plane.Point // inside it
	demolished []int32     // buildings

	lostM2                  use.Values // their floor area that is lived or worked in
	clearedM2               float64    // all of it
	lostDwellings, lostJobs float64
	isStruck                bool
	// isUnderWay marks the part of a building site that will be finished in any case.
	isUnderWay bool

	access     float64 // its block's
	accessRank float64 // the share of blocks that are less accessible
	services   float64 // the share of parks, shops and schools that it has within a walk
	industryM  float64 // to the nearest, up to apartM
	homesM     float64 // likewise
	far        float64 // that its accessibility supports
	storeys    int     // that its neighbours allow

	// The land above is net of what the rules exclude, unless that is all of it.
	gross      []plane.Polygon
	parts      []part // none if all is excluded
	overlaps   []rules.Overlap
	excludedM2 float64
	excludedBy int16 // the rule that takes most
	isSplit    bool  // along the edge of a rule
}

// measure fills in what follows from a candidate's land.
func (a *assessment) measure(c *candidate, accessRank float64) {
	for _, i := range c.demolished {
		b := &a.Site.Buildings[i]
		c.clearedM2 += b.FloorAreaM2
		if !b.Ancillary {
			c.lostM2[b.GroundUse] += b.GroundFloorM2
			c.lostM2[b.Use] += b.FloorAreaM2 - b.GroundFloorM2
		}
	}
	a.countLost(c)
	c.isStruck = a.selected.Strikes(c.kind, c.block, c.at)
	c.access = a.land[c.block].access
	c.accessRank = accessRank
	c.far = supportedFAR(a.policy.Growth, c)
	c.storeys = a.neighbourStoreys(c) + a.policy.Growth.StoreyStep
	c.industryM = a.distanceToIndustry(c)
	c.homesM = a.distanceTo(c, use.RoleHousing)
	c.services = a.servicesAt(c.block)
	a.readyEnvelopes(c)
}

// countLost sums the counts of the buildings that go. A site that has no counts goes by their floor area.
func (a *assessment) countLost(c *candidate) {
	if a.Site.Basis == nil {
		c.lostDwellings = c.lostM2.Over(a.uses.With(use.RoleHousing)) / a.policy.Growth.DwellingM2
		c.lostJobs = a.jobsIn(&c.lostM2)
		return
	}
	for _, i := range c.demolished {
		c.lostDwellings += a.Site.Buildings[i].Dwellings
		c.lostJobs += a.Site.Buildings[i].Jobs
	}
}

// supportedFAR is least_far + (most_far − least_far) · rank². The square keeps the high densities for the few best places.
func supportedFAR(g *policy.Growth, c *candidate) float64 {
	if c.kind == policy.Committed { // it is designed already, so the plan cannot make it denser
		return g.LeastFAR
	}
	return g.LeastFAR + (g.MostFAR-g.LeastFAR)*c.accessRank*c.accessRank
}

// isOpenLand reports whether a candidate has never been built on.
func (c *candidate) isOpenLand() bool {
	return c.kind == policy.OpenGround || c.kind == policy.Farmland
}

// isAmidIndustry reports whether a candidate is for work alone: the works are at its door, and no home is near.
func (c *candidate) isAmidIndustry() bool {
	const nextDoorM, noHomeWithinM = 30, 150
	return c.industryM < nextDoorM && c.homesM > noHomeWithinM && c.kind != policy.Added
}

// scores returns a candidate's standing on each criterion, from 0 to 1, for some new floor area.
func (c *candidate) scores(floorM2 float64) policy.GrowthWeights {
	// Clearing one part in this many of what is built is as bad as it gets: more is seldom offered.
	const worstClearance = 3
	scores := policy.GrowthWeights{
		Accessibility:    c.accessRank,
		Services:         c.services,
		AwayFromIndustry: c.industryM / apartM,
		LittleDemolition: max(1-worstClearance*c.clearedM2/max(floorM2, 1), 0),
		LittleOpenLand:   1,
	}
	if c.isOpenLand() {
		scores.LittleOpenLand = 0
	}
	return scores
}

func (a *assessment) weighted(scores policy.GrowthWeights) (sum float64) {
	all := scores.All()
	for i, weight := range a.policy.Growth.Weights.All() {
		sum += *weight * *all[i]
	}
	return sum
}

// dwellings returns how many a candidate can add, net of those that it would lose.
func (a *assessment) dwellings(c *candidate) float64 {
	return max(a.floorM2(c, a.housing)/a.policy.Growth.DwellingM2-c.lostDwellings, 0)
}

func (a *assessment) jobsIn(floorM2 *use.Values) (jobs float64) {
	for u := range a.uses {
		if jobM2 := a.uses[u].JobM2; jobM2 > 0 {
			jobs += floorM2[u] / jobM2
		}
	}
	return jobs
}
