package growth

import (
	"cmp"
	"math"
	"slices"

	"frontage/internal/engine/policy"
	"frontage/internal/engine/rules"
	"frontage/internal/engine/use"
)

// noise is a number of homes or jobs that is only rounding.
const noise = 1e-6

// purpose is why a candidate is taken.
type purpose uint8

const (
	forHomes purpose = iota
	forService
	forJobs
)

// scheme is what one candidate gets.
type scheme struct {
	candidate int32
	purpose   purpose
	use       use.Use
	floorM2   float64
	phase     int // from 1

	dwellings, jobs float64 // net
	served          float64 // for a service: the homes that it brings within a walk
}

// choice is the candidates that are taken.
type choice struct {
	*assessment
	schemes           []scheme
	isTaken           []bool           // by candidate
	forHomes          []int32          // the candidates that could take homes, the best first
	capacityDwellings float64          // what those hold
	quotaDwellings    []float64        // by rule of areas
	lacking           policy.Standards // what the standards call for and no candidate was left for
}

// choose places the homes, then their services, then the jobs.
func (a *assessment) choose() *choice {
	ch := &choice{assessment: a, isTaken: make([]bool, len(a.candidates))}
	ch.house()
	ch.serve()
	ch.employ()
	return ch
}

// house gives homes to the best candidates in turn, and the last is part built. That is the
// fractional knapsack, for which no choice scores higher.
func (ch *choice) house() {
	g := ch.policy.Growth
	suits := func(c *candidate) bool { return ch.dwellings(c) >= 1 && !c.isAmidIndustry() }
	ch.forHomes = ch.ranked(nil, suits, ch.homeScore)
	if ch.areas != nil {
		slices.SortStableFunc(ch.forHomes, ch.compareTurns)
	}
	ch.quotaDwellings = make([]float64, len(ch.policy.Areas))
	left := g.Dwellings
	for _, i := range ch.forHomes {
		c := &ch.candidates[i]
		ch.capacityDwellings += ch.dwellings(c)
		dwellings := min(ch.dwellings(c), left, ch.quotaLeft(c))
		if dwellings <= noise {
			continue
		}
		ch.take(scheme{candidate: i, purpose: forHomes, use: ch.housing, floorM2: (dwellings + c.lostDwellings) * g.DwellingM2})
		left -= dwellings
		if quota := c.turn().quota; quota != rules.NoRule {
			ch.quotaDwellings[quota] += dwellings
		}
	}
	assignPhases(ch.schemes, g.Phases, func(s *scheme) float64 { return s.dwellings })
}

// compareTurns puts what is under way first, then the areas with a quota, and then the rest by priority.
func (a *assessment) compareTurns(i, k int32) int {
	first := func(c *candidate) int {
		switch {
		case c.isUnderWay:
			return 2
		case c.turn().quota != rules.NoRule:
			return 1
		}
		return 0
	}
	one, other := &a.candidates[i], &a.candidates[k]
	return cmp.Or(first(other)-first(one), cmp.Compare(other.turn().priority, one.turn().priority))
}

// quotaLeft returns how many more homes a candidate's area may take. What is under way is built whatever the quota.
func (ch *choice) quotaLeft(c *candidate) float64 {
	quota := c.turn().quota
	if quota == rules.NoRule || c.isUnderWay {
		return math.Inf(1)
	}
	return *ch.policy.Areas[quota].Dwellings - ch.quotaDwellings[quota]
}

// homeScore is what each dwelling on a candidate is worth. What is under way outscores all else.
func (a *assessment) homeScore(c *candidate) float64 {
	const highestScore = float64(len(policy.GrowthWeightNames) * policy.MaxWeight)
	score := a.weighted(c.scores(a.floorM2(c, a.housing)))
	if c.isUnderWay {
		score += highestScore
	}
	return score
}

// ranked returns the candidates that suit, from the highest score down, but for those struck or taken. isTaken may be nil.
func (a *assessment) ranked(isTaken []bool, suits func(*candidate) bool, score func(*candidate) float64) (ranked []int32) {
	scores := make([]float64, len(a.candidates))
	for i := range a.candidates {
		c := &a.candidates[i]
		if c.isStruck || len(c.parts) == 0 || isTaken != nil && isTaken[i] || !suits(c) {
			continue
		}
		scores[i] = score(c)
		ranked = append(ranked, int32(i))
	}
	slices.SortStableFunc(ranked, func(a, b int32) int { return cmp.Compare(scores[b], scores[a]) })
	return ranked
}

// take adds a scheme, and returns it with its net homes and jobs.
func (ch *choice) take(s scheme) scheme {
	c := &ch.candidates[s.candidate]
	var builtM2 use.Values
	builtM2[s.use] = s.floorM2
	s.dwellings = builtM2.Over(ch.uses.With(use.RoleHousing))/ch.policy.Growth.DwellingM2 - c.lostDwellings
	s.jobs = ch.jobsIn(&builtM2) - c.lostJobs
	ch.isTaken[s.candidate] = true
	ch.schemes = append(ch.schemes, s)
	return s
}

// assignPhases fills each phase in turn with the best schemes that fit it. One that would overfill it waits for the next.
func assignPhases(schemes []scheme, phases int, size func(*scheme) float64) {
	const fullPhase = 1.005 // so that rounding does not put a scheme off
	var total, done float64
	for i := range schemes {
		total += size(&schemes[i])
	}
	for phase := 1; phase <= phases; phase++ {
		limit := total / float64(phases) * (float64(phase-1) + fullPhase)
		isEmpty := true
		for i := range schemes {
			if s := &schemes[i]; s.phase == 0 && (isEmpty || phase == phases || done+size(s) <= limit) {
				s.phase = phase
				done += size(s)
				isEmpty = false
			}
		}
	}
}
