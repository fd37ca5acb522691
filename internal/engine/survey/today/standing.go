package today

import (
	"slices"
	"strings"
)

// A map keeps things that are closed, gone, not yet built or out of sight. Their tags say so in many ways.

const (
	kindAbsent = "absent_building"
	kindClosed = "closed_place"
)

var (
	goneStates = []string{"demolished", "razed", "destroyed", "removed", "dismantled", "proposed", "planned"}
	idleStates = []string{"disused", "abandoned", "derelict", "vacant", "closed", "permanently_closed"}
	// stateFields hold a state as their value. The last is Overture's, as a Shapefile cuts it.
	stateFields = []string{"building", "status", "state", "station", "operating_status", "operating"}
	// stateKeys are those that a state is put before, as in demolished:building.
	stateKeys = []string{"building", "amenity", "railway"}
)

// isYes is true however a format writes it.
func isYes(value string) bool {
	return slices.Contains([]string{"yes", "true", "1", "t", "y"}, strings.ToLower(value))
}

// isIn reports whether a feature is in one of some states, as a value, as a flag, or before a key.
func (t Tags) isIn(states []string) bool {
	for name, value := range t.all {
		state, key, _ := strings.Cut(name, "_")
		switch {
		case slices.Contains(stateFields, name) && slices.Contains(states, foldName(value)):
			return true
		case !slices.Contains(states, state):
		case key == "" && isYes(value):
			return true
		case slices.Contains(stateKeys, key) && (strings.EqualFold(value, t.get(key)) || t.is(key, "yes") || isYes(value) && t.get(key) != ""):
			return true // another value is what it was before it became what it is
		}
	}
	return false
}

func (t Tags) isGone() bool { return t.isIn(goneStates) }

// isIdle is true of what stands, but is not in use.
func (t Tags) isIdle() bool { return t.isIn(idleStates) }

// isClosed is true of a place that nobody can go to.
func (t Tags) isClosed() bool {
	return t.isGone() || t.isIdle() || t.is("opening_hours", "closed", "off") || t.is("shop", idleStates...) && t.get("amenity") == ""
}

// isBuried is true of a building with no floor above the ground.
func (t Tags) isBuried(g *gauges) bool {
	if t.is("location", "underground", "underwater") || t.is("building", "underground") ||
		isYes(t.text("is_underground")) || isYes(t.text("is_undergr")) || isYes(t.text("underground")) {
		return true
	}
	// A house may have a basement, or lie a layer below a bridge, so these signs count only where nothing else gives it floors.
	isBelow := t.is("parking", "underground") || strings.HasPrefix(t.get("layer"), "-") || strings.HasPrefix(t.get("level"), "-") ||
		t.is("building_levels", "0") && !t.is("building_levels_underground", "", "0")
	if !isBelow || !t.is("building", "", "yes", "parking", "garage", "garages", "train_station", "transportation", "service") {
		return false
	}
	_, hasStoreys, _ := g.storeys.of(t)
	_, hasHeight, _ := g.height.of(t)
	_, hasFloorArea, _ := g.floorArea.of(t)
	return !hasStoreys && !hasHeight && !hasFloorArea && t.addressCount() == 0
}

// standing returns the buildings and parts that are above the ground today, and reports the rest.
func (s *surveyor) standing(features []*Feature, g *gauges) []*Feature {
	return slices.DeleteFunc(features, func(f *Feature) bool {
		switch {
		case f.Tags.isGone():
			s.report(kindAbsent, buildingsLayer, f, "Left out a building that is gone, or not yet built.")
		case f.Tags.isBuried(g):
			s.report(kindAbsent, buildingsLayer, f, "Left out a building that is underground.")
		default:
			return false
		}
		return true
	})
}
