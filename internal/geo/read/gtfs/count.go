package gtfs

import (
	"cmp"
	"maps"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/measure/transit"
)

// boarding is a route in one direction, at a stop or a station.
type boarding struct {
	route     *route
	stop      *stop
	direction uint8
}

// count lists the departures of a day. A trip's last stop is no departure.
func (f *feed) count(date day) (*Timetable, error) {
	atStop, atStation := map[boarding]int{}, map[boarding]int{}
	for _, t := range f.near {
		if err := f.ctx.Err(); err != nil {
			return nil, err
		}
		direction := t.chooseDirection()
		var previous *stop
		for _, c := range t.calls {
			if !c.stop.isNear || !c.canBoard || c.sequence == t.last.sequence {
				continue
			}
			if c.time == noTime {
				f.untimed++
			} else if n := f.departures(t, c, date); n > 0 {
				atStop[boarding{t.route, c.stop, direction}] += n
				if station := f.station(c.stop); station != previous {
					atStation[boarding{t.route, station, direction}] += n
					previous = station
				}
			}
		}
	}
	timetable, positions := &Timetable{Service: transit.Service{Date: date.String()}}, map[*stop]int32{}
	service := &timetable.Service
	var current *route
	for _, b := range slices.SortedFunc(maps.Keys(atStop), func(a, b boarding) int {
		return cmp.Or(cmp.Compare(a.route.id, b.route.id), cmp.Compare(a.stop.id, b.stop.id), cmp.Compare(a.direction, b.direction))
	}) {
		timetable.Departures = append(timetable.Departures, Departures{b.stop.id, b.route.id, b.route.mode, b.direction, atStop[b]})
		if _, ok := positions[b.stop]; !ok {
			positions[b.stop] = int32(len(service.Stops))
			service.Stops = append(service.Stops, transit.Stop{Name: b.stop.name, At: b.stop.at})
		}
		if b.route != current {
			current = b.route
			service.Routes = append(service.Routes, transit.Route{Name: b.route.name, Mode: b.route.mode})
		}
		// Trains that leave from several platforms of a station are one service to those who wait there.
		perHour := float64(atStation[boarding{b.route, f.station(b.stop), b.direction}]) / (f.To - f.From).Hours()
		calls := &service.Routes[len(service.Routes)-1].Calls
		*calls = append(*calls, transit.Call{Stop: positions[b.stop], Direction: b.direction, PerHour: perHour})
	}
	return timetable, nil
}

// departures counts how often a call falls in the period. Times past 24:00 belong to an earlier day's service.
func (f *feed) departures(t *trip, c call, date day) (count int) {
	const longestTripDays = 3
	for back := int32(-1); back <= longestTripDays; back++ {
		from, to := int32(f.From.Seconds())+back*daySeconds, int32(f.To.Seconds())+back*daySeconds
		n := 0
		if len(t.periods) == 0 && from <= c.time && c.time < to {
			n = 1
		}
		for _, p := range t.periods {
			sinceStart := c.time - max(t.first.time, 0)
			n += p.runsIn(from-sinceStart, to-sinceStart)
		}
		if n > 0 && t.service.runs(date-day(back)) {
			count += n
		}
	}
	return count
}

// chooseDirection tells a trip that states none by whether it heads the same way as its route's first.
func (t *trip) chooseDirection() uint8 {
	if t.direction >= 0 {
		return uint8(t.direction)
	}
	heading := plane.Point{X: t.last.stop.at.X - t.first.stop.at.X, Y: t.last.stop.at.Y - t.first.stop.at.Y}
	t.route.heading = cmp.Or(t.route.heading, heading)
	if heading.X*t.route.heading.X+heading.Y*t.route.heading.Y < 0 {
		return 1
	}
	return 0
}
