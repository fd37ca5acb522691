package indicators

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

// Rates are the assumptions behind the indicators. All but the last are gross floor areas a head.
type Rates struct {
	DwellingM2, ResidentM2 float64
	JobM2                  use.Values // 0 where nobody works
	// MinUseM2 keeps a sliver, such as a zone's edge leaves on a block, from counting as a park or a factory.
	MinUseM2 float64
}

// DefaultRates returns those of a town with no plan. They are round figures, from no survey: a planner should put in local ones.
func DefaultRates(uses use.Table) Rates { return RatesOf(&policy.Policy{Uses: uses}) }

// RatesOf returns those that a policy was planned with, so that its indicators agree with its summary.
func RatesOf(p *policy.Policy) Rates {
	const minUseM2 = 500 // a pocket park or a workshop
	rates := Rates{JobM2: p.Uses.Values(func(e *use.Entry) float64 { return e.JobM2 }), MinUseM2: minUseM2}
	rates.DwellingM2, rates.ResidentM2 = p.HomeRates()
	return rates
}

func (r *Rates) byName(uses use.Table) map[string]*float64 {
	fields := map[string]*float64{"dwelling_m2": &r.DwellingM2, "resident_m2": &r.ResidentM2, "min_use_m2": &r.MinUseM2}
	for u := range uses {
		if uses[u].JobM2 > 0 {
			fields[uses[u].Name+"_job_m2"] = &r.JobM2[u]
		}
	}
	return fields
}

// Named gives the rates by the names that With takes.
func (r Rates) Named(uses use.Table) any { return r.byName(uses) }

// RateNames returns the names that With knows, sorted.
func RateNames(uses use.Table) []string { return slices.Sorted(maps.Keys(new(Rates).byName(uses))) }

// With returns the rates with some that are given as text, such as query parameters, in their place.
func (r Rates) With(uses use.Table, given map[string]string) (Rates, error) {
	fields := r.byName(uses)
	var faults fault.List
	for _, name := range slices.Sorted(maps.Keys(given)) {
		value, err := strconv.ParseFloat(strings.TrimSpace(given[name]), 64)
		switch field, known := fields[name]; {
		case !known:
			faults.Add("/"+fault.Token(name), "%s", fault.Unknown("parameter", name, RateNames(uses)))
		case err == nil && value >= use.MinRateM2 && value <= use.MaxRateM2:
			*field = value
		default:
			faults.Add("/"+name, "must be a number of square metres from %d to %d, not %s", use.MinRateM2, use.MaxRateM2, fault.Quote(given[name]))
		}
	}
	return r, faults.Err()
}
