package csv

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strings"
)

// isAside reports whether a row is one of those that people and spreadsheets put among the data.
func (r *reader) isAside(cells [][]byte) bool {
	isHeader := slices.EqualFunc(cells, r.header, func(cell []byte, name string) bool { return string(cell) == name })
	return isHeader || r.isUnits(cells) || r.isRemark(cells) || r.isTotal(cells)
}

// isUnits is true of a row right under the header with no geometry and no numbers, if it has words
// where the geometry or a column of numbers belongs, or nothing but units.
func (r *reader) isUnits(cells [][]byte) bool {
	if r.out.Count() > 0 {
		return false
	}
	wordsForGeometry, wordsForNumbers, onlyUnits, hasNumber := true, false, true, false
	for _, column := range r.geometry {
		text := at(cells, column)
		if startsGeometry(text) || isNumber(text) {
			return false
		}
		wordsForGeometry = wordsForGeometry && !isNull(text) && !strings.ContainsAny(text, "0123456789")
	}
	for column := range cells {
		if text := at(cells, column); !isNull(text) {
			hasNumber = hasNumber || isNumber(text)
			wordsForNumbers = wordsForNumbers || r.numeric[column]
			onlyUnits = onlyUnits && isUnit(text)
		}
	}
	return wordsForGeometry || !hasNumber && (wordsForNumbers || onlyUnits && len(bytes.Join(cells, nil)) > 0)
}

var unit = regexp.MustCompile(`^(?i:[-–—]+|\(.*\)|\[.*\]|(?:k?m|ft)[2²]?|km/h|mph|%|°|deg)$`)

func isUnit(text string) bool { return unit.MatchString(text) }

func isNumber(text string) bool {
	_, ok, doubtful := parseCoordinate(text, point|comma)
	return ok || doubtful
}

// numericColumns returns the columns that hold only numbers, in the rows that have geometry.
func (d *dialect) numericColumns(rows [][]string) map[int]bool {
	numeric := map[int]bool{}
	for _, row := range rows {
		if first := d.geometry[0]; first >= len(row) || !startsGeometry(row[first]) && !isNumber(row[first]) {
			continue
		}
		for column, cell := range row {
			if was, seen := numeric[column]; !isNull(cell) && (was || !seen) {
				numeric[column] = isNumber(cell)
			}
		}
	}
	return numeric
}

// isRemark is true of a comment, or of words alone on a row, such as a source.
func (r *reader) isRemark(cells [][]byte) bool {
	isComment := len(cells[0]) > 0 && cells[0][0] == '#' && (len(cells[0]) == 1 || cells[0][1] == ' ')
	isWithoutGeometry := len(r.in.ends) == len(r.header) && r.geometry[0] != 0
	if !isComment && (len(cells) > 1 || len(r.header) < 2 || isWithoutGeometry) {
		return false
	}
	_, isNumber, _ := parseCoordinate(at(cells, 0), point)
	return !isNumber && !startsGeometry(at(cells, 0)) && !startsGeometry(at(cells, r.geometry[0]))
}

// isTotal is true of a row of sums. Under x1 it has nothing or the sum of the column, which a street called Total has not.
func (r *reader) isTotal(cells [][]byte) bool {
	if len(cells[0]) > len("grand total:") {
		return false
	}
	if !slices.Contains([]string{"total", "totals", "grand total", "sum"}, strings.ToLower(strings.TrimSuffix(string(cells[0]), ":"))) {
		return false
	}
	text := at(cells, r.geometry[0])
	if x, ok, _ := parseCoordinate(text, r.shown); ok {
		return r.out.Count() > 1 && x != 0 && math.Abs(x-r.sumX1) <= 1e-4*math.Abs(x)
	}
	return !startsGeometry(text)
}
