package indicators

import (
	"frontage/internal/engine/byuse"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

// Capacity is whom some floor area could hold, at the stated rates.
type Capacity struct {
	Dwellings       float64    `json:"dwellings"`
	Residents       float64    `json:"residents"`
	Jobs            float64    `json:"jobs"`
	JobsByUse       use.Values `json:"jobs_by_use"`
	JobsPerDwelling *float64   `json:"jobs_per_dwelling"`
}

// CapacityToday returns that of the buildings on a site's blocks.
func CapacityToday(s *site.Site, rates Rates) Capacity {
	var floorM2 use.Values
	for i := range s.Blocks {
		if built := s.Blocks[i].Built; built != nil {
			for u, areaM2 := range built.FloorM2 {
				floorM2[u] += areaM2
			}
		}
	}
	return capacityIn(&floorM2, rates)
}

func capacityOf(lots []plan.Lot, rates Rates) Capacity {
	var floorM2 use.Values
	for i := range lots {
		floorM2[lots[i].Use] += lots[i].FloorAreaM2
	}
	return capacityIn(&floorM2, rates)
}

func capacityIn(floorM2 *use.Values, rates Rates) Capacity {
	c := Capacity{
		Dwellings: floorM2[use.Residential] / rates.DwellingM2,
		Residents: floorM2[use.Residential] / rates.ResidentM2,
		JobsByUse: use.Values{
			use.Food:       floorM2[use.Food] / rates.FoodJobM2,
			use.Business:   floorM2[use.Business] / rates.BusinessJobM2,
			use.Education:  floorM2[use.Education] / rates.EducationJobM2,
			use.Office:     floorM2[use.Office] / rates.OfficeJobM2,
			use.Industrial: floorM2[use.Industrial] / rates.IndustrialJobM2,
			use.Transport:  floorM2[use.Transport] / rates.TransportJobM2,
		},
	}
	c.Jobs = c.JobsByUse.Sum()
	if floorM2[use.Residential] >= areaNoiseM2 {
		c.JobsPerDwelling = byuse.Ratio(c.Jobs, c.Dwellings)
	}
	return c
}
