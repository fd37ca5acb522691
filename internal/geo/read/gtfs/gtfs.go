// Package gtfs counts the departures near a site in a GTFS timetable.
package gtfs

import (
	"bytes"
	"cmp"
	"context"
	"time"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/measure/transit"
	"frontage/internal/geo/crs"
	"frontage/internal/geo/read/source"
	"frontage/internal/support/fault"
)

// Options say where and when.
type Options struct {
	Frame crs.Frame
	Box   plane.Box // on the frame's plane: stops within a walk of it are kept
	// Date is as 2024-03-05 or 20240305. If it is empty, the busiest ordinary weekday is taken.
	Date string
	// From and To are times of day, and To is not included. If both are 0, they are 08:15 and 09:15.
	From, To time.Duration
}

// Timetable is what leaves the stops near a site, in one period of one day.
type Timetable struct {
	Service    transit.Service
	Departures []Departures
	Notes      []string // what was assumed or left out, a sentence each
}

// Departures counts a route's vehicles that can be boarded at one stop, in one direction.
type Departures struct {
	StopID, RouteID string
	Mode            transit.Mode
	Direction       uint8
	Count           int
}

// feed is one reading of a zip.
type feed struct {
	Options
	ctx      context.Context
	files    map[string]source.Entry
	stops    map[string]*stop
	routes   map[string]*route
	services map[string]*service
	trips    map[string]*trip
	near     []*trip // those that call near the site
	held     int     // calls and runs
	unknown  int     // stop times that name nothing
	untimed  int     // calls near the site whose time cannot be told
	guessed  bool    // whether some text was not UTF-8
}

// Read reads a zipped feed as a stream.
func Read(ctx context.Context, data []byte, opts Options) (*Timetable, error) {
	if !bytes.HasPrefix(data, []byte("PK")) {
		return nil, fault.New(fault.Unreadable,
			"the file is not a zip: send the GTFS feed as its agency publishes it, with stops.txt, trips.txt and stop_times.txt inside")
	}
	files, err := findFiles(ctx, data, true)
	if err != nil {
		return nil, err
	}
	return read(ctx, files, opts)
}

func read(ctx context.Context, files map[string]source.Entry, opts Options) (*Timetable, error) {
	if opts.From == 0 && opts.To == 0 {
		opts.From, opts.To = 8*time.Hour+15*time.Minute, 9*time.Hour+15*time.Minute
	}
	if opts.From < 0 || opts.To <= opts.From || opts.To > opts.From+24*time.Hour {
		return nil, fault.New(fault.Unusable, "the period of the timetable must end after it starts, and within a day")
	}
	if _, ok := parseDay(opts.Date); !ok && opts.Date != "" {
		return nil, fault.New(fault.Unusable, "transit_date must be a date such as 2024-03-05, not %s", fault.Quote(opts.Date))
	}
	f := &feed{
		Options: opts, ctx: ctx, files: files,
		stops: map[string]*stop{}, routes: map[string]*route{}, services: map[string]*service{}, trips: map[string]*trip{},
	}
	for _, step := range []func() error{
		f.readStops, f.readRoutes, f.readCalendar, f.readExceptions, f.readTrips, f.readCalls, f.readFrequencies,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	date, err := f.chooseDay()
	if err != nil {
		return nil, err
	}
	t, err := f.count(date)
	if err != nil {
		return nil, err
	}
	t.Notes = f.notes(date, len(t.Departures) > 0)
	return t, nil
}

func (f *feed) notes(date day, served bool) (notes []string) {
	clock := func(d time.Duration) string { return time.Time{}.Add(d).Format("15:04") }
	when := "from " + clock(f.From) + " to " + clock(f.To) + " on " + date.weekday().String() + " " + date.String()
	if f.Date == "" {
		notes = append(notes, "Departures were counted "+when+", the feed's busiest ordinary weekday. transit_date picks another.")
	}
	if !served {
		notes = append(notes, "Nothing leaves a stop near the site "+when+".")
	}
	if f.unknown > 0 {
		notes = append(notes, "Left out of the feed: "+fault.Count(f.unknown, "stop time")+" whose trip, route or stop it does not define.")
	}
	if f.untimed > 0 {
		notes = append(notes, "Left out of the feed: "+fault.Count(f.untimed, "stop time")+" with no time, and no timed stop on each side.")
	}
	if f.guessed {
		notes = append(notes, "The feed's text is not UTF-8, and its names were read as Windows-1252.")
	}
	return notes
}

type route struct {
	id, name string
	mode     transit.Mode
	isLocal  bool        // false for flights and taxis
	heading  plane.Point // of its first trip that states no direction
}

func (f *feed) readRoutes() error {
	return f.each("routes.txt", maxRecords, []string{"route_id", "route_type"},
		[]string{"route_short_name", "route_long_name"}, func(row []string) error {
			kind, ok := parseWhole(row[1])
			if !ok {
				return badValue("route_type", row[1], "a number, such as 3 for a bus")
			}
			r := &route{id: keep(row[0]), name: keep(cmp.Or(row[2], row[3], row[0]))}
			r.mode, r.isLocal = modeOf(kind)
			f.routes[r.id] = r
			return nil
		})
}

// modeOf reads a basic route type, or an extended one, whose hundreds give its family.
func modeOf(kind int) (mode transit.Mode, isLocal bool) {
	switch family := kind / 100; {
	case kind == 0, kind == 5, family == 9:
		return transit.Tram, true
	case kind == 1, kind == 12, 4 <= family && family <= 6:
		return transit.Metro, true
	case kind == 2, family == 1, family == 3:
		return transit.Rail, true
	case kind == 4, family == 10, family == 12:
		return transit.Ferry, true
	case kind == 6, kind == 7, family == 13, family == 14:
		return transit.Cable, true
	default:
		return transit.Bus, family != 11 && (family != 15 || kind == 1501) // 1501 is a shared taxi on a route
	}
}
