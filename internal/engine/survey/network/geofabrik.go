package network

import "strings"

// takeGeofabrikClass turns the fclass of Geofabrik's shapefiles back into OpenStreetMap's tags.
func (w *way) takeGeofabrikClass() {
	switch class := strings.ToLower(w.first(tagFclass)); class {
	case "":
	case "tram", "miniature_railway", "drag_lift", "chair_lift", "cable_car", "gondola", "goods", "other_lift",
		"river", "stream", "canal", "drain":
		w.set(tagOtherThing, class)
	default:
		if isRailway(class) {
			w.set(tagRailway, class)
			return
		}
		class, _, _ = strings.Cut(class, "_grade")
		w.set(tagHighway, class)
		// Geofabrik writes F for forward, T for backward and B for both.
		if w.has(tagOneway, "f") {
			w.set(tagOneway, "yes")
		}
	}
}
