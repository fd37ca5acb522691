package csv

import (
	"context"
	"io"
	"regexp"
	"slices"
	"strings"

	"frontage/internal/geo"
	"frontage/internal/geo/read/collect"
	"frontage/internal/geo/read/source"
	"frontage/internal/support/fault"
)

// dialect is how a table is written, as judged from its first rows.
type dialect struct {
	separator byte
	header    []string     // empty if there is none
	skip      int          // rows before the data: titles and the header
	geometry  []int        // the column of WKT or WKB, or the columns x1, y1, x2 and y2, or x and y
	fits      bool         // whether the geometry is of the kind wanted
	shown     marks        // the decimal marks seen
	numeric   map[int]bool // by column
}

// ErrNotTable is the fault of text that is not a table at all.
var ErrNotTable = fault.New(fault.Unreadable, "the file is not a table")

// detect tries each separator, and keeps the one that finds geometry under the widest header.
func detect(ctx context.Context, file source.File, want geo.Kind) (*dialect, error) {
	var best *dialect
	var columns []string
	var failure error
	for _, separator := range separators(file.Text(ctx, nil)) {
		if separator == ' ' && best != nil {
			break
		}
		rows, err := sample(file.Text(ctx, nil), separator)
		if failure == nil {
			failure = err
		}
		if d := findDialect(rows, want); d != nil && (best == nil || len(d.header) > len(best.header)) {
			best, d.separator = d, separator
			d.shown, d.numeric = d.shownMarks(rows[d.skip:]), d.numericColumns(rows[d.skip:])
		}
		if len(rows) > 1 && separator != ' ' && len(rows[0]) == len(rows[1]) && len(rows[0]) > max(1, len(columns)) {
			columns = rows[0]
		}
	}
	switch {
	case best != nil:
		return best, nil
	case columns != nil:
		needed := "x1, y1, x2 and y2"
		if want == geo.Points {
			needed = "x and y, or lon and lat"
		}
		return nil, fault.New(fault.Unusable, "the CSV has no geometry: it needs a column of WKT, or the columns %s. Its columns are %s",
			needed, fault.Quote(strings.Join(columns, ", ")))
	case failure != nil:
		return nil, failure
	default:
		return nil, ErrNotTable
	}
}

var separatorLine = regexp.MustCompile(`^"?(?i:sep)=([^\r\n"])"?[,;\t]*[\r\n]`)

// separators returns those to try: the one that a first line such as "sep=;" names, or else all the usual ones.
// It passes that line.
func separators(text *source.Text) []byte {
	head, _ := text.Peek(256)
	if match := separatorLine.FindSubmatch(head); match != nil {
		named := match[1][0]
		_, _ = text.Discard(len(match[0]) - 1)
		return []byte{named}
	}
	return []byte(",;\t| ")
}

