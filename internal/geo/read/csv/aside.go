package csv

import (
	"math"
	"slices"
	"strings"
)

// isAside reports whether a row is one of those that people and spreadsheets put among the data.
func (r *reader) isAside(cells [][]byte) bool {
	isHeader := slices.EqualFunc(cells, r.header, func(cell []byte, name string) bool { return string(cell) == name })
	return isHeader || r.isUnits(cells) || r.isRemark(cells) || r.isTotal(cells)
}

// isUnits is true of a row right under the header with words, and no digits, where the geometry belongs.
func (r *reader) isUnits(cells [][]byte) bool {
	return r.out.Count() == 0 && !slices.ContainsFunc(r.geometry, func(column int) bool {
		text := at(cells, column)
		return isNull(text) || strings.ContainsAny(text, "0123456789") || startsGeometry(text)
	})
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
