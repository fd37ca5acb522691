package centrality

import (
	"fmt"
	"slices"

	"frontage/internal/support/document"
	"frontage/internal/support/fault"
)

// The bounds of an analysis.
const (
	MaxRadii         = 16
	MinRadiusM       = 1
	MaxRadiusM       = 1_000_000
	MaxSampleOrigins = 1_000_000

	// ExactRadiusM is the greatest radius that an analysis never samples: few of the sampled
	// origins lie so near a segment, and the exact values are cheap.
	ExactRadiusM = 3000
)

// Analysis is a request for centrality alone, on every segment.
type Analysis struct {
	Name            string    `json:"name,omitzero"`
	RadiiM          []float64 `json:"radii_m"`
	Costs           []Cost    `json:"costs"`
	IntegrationForm Form      `json:"integration_form"`
	SampleOrigins   int       `json:"sample_origins"`
	Seed            uint64    `json:"seed"`
}

// ParseAnalysis reads and checks a request, and fills in its defaults. A radius or cost that is
// given twice counts once.
func ParseAnalysis(json []byte) (Analysis, error) {
	var a Analysis
	if err := document.Decode(json, &a); err != nil {
		return Analysis{}, err
	}
	if a.RadiiM == nil {
		a.RadiiM = []float64{400, 800, 1600}
	}
	if a.Costs == nil {
		a.Costs = []Cost{Metric, Angular}
	}
	if a.IntegrationForm == "" {
		a.IntegrationForm = Hillier
	}
	if err := a.validate(); err != nil {
		return Analysis{}, err
	}
	for i, radius := range a.RadiiM {
		a.RadiiM[i] = max(radius, 0) // -0 would show in property names
	}
	a.RadiiM, a.Costs = distinct(a.RadiiM), distinct(a.Costs)
	return a, nil
}

func (a Analysis) validate() error {
	var faults fault.List
	document.CheckName(a.Name, &faults)
	if len(a.RadiiM) == 0 || len(a.RadiiM) > MaxRadii {
		faults.Add("/radii_m", "must list 1 to %d radii, not %d", MaxRadii, len(a.RadiiM))
	}
	for i, radius := range a.RadiiM {
		if radius != 0 && (radius < MinRadiusM || radius > MaxRadiusM) {
			faults.Add(fmt.Sprintf("/radii_m/%d", i), "must be from %d to %d metres, or 0 for unlimited, not %g", MinRadiusM, MaxRadiusM, radius)
		}
	}
	if len(a.Costs) == 0 {
		faults.Add("/costs", "must list metric, angular or both")
	}
	for i, cost := range a.Costs {
		checkName(&faults, fmt.Sprintf("/costs/%d", i), "cost", cost, Metric, Angular)
	}
	checkName(&faults, "/integration_form", "integration form", a.IntegrationForm, Hillier, NAIN, Closeness)
	if a.SampleOrigins < 0 || a.SampleOrigins > MaxSampleOrigins {
		faults.Add("/sample_origins", "must be from 1 to %d, or 0 for exact values, not %d", MaxSampleOrigins, a.SampleOrigins)
	}
	return faults.Err()
}

func checkName[T ~string](faults *fault.List, pointer, what string, name T, known ...T) {
	if slices.Contains(known, name) {
		return
	}
	names := make([]string, len(known))
	for i := range known {
		names[i] = string(known[i])
	}
	faults.Add(pointer, "%s", fault.Unknown(what, string(name), names))
}

func distinct[T comparable](values []T) []T {
	var kept []T
	for _, value := range values {
		if !slices.Contains(kept, value) {
			kept = append(kept, value)
		}
	}
	return kept
}

// Key returns the key under which a Set holds one of the analysis's costs and radii.
func (a Analysis) Key(cost Cost, radiusM float64) Key {
	key := Key{Cost: cost, RadiusM: radiusM}
	if a.SampleOrigins > 0 && (radiusM == 0 || radiusM > ExactRadiusM) {
		key.Origins, key.Seed = a.SampleOrigins, a.Seed
	}
	return key
}

// Needs returns what the analysis asks for: cost by cost, and radius by radius as they were given.
func (a Analysis) Needs() []Need {
	var needs []Need
	for _, cost := range a.Costs {
		for _, radius := range a.RadiiM {
			needs = append(needs, Need{Key: a.Key(cost, radius), Scope: Everywhere})
		}
	}
	return needs
}
