package network

import (
	"slices"
	"strings"
)

func isRoad(highway string) bool {
	switch strings.TrimSuffix(highway, "_link") {
	case "motorway", "trunk", "primary", "secondary", "tertiary", "unclassified", "residential", "living_street", "busway":
		return true
	}
	return false
}

// IsPath reports whether a class of way is a footpath, a track or a service way.
func IsPath(highway string) bool {
	switch highway {
	case "service", "footway", "cycleway", "path", "track", "steps", "bridleway", "via_ferrata":
		return true
	}
	return false
}

func isMotorway(highway string) bool { return highway == "motorway" || highway == "motorway_link" }

// isOSMHighway tells OpenStreetMap's highway tag from a field of that name that holds, say, route numbers.
func isOSMHighway(value string) bool { return isRoad(value) || IsPath(value) || value == "pedestrian" }

func (w *way) isOSM() bool { return slices.ContainsFunc(w[tagHighway], isOSMHighway) }

// The reasons that a line is not a street, where more depends on them.
const (
	aSidewalk    = "a mapped sidewalk"
	aCrossing    = "a mapped crossing"
	anArea       = "the outline of an area"
	aMotorway    = "a motorway or its link"
	aRailway     = "a railway"
	aClosedWay   = "a way that is closed to walkers"
	aCarriageway = "a road that is closed to walkers, with no sidewalk"
)

// whyNotAStreet says what a way is, if people do not walk along it or buildings do not face it.
// A way of several kinds is a street if any of them is.
func (w *way) whyNotAStreet() string {
	reason := w.whyNotByKind()
	if !w.isOSM() || reason != "" && reason != aSidewalk && reason != aCrossing {
		return reason
	}
	switch {
	case !w.isClosed():
		return reason
	case w.has(tagFoot, "private") || w.hasOnly(tagAccess, "no", "private") || !slices.ContainsFunc(w[tagHighway], isRoad):
		return aClosedWay
	// Sidewalks are dropped, so the road stands for them.
	case w.has(tagFoot, "use_sidepath") || len(w[tagSidewalk]) > 0:
		return ""
	}
	return aCarriageway
}

func (w *way) isClosed() bool {
	if len(w[tagFoot]) > 0 {
		return w.hasOnly(tagFoot, "no", "private", "use_sidepath")
	}
	return w.hasOnly(tagAccess, "no", "private") || len(w[tagMotorroad]) > 0
}

func (w *way) whyNotByKind() (reason string) {
	if len(w[tagHighway]) == 0 {
		switch {
		case slices.ContainsFunc(w[tagRailway], isRailway):
			return aRailway
		case w.has(tagRoute, "ferry"):
			return "a ferry"
		case len(w[tagOtherThing]) > 0:
			return "a waterway, railway, barrier or the like, with no highway tag"
		}
	}
	for _, highway := range w[tagHighway] {
		if reason = w.whyNotAs(highway); reason == "" {
			break
		}
	}
	return reason
}

func (w *way) whyNotAs(highway string) string {
	const platform, indoors = "a platform", "an indoor way"
	switch highway {
	case "proposed", "planned", "construction":
		return "a way that is proposed or under construction"
	case "abandoned", "razed", "demolished", "removed", "dismantled":
		return "a way that is no longer there"
	case "platform", "bus_stop":
		return platform
	case "corridor", "elevator":
		return indoors
	case "raceway":
		return "a raceway"
	case "ferry":
		return "a ferry"
	case "bus_guideway":
		return aRailway
	case "escape":
		return "an escape lane"
	case "services", "rest_area":
		return anArea
	case "sidewalk":
		return aSidewalk
	case "crossing":
		return aCrossing
	}
	onFoot := highway == "pedestrian" || IsPath(highway) && highway != "service" && highway != "track"
	switch {
	case !isOSMHighway(highway):
	case isMotorway(highway):
		return aMotorway
	case len(w[tagIndoor]) > 0:
		return indoors
	case onFoot && (w.has(tagRailway, "platform") || w.has(tagTransport, "platform")):
		return platform
	// The value is checked, because a field called area more often holds a district or a size.
	case w.has(tagArea, "yes", "true", "t", "y", "1"):
		return anArea
	case onFoot && w.has(tagFootway, "sidewalk"):
		return aSidewalk
	case onFoot && w.has(tagFootway, "crossing", "traffic_island"):
		return aCrossing
	case highway == "service" && w.hasOnly(tagService, "driveway", "parking_aisle"):
		return "a driveway or parking aisle"
	}
	return ""
}

// isRailway is true of track with land of its own, which a tram's in the street has not.
func isRailway(value string) bool {
	switch value {
	case "rail", "light_rail", "narrow_gauge", "subway", "monorail", "funicular", "rack", "preserved":
		return true
	}
	return false
}

// isSquare is true of an area that is open to walkers and meant for them.
func (w *way) isSquare() bool {
	return w.has(tagHighway, "pedestrian", "footway", "path") && !w.isClosed()
}
