package growth

import (
	"cmp"
	"math"
	"slices"

	"frontage/internal/engine/method/layout/refine"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
)

// Purpose is why a site is taken.
type Purpose uint8

// The purposes.
const (
	ForHomes Purpose = iota
	ForService
	ForJobs
)

// Choice is what one site gets.
type Choice struct {
	Site    int32
	Purpose Purpose
	Use     use.Use
	FloorM2 float64
	Phase   int // from 1

	Dwellings, Jobs float64 // net
	Served          float64 // for a service: the homes that it brings within a walk
}

// Plan is the sites that are chosen.
type Plan struct {
	Choices []Choice
	// Ranked is the sites that could take homes, the best first.
	Ranked []int32
	// CapacityDwellings is what they hold.
	CapacityDwellings float64
	// Lacking is what the standards call for and no site was left for.
	Lacking policy.Standards

	isTaken []bool
}

// IsOpenLand reports whether a site is land that has never been built on.
func (s *Site) IsOpenLand() bool { return s.Kind == policy.OpenGround || s.Kind == policy.Farmland }

// Scores returns a site's standing on each criterion, from 0 to 1, for some new floor area.
func (s *Site) Scores(floorM2 float64) policy.GrowthWeights {
	scores := policy.GrowthWeights{
		Accessibility: s.Rank, Services: s.Services, AwayFromIndustry: s.IndustryM / apartM,
		// Clearing a third of what is built is as bad as it gets: more is seldom offered.
		LittleDemolition: max(1-3*s.ClearedM2/max(floorM2, 1), 0), LittleOpenLand: 1,
	}
	if s.IsOpenLand() {
		scores.LittleOpenLand = 0
	}
	return scores
}

func weighted(w, scores policy.GrowthWeights) float64 {
	return w.Accessibility*scores.Accessibility + w.Services*scores.Services + w.AwayFromIndustry*scores.AwayFromIndustry +
		w.LittleDemolition*scores.LittleDemolition + w.LittleOpenLand*scores.LittleOpenLand
}

// Score is what each dwelling on a site is worth.
func (t *Town) Score(s *Site, w policy.GrowthWeights) float64 {
	return weighted(w, s.Scores(t.FloorM2(s, t.housing)))
}

// IsAmidIndustry reports whether a site is for work alone: the works are at its door, and no home is near.
func (s *Site) IsAmidIndustry() bool {
	const nextDoorM = 30
	return s.IndustryM < nextDoorM && s.HomesM > apartM*3/4 && s.Kind != policy.Added
}

// Choose places the homes, then their services, then the jobs. Homes go to the best sites in turn,
// and the last is part built. That is the fractional knapsack, for which no choice scores higher.
func (t *Town) Choose() *Plan {
	g, w, p := t.Policy.Growth, t.Policy.Growth.Weights, &Plan{isTaken: make([]bool, len(t.Sites))}
	p.Ranked = t.rank(nil, func(s *Site) (float64, bool) {
		score := t.Score(s, w)
		if s.IsUnderWay {
			score += 5 * policy.MaxWeight
		}
		return score, t.Dwellings(s) >= 1 && !s.IsAmidIndustry()
	})
	left := g.Dwellings
	for _, i := range p.Ranked {
		s := &t.Sites[i]
		if p.CapacityDwellings += t.Dwellings(s); left > noise {
			dwellings := min(t.Dwellings(s), left)
			t.take(p, Choice{Site: i, Purpose: ForHomes, Use: t.housing, FloorM2: dwellings*g.DwellingM2 + t.lostHomesM2(s)})
			left -= dwellings
		}
	}
	t.phase(p.Choices, func(c *Choice) float64 { return c.Dwellings })
	t.serve(p)
	t.employ(p, w)
	return p
}

const noise = 1e-6

// rank returns the sites that pass, from the highest score down, but for those that a plan has taken. p may be nil.
func (t *Town) rank(p *Plan, score func(*Site) (float64, bool)) (ranked []int32) {
	scores := make([]float64, len(t.Sites))
	for i := range t.Sites {
		if s := &t.Sites[i]; (p == nil || !p.isTaken[i]) && !s.IsStruck {
			var passes bool
			if scores[i], passes = score(s); passes {
				ranked = append(ranked, int32(i))
			}
		}
	}
	slices.SortStableFunc(ranked, func(a, b int32) int { return cmp.Compare(scores[b], scores[a]) })
	return ranked
}

func (t *Town) take(p *Plan, c Choice) *Choice {
	s := &t.Sites[c.Site]
	var builtM2 use.Values
	builtM2[c.Use] = c.FloorM2
	c.Dwellings = (builtM2.Over(t.Policy.Uses.With(use.RoleHousing)) - t.lostHomesM2(s)) / t.Policy.Growth.DwellingM2
	c.Jobs = t.jobsIn(&builtM2) - t.jobsIn(&s.LostM2)
	p.isTaken[c.Site], p.Choices = true, append(p.Choices, c)
	return &p.Choices[len(p.Choices)-1]
}

