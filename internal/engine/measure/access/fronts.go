package access

import (
	"fmt"
	"slices"
	"sync"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
)

// Fronts is the segments that front a site's blocks, with their centrality. It is safe to share.
type Fronts struct {
	Fronting []int32 // rising

	start    []int32 // where each block's fronts begin
	all      []front
	measures centrality.Set
	transit  []float64 // each block's index, from 0 to 1; nil without a feed

	mutex sync.RWMutex
	memo  map[measure][]float64 // at most four for each of the measures
}

type front struct {
	segment int32   // in Fronting
	share   float64 // of the block's frontage length
}

// measure is integration in the given form, or choice if there is no form.
type measure struct {
	key  centrality.Key
	form centrality.Form
}

// NewFronts indexes a site's frontage.
func NewFronts(s *site.Site, measures centrality.Set) *Fronts {
	fronts := &Fronts{
		Fronting: s.Fronting(),
		start:    make([]int32, 1, len(s.Blocks)+1),
		measures: measures,
		memo:     map[measure][]float64{},
	}
	fronts.transit = slices.Clone(s.TransitIndex)
	normalise(fronts.transit)
	position := make([]int32, len(s.Network.Segments))
	for i, segment := range fronts.Fronting {
		position[segment] = int32(i)
	}
	for i := range s.Blocks {
		length := 0.0
		for _, f := range s.Blocks[i].Frontage {
			length += f.LengthM
		}
		for _, f := range s.Blocks[i].Frontage {
			fronts.all = append(fronts.all, front{segment: position[f.Segment], share: f.LengthM / length})
		}
		fronts.start = append(fronts.start, int32(len(fronts.all)))
	}
	return fronts
}

func (s *Fronts) frontage(block int) []front { return s.all[s.start[block]:s.start[block+1]] }

// Raw returns a tier's choice and integration, as measured, for each of Fronting.
func (s *Fronts) Raw(p *policy.Policy, tier *policy.Tier) (choice, integration []float64, err error) {
	if choice, err = s.raw(measure{key: tier.ChoiceKey()}); err != nil {
		return nil, nil, err
	}
	integration, err = s.raw(measure{key: tier.IntegrationKey(), form: p.IntegrationForm})
	return choice, integration, err
}

func (s *Fronts) raw(m measure) ([]float64, error) {
	isChoice := m.form == ""
	measures := s.measures[m.key]
	if measures == nil || isChoice && measures.Scope < centrality.FrontingChoice {
		return nil, fmt.Errorf("the planner was not given the centrality %+v", m.key)
	}
	values := make([]float64, len(s.Fronting))
	for i, segment := range s.Fronting {
		if isChoice {
			values[i] = max(measures.Choice[segment], 0)
		} else {
			values[i] = measures.Integration(int(segment), m.form)
		}
	}
	return values, nil
}

func (s *Fronts) normalised(m measure) ([]float64, error) {
	s.mutex.RLock()
	values, known := s.memo[m]
	s.mutex.RUnlock()
	if known {
		return values, nil
	}
	values, err := s.raw(m)
	if err != nil {
		return nil, err
	}
	normalise(values)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.memo[m] = values
	return values, nil
}
