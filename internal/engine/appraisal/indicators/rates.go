package indicators

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

// Rates are the assumptions behind the indicators. All but the last are gross floor areas a head.
type Rates struct {
	DwellingM2, ResidentM2 float64
	JobM2                  use.Values // 0 where nobody works
	// MinUseM2 keeps a sliver, such as a zone's edge leaves on a block, from counting as a park or a factory.
	MinUseM2 float64
	Given    Given
}

// Given is the rates that the caller gave, and that so outrank a site's counts.
type Given struct {
	DwellingM2, ResidentM2 bool
	JobM2                  use.Set
}

func (r *Rates) countsDwellings(s *site.Site) bool { return s.Basis != nil && !r.Given.DwellingM2 }

// DefaultRates returns those of a town with no plan. They are round figures, from no survey: a planner should put in local ones.
func DefaultRates(uses use.Table) Rates {
	const minUseM2 = 500 // a pocket park or a workshop
	jobM2 := uses.Values(func(e *use.Entry) float64 { return e.JobM2 })
	return Rates{DwellingM2: site.DwellingM2, ResidentM2: site.ResidentM2, JobM2: jobM2, MinUseM2: minUseM2}
}

// RatesOf returns those that a policy was planned with on a site, so that its indicators agree with its summary.
func RatesOf(s *site.Site, p *policy.Policy) Rates {
	rates := DefaultRates(p.Uses)
	rates.DwellingM2, rates.ResidentM2 = p.HomeRates(s.FloorPerResidentM2())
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
	_, r.Given.DwellingM2 = given["dwelling_m2"]
	_, r.Given.ResidentM2 = given["resident_m2"]
	for _, u := range uses.All() {
		if _, isGiven := given[uses[u].Name+"_job_m2"]; isGiven {
			r.Given.JobM2 |= use.SetOf(u)
		}
	}
	return r, faults.Err()
}
