package indicators

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"frontage/internal/fault"
)

const (
	minRateM2 = 1
	maxRateM2 = 1_000_000
)

// Rates are the assumptions behind the indicators. All but the last are gross floor areas a head.
type Rates struct {
	DwellingM2      float64 `json:"dwelling_m2"`
	ResidentM2      float64 `json:"resident_m2"`
	FoodJobM2       float64 `json:"food_job_m2"`
	BusinessJobM2   float64 `json:"business_job_m2"`
	EducationJobM2  float64 `json:"education_job_m2"`
	OfficeJobM2     float64 `json:"office_job_m2"`
	IndustrialJobM2 float64 `json:"industrial_job_m2"`
	TransportJobM2  float64 `json:"transport_job_m2"`
	// MinUseM2 keeps a sliver, such as a zone's edge leaves on a block, from counting as a park or a factory.
	MinUseM2 float64 `json:"min_use_m2"`
}

// DefaultRates returns round figures, from no survey: a planner should put in local ones.
func DefaultRates() Rates {
	return Rates{
		DwellingM2: 90, ResidentM2: 40,
		FoodJobM2: 25, BusinessJobM2: 35, EducationJobM2: 60, OfficeJobM2: 20, IndustrialJobM2: 70, TransportJobM2: 150,
		MinUseM2: 500,
	}
}

func (r *Rates) byName() map[string]*float64 {
	return map[string]*float64{
		"dwelling_m2": &r.DwellingM2, "resident_m2": &r.ResidentM2,
		"food_job_m2": &r.FoodJobM2, "business_job_m2": &r.BusinessJobM2,
		"education_job_m2": &r.EducationJobM2, "office_job_m2": &r.OfficeJobM2,
		"industrial_job_m2": &r.IndustrialJobM2, "transport_job_m2": &r.TransportJobM2,
		"min_use_m2": &r.MinUseM2,
	}
}

// RateNames returns the names that ParseRates knows, sorted.
func RateNames() []string { return slices.Sorted(maps.Keys(new(Rates).byName())) }

// ParseRates reads rates given as text, such as query parameters, over the defaults.
func ParseRates(given map[string]string) (Rates, error) {
	rates := DefaultRates()
	fields := rates.byName()
	var faults fault.List
	for _, name := range slices.Sorted(maps.Keys(given)) {
		value, err := strconv.ParseFloat(strings.TrimSpace(given[name]), 64)
		switch field, known := fields[name]; {
		case !known:
			faults.Add("/"+fault.Token(name), "%s", fault.Unknown("parameter", name, RateNames()))
		case err == nil && value >= minRateM2 && value <= maxRateM2:
			*field = value
		default:
			faults.Add("/"+name, "must be a number of square metres from %d to %d, not %s", minRateM2, maxRateM2, fault.Quote(given[name]))
		}
	}
	return rates, faults.Err()
}
