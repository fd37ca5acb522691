// Package objectives judges a plan by the paper's five measures.
package objectives

import (
	"github.com/go-json-experiment/json"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
)

// Below these, a deviation is only rounding.
const (
	shareNoise     = 1e-18
	floorAreaNoise = 1 // m⁴
)

// Values are a plan's objectives. Utility is better when higher, and the others when lower.
type Values struct {
	AccessibilityUtility float64  `json:"accessibility_utility" cbor:"1,keyasint"`
	LandShareDeviation   float64  `json:"land_share_deviation" cbor:"2,keyasint"`
	FloorShareDeviation  float64  `json:"floor_share_deviation" cbor:"3,keyasint"`
	FloorAreaDeviation   float64  `json:"floor_area_deviation" cbor:"4,keyasint"`
	JobsHousingPenalty   Nullable `json:"jobs_housing_penalty" cbor:"5,keyasint"` // null without housing
}

// Valid reports whether every objective has a value.
func (v *Values) Valid() bool { return v.JobsHousingPenalty.Valid }

// Nullable is a number, or null in JSON if it is not Valid.
type Nullable struct {
	Value float64 `cbor:"1,keyasint"`
	Valid bool    `cbor:"2,keyasint"`
}

// Pointer returns the number, or nil.
func (n Nullable) Pointer() *float64 {
	if !n.Valid {
		return nil
	}
	return &n.Value
}

// MarshalJSON writes the number or null.
func (n Nullable) MarshalJSON() ([]byte, error) { return json.Marshal(n.Pointer()) }

// UnmarshalJSON reads a number or null.
func (n *Nullable) UnmarshalJSON(data []byte) error {
	*n = Nullable{Valid: string(data) != "null"}
	return json.Unmarshal(data, &n.Value)
}

// Totals is a plan added up by use.
type Totals struct {
	LandM2, FloorM2 use.Values
	Access          use.Values // floor area times weighted accessibility
}

// Of judges a plan against its policy and its floor-area target.
func Of(t *Totals, p *policy.Policy, floorTargetM2 float64) Values {
	basis := &t.LandM2
	if p.JobsHousingBasis == policy.Floor {
		basis = &t.FloorM2
	}
	missed := floorTargetM2 - t.FloorM2.Sum()
	return Values{
		AccessibilityUtility: utility(t, p.Uses),
		LandShareDeviation:   deviation(Shares(&t.LandM2), &p.LandShares),
		FloorShareDeviation:  deviation(Shares(&t.FloorM2), &p.FloorShares),
		FloorAreaDeviation:   above(floorAreaNoise, missed*missed),
		JobsHousingPenalty:   jobsHousing(basis, p),
	}
}

// Shares returns each use's part of the areas; all zero if there is no area.
func Shares(areas *use.Values) (shares use.Values) {
	if sum := areas.Sum(); sum >= plane.NoiseM2 {
		for u, area := range areas.Trimmed() {
			shares[u] = area / sum
		}
	}
	return shares
}

func utility(t *Totals, uses use.Table) float64 {
	floor := t.FloorM2.Sum()
	if floor < plane.NoiseM2 {
		return 0
	}
	return t.Access.Over(uses.Every()&^uses.With(use.RoleIndustry, use.RoleTransport)) / floor
}

func deviation(achieved use.Values, target *use.Values) float64 {
	sum := 0.0
	for u := range achieved {
		miss := achieved[u] - target[u]
		sum += miss * miss
	}
	return above(shareNoise, sum)
}

func jobsHousing(areas *use.Values, p *policy.Policy) Nullable {
	housing := p.Uses.With(use.RoleHousing)
	housingM2 := areas.Over(housing)
	if housingM2 < plane.NoiseM2 {
		return Nullable{}
	}
	miss := areas.Over(p.Uses.Serving(use.RoleShops)&^housing)/housingM2 - p.JobsHousingTarget
	return Nullable{Value: above(shareNoise, miss*miss), Valid: true}
}

func above(noise, value float64) float64 {
	if value < noise {
		return 0
	}
	return value
}
