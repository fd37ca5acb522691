// Package growth finds where new homes and jobs can go in the town that is there, and chooses among those sites.
//
// Survey does what a housing land assessment does, and costs most. Choose is quick, so a study can
// try many weights on one survey.
package growth

import (
	"context"
	"slices"
	"sync"

	"frontage/internal/engine/form/massing"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/measure/walks"
	"frontage/internal/engine/method/layout/practical"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
)

// Block is what a policy leaves of a block.
type Block struct {
	Access float64
	Free   []plane.Polygon // none if it is locked
	Fields []plane.Polygon // its farmland
	Added  []plane.Polygon // what the user offers, which may reach beyond it
}

// Input is a town and the rules for it.
type Input struct {
	Site     *site.Site
	Observed *site.Observed // or nil
	Streets  *practical.Streets
	Policy   *policy.Policy
	Blocks   []Block
	// Limits returns the caps on a use in a block.
	Limits func(block int32, u use.Use) (far float64, storeys int)
	// IsStruck reports whether the user has ruled a site out.
	IsStruck func(*Site) bool
}

// Site is land that could be built on.
type Site struct {
	Kind       string
	Block      int32
	Land       []plane.Polygon
	AreaM2     float64
	At         plane.Point // inside it
	Demolished []int32     // buildings
	LostM2     use.Values  // their floor area that is lived or worked in
	ClearedM2  float64     // all of it
	IsStruck   bool
	// IsUnderWay marks the part of a building site that will be finished in any case.
	IsUnderWay bool
	zone       int32 // of a building site

	Access    float64 // its block's
	Rank      float64 // the share of blocks that are less accessible
	Services  float64 // the share of parks, shops and schools that it has within a walk
	IndustryM float64 // to the nearest, up to apartM
	HomesM    float64 // likewise
	FAR       float64 // that its accessibility supports
	Storeys   int     // that its neighbours allow

	rooms [use.Max]func() *massing.Layout
}

// Town is a survey. It is safe to share.
type Town struct {
	Input
	Sites      []Site
	UnmappedM2 float64 // of the free land
	FreeM2     float64

	*survey
	housing use.Use
	walks   *walks.Map
	needs   [serviceCount]need
}

// Survey finds the sites, in the order of their blocks.
func Survey(ctx context.Context, pool *parallel.Pool, in Input) (t *Town, err error) {
	t = &Town{Input: in, housing: in.Policy.Uses.Remainder()}
	t.survey = newSurvey(ctx, &t.Input)
	if t.walks, err = walks.New(ctx, pool, in.Site); err != nil {
		return nil, err
	}
	t.findNeeds()
	ranks := make([]float64, len(in.Blocks))
	for b := range ranks {
		ranks[b] = in.Blocks[b].Access
	}
	slices.Sort(ranks)
	found := make([][]Site, len(in.Blocks))
	err = pool.EachSmall(ctx, len(found), func(_, b int) error {
		sites, err := t.sitesOf(ctx, int32(b))
		less, _ := slices.BinarySearch(ranks, in.Blocks[b].Access)
		for i := range sites {
			if t.assess(&sites[i], float64(less)/float64(max(len(ranks)-1, 1))); t.isWorthListing(&sites[i]) {
				found[b] = append(found[b], sites[i])
			}
		}
		return err
	})
	t.Sites = slices.Concat(found...)
	t.findUnderWay()
	for b := range in.Blocks {
		for _, polygon := range in.Blocks[b].Free {
			if t.FreeM2 += polygon.Area(); t.isUnmapped[b] {
				t.UnmappedM2 += polygon.Area()
			}
		}
	}
	return t, err
}

// For returns the survey under a policy that differs from its own only in what Choose reads.
func (t *Town) For(p *policy.Policy) *Town {
	own := *t
	own.Policy = p
	return &own
}

