package indicators

import (
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/town"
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

// CapacityOf returns that of the buildings on a town's blocks.
func CapacityOf(t town.Town, rates Rates) Capacity {
	floorM2 := t.FloorM2()
	uses := t.Site.Uses()
	housingM2 := floorM2.Over(uses.With(use.RoleHousing))
	c := Capacity{Dwellings: housingM2 / rates.DwellingM2, Residents: housingM2 / rates.ResidentM2}
	for u, jobM2 := range rates.JobM2 {
		if jobM2 > 0 {
			c.JobsByUse[u] = floorM2[u] / jobM2
		}
	}
	c.Jobs = c.JobsByUse.Sum()
	if housingM2 >= plane.NoiseM2 {
		c.JobsPerDwelling = use.Ratio(c.Jobs, c.Dwellings)
	}
	return c
}
