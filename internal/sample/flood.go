package sample

import "frontage/internal/engine/geometry/plane"

// floodZones are strips along the river: zone 3 takes in both banks, and zone 2 lies behind the low eastern one.
func floodZones() []byte {
	const southM, northM, stepM = -700, 700, 50
	var zones collection
	for _, strip := range []struct {
		zone       string
		west, east float64
	}{{"3", -80, 110}, {"2", 110, 200}} {
		var xy []float64
		for y := float64(southM); y <= northM; y += stepM {
			xy = append(xy, strip.east, y)
		}
		for y := float64(northM); y >= southM; y -= stepM {
			xy = append(xy, strip.west, y)
		}
		zones.addPolygon(plane.Polygon{onGround(append(xy, xy[0], xy[1])...)}, "zone", strip.zone)
	}
	return zones.bytes()
}
