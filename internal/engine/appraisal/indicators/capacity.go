package indicators

import (
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
)

// Capacity is the homes, people and jobs that a town holds.
type Capacity struct {
	Dwellings       float64    `json:"dwellings"`
	Residents       float64    `json:"residents"`
	Jobs            float64    `json:"jobs"`
	JobsByUse       use.Values `json:"jobs_by_use"`
	JobsPerDwelling *float64   `json:"jobs_per_dwelling"`
}

// CapacityOf returns that of a town's blocks. Each figure is the sum of their counts. It is floor area over a rate
// instead where the caller gave that rate, and on a site that has no counts.
func CapacityOf(t town.Town, rates Rates) Capacity {
	floorM2 := t.FloorM2()
	housingM2 := floorM2.Over(t.Site.Uses().With(use.RoleHousing))
	c := Capacity{Dwellings: housingM2 / rates.DwellingM2, Residents: housingM2 / rates.ResidentM2}
	for u, jobM2 := range rates.JobM2 {
		if jobM2 > 0 {
			c.JobsByUse[u] = floorM2[u] / jobM2
		}
	}
	if t.Site.Basis != nil {
		c.takeCounts(t.Site.Count(), rates.Given)
	}
	c.Jobs = c.JobsByUse.Sum()
	if c.Dwellings*rates.DwellingM2 >= plane.NoiseM2 {
		c.JobsPerDwelling = use.Ratio(c.Jobs, c.Dwellings)
	}
	return c
}

func (c *Capacity) takeCounts(count site.Count, given Given) {
	if !given.DwellingM2 {
		c.Dwellings = count.Dwellings
	}
	if !given.ResidentM2 {
		c.Residents = count.Residents
	}
	for u, jobs := range count.Jobs {
		if !given.JobM2.Has(use.Use(u)) {
			c.JobsByUse[u] = jobs
		}
	}
}
