package diff

import (
	"cmp"
	"math"
	"slices"

	"frontage/internal/engine/plan"
)

// Allowed is the change in what the rules allow.
type Allowed struct {
	Dwellings   Change       `json:"dwellings"`
	FloorAreaM2 Change       `json:"floor_area_m2"`
	Zones       []ZoneChange `json:"zones"` // from the greatest change down
}

// ZoneChange is the homes that are allowed in one zone.
type ZoneChange struct {
	Name      string `json:"name"`
	Dwellings Change `json:"dwellings"`
}

// allowedChanges puts each block in its zone of the first run, if it has one there, so that rezoning shows where it happens.
func allowedChanges(from, to *plan.Result) *Allowed {
	a, b := from.Summary.Allowed, to.Summary.Allowed
	if a == nil || b == nil {
		return nil
	}
	homes := map[string][2]float64{}
	for block := range from.Allowed {
		sides := [...]*plan.Allowed{&from.Allowed[block], &to.Allowed[block]}
		name := cmp.Or(sides[0].Zone, sides[1].Zone, plan.OtherLand)
		sums := homes[name]
		for i, side := range sides {
			if side.Dwellings != nil {
				sums[i] += *side.Dwellings
			}
		}
		if sums != [2]float64{} || name != plan.OtherLand {
			homes[name] = sums
		}
	}
	all := &Allowed{Dwellings: change(&a.Dwellings, &b.Dwellings), FloorAreaM2: change(&a.FloorAreaM2, &b.FloorAreaM2)}
	for name, sums := range homes {
		all.Zones = append(all.Zones, ZoneChange{name, change(&sums[0], &sums[1])})
	}
	slices.SortFunc(all.Zones, func(a, b ZoneChange) int {
		return cmp.Or(cmp.Compare(math.Abs(*b.Dwellings.Change), math.Abs(*a.Dwellings.Change)), cmp.Compare(a.Name, b.Name))
	})
	return all
}