// findUnderWay marks the most accessible parts of each building site. A large one takes decades, so the rest competes with other land.
func (t *Town) findUnderWay() {
	dwellings := map[int32]float64{}
	for _, i := range t.rank(nil, func(s *Site) (float64, bool) { return s.Access, s.Kind == policy.Committed }) {
		s := &t.Sites[i]
		s.IsUnderWay = dwellings[s.zone] < t.Policy.Growth.BuildOutDwellings
		dwellings[s.zone] += t.Dwellings(s)
	}
}

// assess measures a site, and readies its room for each use, which is found only if it is asked for.
func (t *Town) assess(s *Site, rank float64) {
	g := t.Policy.Growth
	for _, i := range s.Demolished {
		b := &t.Site.Buildings[i]
		if s.ClearedM2 += b.FloorAreaM2; !b.Ancillary {
			s.LostM2[b.GroundUse] += b.GroundFloorM2
			s.LostM2[b.Use] += b.FloorAreaM2 - b.GroundFloorM2
		}
	}
	s.Access, s.Rank, s.IsStruck = t.Blocks[s.Block].Access, rank, t.IsStruck(s)
	// The square keeps the high densities for the few best places.
	s.FAR, s.Storeys = g.LeastFAR+(g.MostFAR-g.LeastFAR)*rank*rank, t.neighbourStoreys(s)+g.StoreyStep
	if s.Kind == policy.Committed { // it is designed already, so the plan cannot make it denser
		s.FAR = g.LeastFAR
	}
	s.IndustryM, s.HomesM, s.Services = t.industryM(s), t.nearestM(s, use.RoleHousing), t.servicesAt(s.Block)
	own := *s
	for _, u := range t.Policy.Uses.All() {
		s.rooms[u] = sync.OnceValue(func() *massing.Layout {
			role := t.Policy.Uses[u].Role
			return new(t.Streets.Room(own.Block, own.Land, role, t.obstacles(&own, role)...))
		})
	}
}

// isWorthListing passes over a scrap with no room for a home, and a plot that is not built far below what it could be.
func (t *Town) isWorthListing(s *Site) bool {
	const farBelow = 2.5
	floorM2 := t.FloorM2(s, t.housing)
	if s.Kind == policy.Underused {
		return floorM2 >= farBelow*s.ClearedM2 && t.Dwellings(s) >= 1
	}
	return s.Kind == policy.Added || s.AreaM2 >= minSiteM2 || t.Dwellings(s) >= 1
}

// MostStoreys returns how high a use may be built on a site.
func (t *Town) MostStoreys(s *Site, u use.Use) int {
	_, storeys := t.Limits(s.Block, u)
	return min(storeys, s.Storeys)
}

// FloorM2 returns the most floor area of a use that a site can take.
func (t *Town) FloorM2(s *Site, u use.Use) float64 {
	far, _ := t.Limits(s.Block, u)
	footprintM2 := min(s.rooms[u]().FootprintM2(), t.Policy.Coverage[u]*s.AreaM2)
	return min(min(far, s.FAR)*s.AreaM2, footprintM2*float64(t.MostStoreys(s, u)))
}

// Dwellings returns how many a site can add, net of those that it would lose.
func (t *Town) Dwellings(s *Site) float64 {
	return max(t.FloorM2(s, t.housing)-t.lostHomesM2(s), 0) / t.Policy.Growth.DwellingM2
}

func (t *Town) lostHomesM2(s *Site) float64 {
	return s.LostM2.Over(t.Policy.Uses.With(use.RoleHousing))
}

func (t *Town) jobsIn(floorM2 *use.Values) (jobs float64) {
	for u := range t.Policy.Uses {
		if jobM2 := t.Policy.Uses[u].JobM2; jobM2 > 0 {
			jobs += floorM2[u] / jobM2
		}
	}
	return jobs
}

// Build returns the buildings of a choice.
func (t *Town) Build(c *Choice) []massing.Building {
	if c.FloorM2 == 0 {
		return nil
	}
	s := &t.Sites[c.Site]
	return s.rooms[c.Use]().Build(c.FloorM2, t.Policy.Coverage[c.Use]*s.AreaM2, t.MostStoreys(s, c.Use))
}