func sample(text *source.Text, separator byte) (rows [][]string, err error) {
	const maxRows, enoughBytes = 200, 1 << 20
	separators(text)
	s := newScanner(io.LimitReader(text, 2*collect.MaxValueBytes), separator)
	for size := 0; len(rows) < maxRows && size < enoughBytes; size += len(s.text) + len(s.ends) {
		cells, err := s.next()
		if err == io.EOF { //nolint:errorlint // the scanner does not wrap it
			break
		} else if err != nil {
			return rows, err
		}
		row := make([]string, len(cells))
		for i, cell := range cells {
			row[i] = string(cell)
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func findDialect(rows [][]string, want geo.Kind) *dialect {
	byContent := findGeometry(rows, want)
	if byContent != nil && byContent.fits {
		return byContent
	}
	for i, row := range rows {
		if columns := findEnds(row, want); columns != nil {
			return &dialect{header: row, skip: i + 1, geometry: columns}
		}
	}
	if byContent != nil {
		return byContent
	}
	// With no geometry that can be read, a column's name still tells which cell to complain of.
	for i, row := range rows {
		if column := slices.IndexFunc(row, isGeometryName); column >= 0 && (i == 0 || len(row) > 1) {
			return &dialect{header: row, skip: i + 1, geometry: []int{column}}
		}
	}
	return nil
}

// findGeometry looks for cells of WKT or WKB. Among several such columns it prefers one of the kind wanted, then one with a usual name.
func findGeometry(rows [][]string, want geo.Kind) (best *dialect) {
	bestScore, seen := -1, map[int]bool{}
	scratch := collect.New(context.Background())
	for i, row := range rows {
		for column, cell := range row {
			if seen[column] || !startsGeometry(cell) {
				continue
			}
			feature, _, err := parseGeometry(scratch, cell)
			if err != nil || geo.Kinds(feature) == nil {
				continue
			}
			seen[column] = true
			d := &dialect{geometry: []int{column}, fits: slices.Contains(geo.Kinds(feature), want)}
			score := 0
			if d.findHeader(rows[:i]) {
				score++
			}
			if d.fits {
				score += 2
			}
			if score > bestScore {
				best, bestScore = d, score
			}
		}
	}
	return best
}

// findHeader looks above the geometry for a usual name, and reports whether it found one. Failing that, the header is
// the last row with other text in that column before any geometry.
func (d *dialect) findHeader(above [][]string) (isNamed bool) {
	column := d.geometry[0]
	for i, row := range above {
		if column >= len(row) || isNull(row[column]) || d.header != nil && isUnit(row[column]) {
			continue
		}
		if startsGeometry(row[column]) {
			break
		}
		if !isNamed || isGeometryName(row[column]) && len(row) > len(d.header) {
			d.header, d.skip, isNamed = row, i+1, isGeometryName(row[column])
		}
	}
	return isNamed
}

func (d *dialect) shownMarks(rows [][]string) marks {
	var inCoordinates, elsewhere marks
	for _, row := range rows {
		for column, cell := range row {
			if slices.Contains(d.geometry, column) {
				inCoordinates |= shownMark(cell)
			} else {
				elsewhere |= shownMark(cell)
			}
		}
	}
	switch {
	case inCoordinates != 0:
		return inCoordinates
	case d.separator == ',': // here "1,2" is more likely a list
		return elsewhere &^ comma
	default:
		return elsewhere
	}
}

var decoration = regexp.MustCompile(`\(.*\)$|\[.*\]$|[^\pL\d]`)

// bare reduces a column's name to its letters and digits, without a unit: "Start X (m)" becomes "startx".
func bare(name string) string {
	const longest = 40
	return decoration.ReplaceAllString(strings.ToLower(name[:min(len(name), longest)]), "")
}

var geometryNames = []string{
	"wkt", "wkb", "ewkt", "ewkb", "geometry", "geom", "thegeom", "shape", "wktgeom", "geomwkt", "geometrywkt", "wkbgeometry", "stastext",
}

func isGeometryName(name string) bool { return slices.Contains(geometryNames, bare(name)) }

var (
	axisNames = [][2]string{
		{"x", "y"}, {"lon", "lat"}, {"lng", "lat"}, {"long", "lat"}, {"longitude", "latitude"}, {"easting", "northing"}, {"east", "north"},
	}
	pointNames = [][]string{{""}, {"stop"}, {"point"}, {"coord"}, {"coordinate"}}
	endNames   = [][]string{
		{"1", "2"}, {"0", "1"}, {"start", "end"}, {"from", "to"}, {"begin", "end"}, {"a", "b"}, {"u", "v"},
		{"origin", "destination"}, {"origin", "dest"}, {"orig", "dest"}, {"source", "target"},
	}
)

// findEnds returns the columns of x1, y1, x2 and y2 under any of their spellings, or else of x and y if points are wanted, or nil.
func findEnds(header []string, want geo.Kind) []int {
	position := map[string]int{}
	for i, name := range slices.Backward(header) {
		if name != "" && name[0] > '9' || strings.HasPrefix(name, "#") { // numbers, most of a table, are not names
			position[bare(name)] = i + 1
		}
	}
	spellings := endNames
	if want == geo.Points {
		spellings = slices.Concat(endNames, pointNames)
	}
	for _, ends := range spellings {
		for _, axes := range axisNames {
			var columns []int
			for _, end := range ends {
				for _, axis := range axes {
					columns = append(columns, max(position[axis+end], position[end+axis])-1)
				}
			}
			if !slices.Contains(columns, -1) {
				return columns
			}
		}
	}
	return nil
}
