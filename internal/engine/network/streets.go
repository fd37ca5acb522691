package network

import (
	"slices"
	"strings"
)

// isOSMHighway tells OpenStreetMap's highway tag from a field of that name that holds, say, route numbers.
func isOSMHighway(value string) bool {
	switch strings.TrimSuffix(value, "_link") {
	case "motorway", "trunk", "primary", "secondary", "tertiary", "unclassified", "residential",
		"living_street", "service", "pedestrian", "footway", "cycleway", "path", "track", "steps":
		return true
	}
	return false
}

// whyNotAStreet says what a way is, if people do not walk along it or buildings do not face it.
// A way of several kinds is a street if any of them is.
func (w *way) whyNotAStreet() (reason string) {
	if len(w[tagHighway]) == 0 && len(w[tagOtherThing]) > 0 {
		return "a waterway, railway, barrier or the like, with no highway tag"
	}
	for _, highway := range w[tagHighway] {
		if reason = w.whyNotAs(highway); reason == "" {
			break
		}
	}
	return reason
}

func (w *way) whyNotAs(highway string) string {
	const (
		sidewalk = "a mapped sidewalk"
		crossing = "a mapped crossing"
	)
	switch highway {
	case "motorway", "motorway_link":
		return "a motorway or its link"
	case "proposed", "planned", "construction":
		return "a way that is proposed or under construction"
	case "sidewalk":
		return sidewalk
	case "crossing":
		return crossing
	case "footway", "cycleway", "path", "pedestrian", "steps":
		if w.has(tagFootway, "sidewalk") {
			return sidewalk
		}
		if w.has(tagFootway, "crossing", "traffic_island") {
			return crossing
		}
	case "service":
		if w.hasOnly(tagService, "driveway", "parking_aisle") {
			return "a driveway or parking aisle"
		}
	}
	// The value is checked, because a field called area more often holds a district or a size.
	if w.has(tagArea, "yes", "true", "t", "y", "1") && (isOSMHighway(highway) || highway == "platform") {
		return "the outline of an area"
	}
	return ""
}

func (w *way) has(t tag, values ...string) bool {
	return slices.ContainsFunc(w[t], func(value string) bool { return slices.Contains(values, value) })
}

func (w *way) hasOnly(t tag, values ...string) bool {
	return len(w[t]) > 0 && !slices.ContainsFunc(w[t], func(value string) bool { return !slices.Contains(values, value) })
}
