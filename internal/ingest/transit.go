package ingest

import (
	"context"
	"regexp"
	"strconv"
	"time"

	"frontage/internal/engine/measure/transit"
	"frontage/internal/geo"
	"frontage/internal/geo/read/gtfs"
	"frontage/internal/sample"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
)

var periodPattern = regexp.MustCompile(`^([01]?\d|2[0-4]):([0-5]\d) *[-–] *([0-3]?\d|4[0-7]):([0-5]\d)$`)

func (r *request) parseTimetable(v *values) {
	r.timetable.Date = v.text(transitDate)
	if v.text(transitPeriod) == "" {
		return
	}
	if parts := periodPattern.FindStringSubmatch(v.text(transitPeriod)); parts != nil {
		r.timetable.From, r.timetable.To = timeOfDay(parts[1], parts[2]), timeOfDay(parts[3], parts[4])
	}
	if length := r.timetable.To - r.timetable.From; length <= 0 || length > 24*time.Hour {
		v.faults.Add(pointer(transitPeriod), "must be a start and a later end, such as 08:15-09:15, not %s", fault.Quote(v.text(transitPeriod)))
	}
}

func timeOfDay(hours, minutes string) time.Duration {
	h, _ := strconv.Atoi(hours) // the pattern has let only digits through
	m, _ := strconv.Atoi(minutes)
	return time.Duration(60*h+m) * time.Minute
}

// readTransit returns nil if the upload has no feed.
func (r *request) readTransit(ctx context.Context, g ground) (*transit.Service, error) {
	if r.sample && r.withCity {
		return sample.Transit(), nil
	}
	if !r.has(transitLayer) {
		return nil, nil
	}
	r.timetable.Frame, r.timetable.Box = g.frame, g.box
	timetable, err := gtfs.Read(ctx, r.files[transitLayer].data, r.timetable)
	if err != nil {
		return nil, under(transitLayer, err)
	}
	r.warnings = append(r.warnings, timetable.Notes...)
	return &timetable.Service, nil
}

func measureTransit(ctx context.Context, pool *parallel.Pool, place *geo.Place) (err error) {
	if place.Transit != nil {
		place.Site.TransitIndex, err = transit.Indexes(ctx, pool, place.Site, place.Transit)
	}
	return err
}
