package ogc

import (
	"errors"
	"math"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"frontage/internal/api/reply"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/support/fault"
)

// The size of a page of features. The API document says the same.
const (
	defaultLimit = 1000
	maxLimit     = 10_000
)

// jsonQuery is reply.Query that also takes f=json, which many clients add to every request.
func jsonQuery(r *http.Request, known ...string) (url.Values, error) {
	query, err := reply.Query(r, append([]string{"f"}, known...))
	if format := query.Get("f"); query.Has("f") && format != "json" && format != "geojson" {
		return nil, reply.BadParameter("f", "must be json, not %s", fault.Quote(format))
	}
	return query, err
}

func wholeNumber(name, text string, least, most int) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < least || n > most {
		return 0, reply.BadParameter(name, "must be a whole number from %d to %d, not %s", least, most, fault.Quote(text))
	}
	return n, nil
}

// pageSize takes a limit above the maximum as the maximum, as the standard asks.
func pageSize(query url.Values) (int, error) {
	if !query.Has("limit") {
		return defaultLimit, nil
	}
	text := query.Get("limit")
	if n, err := strconv.Atoi(text); n > maxLimit && (err == nil || errors.Is(err, strconv.ErrRange)) {
		return maxLimit, nil
	}
	return wholeNumber("limit", text, 1, maxLimit)
}

// parseBBox reads west,south,east,north, or six numbers with heights, which flat features all meet.
func parseBBox(text string) (plane.Box, error) {
	bad := func(why string) (plane.Box, error) {
		return plane.Box{}, reply.BadParameter("bbox", "%s %s: give west,south,east,north in degrees", fault.Quote(text), why)
	}
	parts := strings.SplitN(text, ",", 7)
	if len(parts) != 4 && len(parts) != 6 {
		return bad("is not 4 or 6 numbers")
	}
	numbers := make([]float64, len(parts))
	for i, part := range parts {
		var ok bool
		if numbers[i], ok = finite(strings.TrimSpace(part)); !ok {
			return bad("has something that is not a number")
		}
	}
	low, high := numbers[:len(parts)/2], numbers[len(parts)/2:]
	switch {
	case max(math.Abs(low[0]), math.Abs(high[0])) > 180:
		return bad("has a longitude beyond 180")
	case max(math.Abs(low[1]), math.Abs(high[1])) > 90:
		return bad("has a latitude beyond 90")
	case low[1] > high[1]:
		return bad("has its south above its north")
	case len(low) == 3 && low[2] > high[2]:
		return bad("has its bottom above its top")
	}
	return plane.Box{Min: plane.Point{X: low[0], Y: low[1]}, Max: plane.Point{X: high[0], Y: high[1]}}, nil
}

func finite(text string) (float64, bool) {
	number, err := strconv.ParseFloat(text, 64)
	return number, err == nil && !math.IsNaN(number) && !math.IsInf(number, 0)
}

// checkDatetime only checks: features have no time, and the standard has those match any.
func checkDatetime(text string) error {
	var times []time.Time
	ends := strings.SplitN(text, "/", 2)
	open := 0
	for _, end := range ends {
		if end == "" || end == ".." {
			open++
		} else if at, ok := parseTime(end); ok {
			times = append(times, at)
		}
	}
	if len(times) == 0 || len(times)+open < len(ends) || len(times) == 2 && times[0].After(times[1]) {
		return reply.BadParameter("datetime", "must be a time such as 2026-01-31T12:00:00Z, or start/end with .. for an open end, not %s",
			fault.Quote(text))
	}
	return nil
}

func parseTime(text string) (time.Time, bool) {
	// The plus of an offset arrives as a space unless it was escaped.
	text = strings.ToUpper(strings.ReplaceAll(text, " ", "+"))
	for _, format := range []string{time.RFC3339, time.DateOnly} {
		if at, err := time.Parse(format, text); err == nil {
			return at, true
		}
	}
	return time.Time{}, false
}
