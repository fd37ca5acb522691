package policy

import (
	"errors"
	"math"
	"slices"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/support/fault"
)

// Level is a scale of the city. A lower number is coarser. The numbers are stored.
type Level uint8

// The levels.
const (
	City Level = iota
	District
	LifeCircle
	CommunityCluster
	Community
)

// MaxTiers is the number of levels.
const MaxTiers = 5

var levelNames = [MaxTiers]string{"city", "district", "life_circle", "community_cluster", "community"}

// Levels returns every level, coarse to fine.
func Levels() [MaxTiers]Level {
	return [MaxTiers]Level{City, District, LifeCircle, CommunityCluster, Community}
}

func (l Level) String() string { return levelNames[l] }

// MarshalText gives the level's name.
func (l Level) MarshalText() ([]byte, error) { return []byte(l.String()), nil }

// UnmarshalText reads a level's name.
func (l *Level) UnmarshalText(text []byte) error {
	i := slices.Index(levelNames[:], string(text))
	if i < 0 {
		return errors.New(fault.Unknown("level", string(text), levelNames[:]))
	}
	*l = Level(i)
	return nil
}

// Tier is how one level is measured, and what it may place. A radius of 0 is unlimited.
type Tier struct {
	Level           Level           `json:"level"`
	RadiusM         float64         `json:"radius_m"`
	ChoiceWeight    float64         `json:"choice_weight"`
	FARWeight       float64         `json:"far_weight"`
	ChoiceCost      centrality.Cost `json:"choice_cost"`
	IntegrationCost centrality.Cost `json:"integration_cost"`
	BasinRadiusM    float64         `json:"basin_radius_m"` // filled in from RadiusM, and not tied to it afterwards
	RankWeight      float64         `json:"rank_weight"`
	MinParcelM2     float64         `json:"min_parcel_m2"`
	SampleOrigins   int             `json:"sample_origins"` // if above 0, centrality is estimated
	SampleSeed      uint64          `json:"sample_seed,omitzero"`
}

var defaultTiers = [MaxTiers]Tier{
	City:             {RadiusM: 0, ChoiceWeight: 0.2, FARWeight: 0.25, RankWeight: 12, MinParcelM2: 2500},
	District:         {RadiusM: 1200, ChoiceWeight: 0.2, FARWeight: 0.5, RankWeight: 11, MinParcelM2: 2500},
	LifeCircle:       {RadiusM: 1200, ChoiceWeight: 0.2, FARWeight: 0.25, RankWeight: 10, MinParcelM2: 2000},
	CommunityCluster: {RadiusM: 900, ChoiceWeight: 0.2, FARWeight: 0.25, RankWeight: 9, MinParcelM2: 1000},
	Community:        {RadiusM: 350, ChoiceWeight: 0.8, FARWeight: 0.25, RankWeight: 8, MinParcelM2: 500},
}

const districtAboveLifeCircleM = 2500

// DefaultTier returns a level's defaults. A district reaches farther when a life circle is among
// the policy's levels.
func DefaultTier(level Level, among ...Level) Tier {
	tier := defaultTiers[level]
	tier.Level, tier.ChoiceCost, tier.IntegrationCost = level, centrality.Metric, centrality.Angular
	if level == District && slices.Contains(among, LifeCircle) {
		tier.RadiusM = districtAboveLifeCircleM
	}
	tier.BasinRadiusM = tier.RadiusM
	return tier
}

// NestedAmong returns the tier with its radii moved as far as they must be to stay within those of
// coarser tiers and beyond those of finer ones.
func (t Tier) NestedAmong(others []Tier) Tier {
	for i := range others {
		if other := &others[i]; grows(other, &t) || grows(&t, other) {
			t.RadiusM, t.BasinRadiusM = other.RadiusM, other.RadiusM
		}
	}
	return t
}

// grows reports whether fine is indeed the finer tier, and yet reaches farther.
func grows(coarse, fine *Tier) bool {
	return coarse.Level < fine.Level && Reach(coarse.RadiusM) < Reach(fine.RadiusM)
}

// ChoiceKey names the measures that the tier takes its choice from.
func (t *Tier) ChoiceKey() centrality.Key { return t.key(t.ChoiceCost) }

// IntegrationKey names the measures that the tier takes its integration from.
func (t *Tier) IntegrationKey() centrality.Key { return t.key(t.IntegrationCost) }

func (t *Tier) key(cost centrality.Cost) centrality.Key {
	key := centrality.Key{Cost: cost, RadiusM: t.RadiusM}
	if t.SampleOrigins > 0 {
		key.Origins, key.Seed = t.SampleOrigins, t.SampleSeed
	}
	return key
}

// Reach returns a radius as a distance that can be compared: infinite if it is unlimited.
func Reach(radiusM float64) float64 {
	if radiusM == 0 {
		return math.Inf(1)
	}
	return radiusM
}

// DescribeRadius words a radius for a message.
func DescribeRadius(radiusM float64) string {
	if radiusM == 0 {
		return "0 (unlimited)"
	}
	return number(radiusM) + " m"
}
