// Package census scales the homes, residents and jobs of a site to the counts that the user knows.
package census

import (
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

// FromMap gives each building the figures of the map alone: its own homes, people at the default rate, and jobs by floor area.
func FromMap(uses use.Table, buildings []site.Building) *site.Basis {
	for i := range buildings {
		b := &buildings[i]
		jobs := b.CountByFloor(uses).Jobs
		b.MapDwellings = b.Dwellings
		b.Residents = b.Dwellings * site.DefaultResidentsPerDwelling
		b.Jobs = jobs.Sum()
	}
	return &site.Basis{Dwellings: site.FromMap, Residents: site.FromMap, Jobs: site.FromMap}
}
