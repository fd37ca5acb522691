package network

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"frontage/internal/support/table"
)

const (
	footM = 0.3048
	laneM = 3.5
	// Values outside these are slips, or codes for "unknown".
	minWidthM, maxWidthM = 0.5, 98
	maxLanes             = 12
	// wideM is more than most of a town's streets can be.
	wideM = 20
)

// widthM is a way's width, or else that of its lanes, or else 0.
func (r *tagReader) widthM(w *way) float64 {
	for _, field := range [3]struct {
		tag   tag
		unitM float64
	}{{tagWidthM, 1}, {tagWidthFt, footM}, {tagWidth, 1}} {
		widthM, bare := parseWidth(w.first(field.tag))
		if bare && field.tag == tagWidth && r.doubtWidth && !r.isOSM {
			continue
		}
		if bare {
			widthM *= field.unitM
		}
		if widthM >= minWidthM && widthM <= maxWidthM {
			return widthM
		}
	}
	if len(w[tagLanes]) > 0 {
		if lanes, err := strconv.ParseFloat(w.first(tagLanes), 64); err == nil && lanes >= 1 && lanes <= maxLanes {
			return lanes * laneM
		}
	}
	return 0
}

const numberPattern = `(\d+(?:[.,]\d+)?)`

// widthPattern matches a number, or a range or list of them, then a unit, then inches.
var widthPattern = regexp.MustCompile(`^(?:[~≈]|ca?\.?|approx\.?)?\s*` + numberPattern +
	`(?:\s*(?:m|ft|')?\s*(?:-|–|;|to)\s*` + numberPattern +
	`)*\s*(m|met(?:er|re)s?|cm|ft\.?|f[eo]{2}t|'|’|′)?\s*(?:` + numberPattern + `\s*(?:"|″|''|in))?$`)

// parseWidth gives metres, or a bare number as it is, or 0. Of a range or list it takes the middle.
func parseWidth(text string) (width float64, bare bool) {
	if text == "" {
		return 0, false
	}
	if width, err := strconv.ParseFloat(text, 64); err == nil {
		return width, true
	}
	match := widthPattern.FindStringSubmatch(strings.Trim(strings.ToLower(text), "[] "))
	if match == nil {
		return 0, false
	}
	number := func(text string) float64 {
		value, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		return value
	}
	width = number(match[1])
	if match[2] != "" {
		width = (width + number(match[2])) / 2
	}
	switch unit := match[3]; {
	case unit == "" && match[4] != "":
		return 0, false
	case unit == "" || unit[0] == 'm':
		return width, unit == ""
	case unit == "cm":
		return width / 100, false
	}
	return (width + number(match[4])/12) * footM, false
}

// widthsAreImplausible is true if over a third of the lines have a bare width over wideM, as they do in feet.
func (r *tagReader) widthsAreImplausible() bool {
	if !slices.Contains(r.tags, tagWidth) {
		return false
	}
	field, wide := slices.Index(r.tags, tagWidth), 0
	for row := range r.attributes.Rows {
		if width, bare := parseWidth(table.AsText(r.attributes.Value(row, field))); bare && width > wideM {
			wide++
		}
	}
	return 3*wide > len(r.attributes.Rows)
}

func (g *graph) warnOfWidths(tags *tagReader) {
	switch {
	case !tags.doubtWidth:
	case tags.isOSM:
		g.warn("The field width makes over a third of the streets more than %d m wide, and derived blocks are set back to match. "+
			"If it is in feet, rename it width_ft.", wideM)
	default:
		g.warn("The field width was not used: as metres, it would make over a third of the streets more than %d m wide. "+
			"To set derived blocks back by it, rename it width_m or width_ft.", wideM)
	}
}