// phase fills each phase in turn with the best choices that fit it. One that would overfill it waits for the next.
func (t *Town) phase(choices []Choice, size func(*Choice) float64) {
	const slack = 1.005
	total, done, phases := 0.0, 0.0, t.Policy.Growth.Phases
	for i := range choices {
		total += size(&choices[i])
	}
	for phase := 1; phase <= phases; phase++ {
		isEmpty, limit := true, total/float64(phases)*(float64(phase-1)+slack)
		for i := range choices {
			if c := &choices[i]; c.Phase == 0 && (isEmpty || phase == phases || done+size(c) <= limit) {
				c.Phase, done, isEmpty = phase, done+size(c), false
			}
		}
	}
}

// employ adds jobs until the plan has its number, net of those that other sites lose. They are
// divided among offices, shops and industry as today's are, and what one role has no site for goes to the others.
func (t *Town) employ(p *Plan, w policy.GrowthWeights) {
	uses, left := t.Policy.Uses, t.Policy.Growth.Jobs
	if left == 0 {
		return
	}
	for i := range p.Choices {
		left -= p.Choices[i].Jobs
	}
	roles := []use.Role{use.RoleIndustry, use.RoleShops, use.RoleOffices}
	today, total := make([]float64, len(roles)), 0.0
	for r, role := range roles {
		// One job of each kind stands in where the map shows none.
		if today[r] = 1; uses.With(role) == 0 {
			today[r] = 0
		}
		for b := range t.Site.Blocks {
			for u := range uses.With(role).All {
				if built := t.Site.Blocks[b].Built; built != nil && uses[u].JobM2 > 0 {
					today[r] += built.FloorM2[u] / uses[u].JobM2
				}
			}
		}
		total += today[r]
	}
	first, all := len(p.Choices), left
	for _, isFirstRound := range [...]bool{true, false} {
		for r, role := range roles {
			wanted := left
			if isFirstRound {
				wanted = min(all*today[r]/total, left)
			}
			if today[r] > 0 && wanted > noise {
				left -= t.placeJobs(p, w, uses.For(role), wanted)
			}
		}
	}
	// Each role's best sites go first.
	for from := first; from < len(p.Choices); {
		to := from + 1
		for to < len(p.Choices) && p.Choices[to].Use == p.Choices[from].Use {
			to++
		}
		t.phase(p.Choices[from:to], func(c *Choice) float64 { return c.Jobs })
		from = to
	}
}

// placeJobs puts industry beside industry and away from homes, and shops and offices where access is best. All prefer flat land.
func (t *Town) placeJobs(p *Plan, w policy.GrowthWeights, u use.Use, wanted float64) (placed float64) {
	const apartFromHomesM = 60
	entry := &t.Policy.Uses[u]
	if entry.JobM2 == 0 {
		return 0
	}
	for i := range p.Choices {
		if c := &p.Choices[i]; c.Purpose == ForJobs && c.Use == u { // it may have room left
			jobs := min((t.FloorM2(&t.Sites[c.Site], u)-c.FloorM2)/entry.JobM2, wanted-placed)
			c.FloorM2, c.Jobs, placed = c.FloorM2+jobs*entry.JobM2, c.Jobs+jobs, placed+jobs
		}
	}
	ranked := t.rank(p, func(s *Site) (float64, bool) {
		scores := s.Scores(s.FAR * s.AreaM2)
		if scores.Services, scores.AwayFromIndustry = 0, 0; entry.Role == use.RoleIndustry {
			scores.Accessibility = 1 - s.IndustryM/apartM
		}
		suits := entry.Role != use.RoleIndustry || s.HomesM >= apartFromHomesM && !slices.ContainsFunc(p.Choices, func(c Choice) bool {
			return c.Purpose == ForHomes && t.Sites[c.Site].At.Distance(s.At) < apartFromHomesM+math.Sqrt(s.AreaM2)
		})
		return weighted(w, scores) * (1 - refine.Bulk(entry.Role)*t.Site.Steepness(s.Block)),
			suits && t.lostHomesM2(s) == 0 && (s.Kind != policy.Committed || s.IsAmidIndustry())
	})
	// A site that would be left mostly empty is taken only if no other will do.
	for _, leastFill := range [...]float64{0.3, 0} {
		for _, i := range ranked {
			if wanted-placed <= noise || p.isTaken[i] {
				continue
			}
			s := &t.Sites[i]
			lost, room := t.jobsIn(&s.LostM2), t.FloorM2(s, u)/entry.JobM2
			// Pulling a workplace down must gain more jobs than it costs.
			if jobs := min(room-lost, wanted-placed); jobs > lost && jobs >= leastFill*room-lost && (jobs >= 1 || jobs == wanted-placed) {
				placed += t.take(p, Choice{Site: i, Purpose: ForJobs, Use: u, FloorM2: (jobs + lost) * entry.JobM2}).Jobs
			}
		}
	}
	return placed
}
