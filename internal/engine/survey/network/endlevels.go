package network

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"frontage/internal/support/table"
)

// endLevelTag knows the names of levels at line ends: a word for the end and a word for the level, in either order.
func endLevelTag(name string) tag {
	name = strings.NewReplacer("_", "", " ", "", "-", "").Replace(strings.ToLower(name))
	for _, level := range []string{
		"z", "zlev", "zlevel", "zlvl", "elev", "elevation", "level", "lev", "lvl", "lvlco", "levelcode", "nodelevel", "layer",
		"gradeseparation", "gradesep", "gradese", "grade",
	} {
		for _, end := range []string{strings.TrimSuffix(name, level), strings.TrimPrefix(name, level)} {
			switch {
			case end == name:
			case slices.Contains([]string{"f", "fr", "frm", "from", "start", "begin", "ref"}, end):
				return tagFromLevel
			case slices.Contains([]string{"t", "to", "end", "nref"}, end):
				return tagToLevel
			}
		}
	}
	return tagIgnored
}

// findEndLevels looks for a pair of such fields. The ground is the value that most ends have, since
// files number it 0, 1, 13 or M. If none has most, or any has a fraction, the fields hold heights.
func (r *tagReader) findEndLevels() {
	from, to := -1, -1
	for i, field := range slices.Backward(r.attributes.Fields) {
		if t := endLevelTag(field.Name); t == tagFromLevel {
			from = i
		} else if t == tagToLevel {
			to = i
		}
	}
	if from < 0 || to < 0 {
		return
	}
	counts := map[float64]int{}
	for row := range r.attributes.Rows {
		for _, field := range [2]int{from, to} {
			z, _ := endLevel(table.AsText(r.attributes.Value(row, field)))
			if z != math.Round(z) {
				return
			}
			counts[z]++
		}
	}
	for z, count := range counts {
		if len(counts) > 1 && (count > len(r.attributes.Rows) || z == 0 && count == len(r.attributes.Rows)) {
			r.hasEnds, r.groundZ, r.tags[from], r.tags[to] = true, z, tagFromLevel, tagToLevel
		}
	}
}

func endLevel(text string) (z float64, ok bool) {
	if len(text) == 1 && text[0] >= 'A' && text[0] <= 'Z' {
		return float64(text[0]-'A') + 1, true
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !(math.Abs(value) < 1e6) {
		return 0, false
	}
	return value, true
}

// levels returns a way's level and those of its ends. A ramp is on the level that it leaves the ground for.
func (r *tagReader) levels(w *way) (level int8, ends [2]int8) {
	if !r.hasEnds {
		return w.level(), ends
	}
	for i, t := range [2]tag{tagFromLevel, tagToLevel} {
		if z, ok := endLevel(w.first(t)); ok {
			ends[i] = int8(min(max(z-r.groundZ, -maxLayer), maxLayer))
		}
	}
	if level = w.level(); level != 0 {
		return level, ends
	}
	if levelGap(ends[0], 0) > levelGap(ends[1], 0) {
		return ends[0], ends
	}
	return ends[1], ends
}
