package gtfs

import (
	"math"
	"strconv"
	"strings"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/measure/transit"
	"frontage/internal/support/fault"
)

type stop struct {
	id, name, parent string
	at               plane.Point
	isPlaced, isNear bool
}

func (f *feed) readStops() error {
	err := f.each("stops.txt", maxRecords, []string{"stop_id", "stop_lon", "stop_lat"},
		[]string{"stop_name", "parent_station"}, func(row []string) error {
			s := &stop{id: keep(row[0]), name: keep(row[3]), parent: keep(row[4])}
			f.stops[s.id] = s
			if row[1] == "" && row[2] == "" {
				return nil
			}
			lon, lonErr := strconv.ParseFloat(strings.Replace(row[1], ",", ".", 1), 64)
			lat, latErr := strconv.ParseFloat(strings.Replace(row[2], ",", ".", 1), 64)
			if onGlobe := math.Abs(lon) <= 360 && math.Abs(lat) <= 90; lonErr != nil || latErr != nil || !onGlobe {
				return badValue("stop_lon and stop_lat", row[1]+" "+row[2], "degrees")
			}
			s.at, s.isPlaced = f.Frame.ToPlane(plane.Point{X: lon, Y: lat}), true
			return nil
		})
	if err != nil {
		return err
	}
	nearestM := math.Inf(1)
	for _, s := range f.stops {
		if parent := f.stops[s.parent]; !s.isPlaced && parent != nil && parent.parent == "" {
			s.at, s.isPlaced = parent.at, parent.isPlaced
		}
		if s.isPlaced {
			distanceM := f.Box.Distance(s.at)
			s.isNear, nearestM = distanceM <= transit.ReachM, min(nearestM, distanceM)
		}
	}
	const diameterM = 12_742_000 // the plane stretches what is far away
	switch {
	case math.IsInf(nearestM, 1):
		return fault.New(fault.Unusable, "the feed's stops.txt has no stop with a position")
	case nearestM > transit.ReachM:
		return fault.New(fault.Unusable, "the feed lies elsewhere: its nearest stop is %.0f km from the site",
			diameterM*math.Atan(nearestM/diameterM)/1000)
	}
	return nil
}

// station returns the stop's parent, or else itself.
func (f *feed) station(s *stop) *stop {
	if parent := f.stops[s.parent]; parent != nil && s.parent != "" {
		return parent
	}
	return s
}
