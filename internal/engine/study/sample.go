package study

import (
	"encoding/binary"
	"fmt"
	"math"

	"frontage/internal/engine/objectives"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/use"
)

// Sample is one evaluated policy. It is stored, so a cbor key is never renumbered or reused.
type Sample struct {
	Outcome Outcome `cbor:"1,keyasint"`
	// Genes is empty for a point of the hypercube, which follows from the sample's index.
	Genes []byte `cbor:"2,keyasint,omitempty"`
	// Selection is set on the last sample of each generation of NSGA-II.
	Selection *Selection `cbor:"3,keyasint,omitempty"`
}

// Outcome is the part of a plan's summary that is kept for every sample.
type Outcome struct {
	Objectives              objectives.Values
	LandShares, FloorShares use.Values
	FloorAreaM2             float64
	TargetFloorAreaM2       float64
	MaxHeightM              float64
}

func outcomeOf(s *plan.Summary) Outcome {
	return Outcome{
		Objectives: s.Objectives, LandShares: s.LandShares, FloorShares: s.FloorShares,
		FloorAreaM2: s.FloorAreaM2, TargetFloorAreaM2: s.TargetFloorAreaM2, MaxHeightM: s.HeightM.Max,
	}
}

// The objectives, in the order of objectiveNames.
const (
	utility = iota
	landDeviation
	floorShareDeviation
	floorAreaDeviation
	jobsHousing
	objectiveCount
)

var objectiveNames = [objectiveCount]string{
	"accessibility_utility", "land_share_deviation", "floor_share_deviation", "floor_area_deviation", "jobs_housing_penalty",
}

func (o *Outcome) valid() bool { return o.Objectives.Valid() }

func (o *Outcome) objectives() [objectiveCount]float64 {
	v := &o.Objectives
	return [...]float64{v.AccessibilityUtility, v.LandShareDeviation, v.FloorShareDeviation, v.FloorAreaDeviation, v.JobsHousingPenalty.Value}
}

const (
	outcomeNumbers = objectiveCount + 3 + 2*use.Count
	outcomeBytes   = 1 + 8*outcomeNumbers
)

// numbers lists the fields in their stored order.
func (o *Outcome) numbers() [outcomeNumbers]*float64 {
	v := &o.Objectives
	numbers := [outcomeNumbers]*float64{
		&v.AccessibilityUtility, &v.LandShareDeviation, &v.FloorShareDeviation, &v.FloorAreaDeviation, &v.JobsHousingPenalty.Value,
		&o.FloorAreaM2, &o.TargetFloorAreaM2, &o.MaxHeightM,
	}
	shares := numbers[outcomeNumbers-2*use.Count:]
	for u := range use.Count {
		shares[u], shares[use.Count+u] = &o.LandShares[u], &o.FloorShares[u]
	}
	return numbers
}

// MarshalBinary is the stored form: a byte that is 1 if the sample is valid, then little-endian doubles.
func (o Outcome) MarshalBinary() ([]byte, error) {
	data := make([]byte, 1, outcomeBytes)
	if o.valid() {
		data[0] = 1
	}
	for _, value := range o.numbers() {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(*value))
	}
	return data, nil
}

// UnmarshalBinary reads what MarshalBinary wrote.
func (o *Outcome) UnmarshalBinary(data []byte) error {
	if len(data) != outcomeBytes {
		return fmt.Errorf("a stored sample has %d bytes, not %d", len(data), outcomeBytes)
	}
	o.Objectives.JobsHousingPenalty.Valid = data[0] == 1
	for i, value := range o.numbers() {
		*value = math.Float64frombits(binary.LittleEndian.Uint64(data[1+8*i:]))
	}
	return nil
}
