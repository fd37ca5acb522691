package csv

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo"
	"frontage/internal/geo/read/collect"
	"frontage/internal/geo/read/source"
	"frontage/internal/support/fault"
)

// List describes a table that people keep by hand, in which each row matters whether or not it has a position.
type List struct {
	IsHeading func(string) bool // knows the names of its columns, other than those of geometry
	MostRows  int
}

// MaxListColumns is the widest list. A council's has a column for each constraint and each year.
const MaxListColumns = 1000

// CheckSize refuses a list's next row if it passes a limit.
func (l *List) CheckSize(row Row, rowsBefore int) error {
	if len(row.Cells) > MaxListColumns {
		return fault.New(fault.TooLarge, "row %d has more than the limit of %d columns", row.Line, MaxListColumns)
	}
	if rowsBefore > l.MostRows+2*mostTitles { // which leaves room for titles and footnotes
		return fault.New(fault.TooLarge, "the table has more than the limit of %d rows: keep those of the area that you study", l.MostRows)
	}
	return nil
}

// ReadList reads a list from text. Its attributes stay text.
func ReadList(ctx context.Context, file source.File, list *List) (*geo.Dataset, error) {
	separator, best := byte(0), 0
	for _, tried := range separators(file.Text(ctx, nil)) {
		sampled, _ := sample(file.Text(ctx, nil), tried) // a fault is found again below
		var rows []Row
		for _, cells := range sampled {
			rows = append(rows, Row{Cells: cells})
		}
		if _, known := list.FindHeader(rows); separator == 0 || known > best && tried != ' ' {
			separator = tried
			best = known
		}
	}
	text := file.Text(ctx, nil)
	separators(text)
	in := newScanner(text, separator)
	var rows []Row
	for {
		cells, err := in.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		row := Row{Line: in.line}
		for _, cell := range cells {
			row.Cells = append(row.Cells, string(cell))
		}
		if err := list.CheckSize(row, len(rows)); err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	dataset, err := list.Dataset(ctx, rows)
	if err == nil && text.Guessed() {
		dataset.Notes = append(dataset.Notes, source.GuessedNote)
	}
	return dataset, err
}

// FindHeader returns the first of the top rows that has the most known headings, and how many that is.
func (l *List) FindHeader(rows []Row) (header, known int) {
	for i, row := range rows[:min(len(rows), mostTitles+1)] {
		count := 2 * len(findAxes(row.Cells))
		for _, cell := range row.Cells {
			if l.IsHeading(cell) || isGeometryName(cell) {
				count++
			}
		}
		if count > known {
			header = i
			known = count
		}
	}
	return header, known
}

// Dataset makes a feature of each row under the header. A row has at least one cell, and its last is not empty.
func (l *List) Dataset(ctx context.Context, rows []Row) (*geo.Dataset, error) {
	header, known := l.FindHeader(rows)
	if len(rows) == 0 {
		return nil, fault.New(fault.Unusable, "the table is empty")
	}
	if known == 0 {
		return nil, fault.New(fault.Unusable, "the table has no header that is known: it needs columns such as ref, name, dwellings, "+
			"easting and northing. Its first row is %s", fault.Quote(strings.Join(rows[0].Cells, ", ")))
	}
	r := &listReader{out: collect.New(collect.Keeping(ctx)), header: rows[header].Cells, axes: findAxes(rows[header].Cells)}
	if header > 0 {
		r.out.Note("Rows above the table's header were left out: %d.", header)
	}
	rows = rows[header+1:]
	r.survey(rows)
	var asides []int
	for _, row := range rows {
		if r.isAside(row.Cells) {
			asides = append(asides, row.Line)
		} else if err := r.add(row); err != nil {
			return nil, err
		}
	}
	if len(asides) > 0 {
		r.out.Note("Rows that hold remarks, units, totals or the header again were left out: %d, the first on line %d.", len(asides), asides[0])
	}
	return r.out.Dataset()
}

type listReader struct {
	out    *collect.Collector
	header []string
	axes   [][2]int // the columns of x and y, of which there may be two pairs
	shapes []int    // the columns of WKT or WKB
	shown  marks
	fields map[int]int // by column
}

var listAxes = slices.Concat(axisNames, [][2]string{
	{"geox", "geoy"}, {"eastings", "northings"}, {"xcoord", "ycoord"}, {"xcoordinate", "ycoordinate"}, {"pointx", "pointy"},
	{"centroidx", "centroidy"}, {"xref", "yref"}, {"gridx", "gridy"}, {"oseasting", "osnorthing"}, {"xeasting", "ynorthing"},
	{"gridrefeasting", "gridrefnorthing"}, {"siteeasting", "sitenorthing"},
})

func findAxes(header []string) (pairs [][2]int) {
	names := make([]string, len(header))
	for i, name := range header {
		names[i] = bare(name)
	}
	for _, axes := range listAxes {
		if x, y := slices.Index(names, axes[0]), slices.Index(names, axes[1]); x >= 0 && y >= 0 {
			pairs = append(pairs, [2]int{x, y})
		}
	}
	return pairs
}

func cellAt(cells []string, column int) string {
	if column >= len(cells) {
		return ""
	}
	return cells[column]
}

// survey finds the columns of shapes and the coordinates' decimal mark, and makes a field of every other column.
func (r *listReader) survey(rows []Row) {
	r.fields = map[int]int{}
	for column, name := range r.header {
		isShape := func(row Row) bool { return startsShape(cellAt(row.Cells, column)) }
		switch {
		case slices.ContainsFunc(r.axes, func(pair [2]int) bool { return slices.Contains(pair[:], column) }):
			for _, row := range rows {
				r.shown |= shownMark(cellAt(row.Cells, column))
			}
		case isGeometryName(name) || slices.ContainsFunc(rows, isShape):
			r.shapes = append(r.shapes, column)
		case name != "":
			r.fields[column] = r.out.Attributes.NewField(name)
		}
	}
}

var bracketedNumber = regexp.MustCompile(`\(\s*[-+.\d]`)

// startsShape is not misled by a name such as "Point (north)".
func startsShape(text string) bool {
	return startsGeometry(text) && (hexDigits(text) != "" || bracketedNumber.MatchString(text))
}

var (
	totalLabel = regexp.MustCompile(`^(?i:(grand |sub-? ?)?totals?|sum):?$`)
	// A lone cell is a remark if it has several words or starts like one. Otherwise it may be a reference.
	remark = regexp.MustCompile(`^[#*\x60]|\S+\s+\S+\s+\S|:`)
)

func (r *listReader) isAside(cells []string) bool {
	if slices.Equal(cells, r.header) {
		return true
	}
	hasShape := slices.ContainsFunc(r.shapes, func(column int) bool { return startsGeometry(cellAt(cells, column)) })
	filled := slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return cell == "" })
	isLone := len(filled) == 1 && len(r.header) > 2
	isUnits := r.out.Count() == 0 && !slices.ContainsFunc(filled, func(cell string) bool { return !isUnit(cell) && cell != "ha" })
	return !hasShape && (totalLabel.MatchString(filled[0]) || isLone && remark.MatchString(filled[0]) || isUnits)
}

func (r *listReader) add(row Row) error {
	feature, err := r.position(row)
	if err == nil && len(row.Cells) > len(r.header) {
		err = fault.New(fault.Unusable, "line %d has more cells than the header, so its columns may have slipped", row.Line)
	}
	if err != nil && !r.out.Forgives(err) {
		return err
	}
	for column, cell := range row.Cells {
		if field, ok := r.fields[column]; ok && cell != "" {
			r.out.Attributes.Set(field, r.out.Attributes.Text([]byte(cell)))
		}
	}
	return r.out.Add(feature)
}

// position prefers an outline to a point, as a table of shapes often has their centres too.
func (r *listReader) position(row Row) (found geo.Feature, failure error) {
	for _, column := range r.shapes {
		text := cellAt(row.Cells, column)
		if isNull(text) {
			continue
		}
		feature, srid, err := parseGeometry(r.out, text)
		if err == nil && srid > 0 {
			err = r.out.StateCRS(fmt.Sprintf("EPSG:%d", srid))
		}
		switch {
		case fault.Is(err, fault.TooLarge):
			return geo.Feature{}, err
		case err != nil:
			failure = fault.New(fault.Unreadable, "line %d, column %d: %v", row.Line, column+1, err)
		case len(found.Polygons) == 0 && len(geo.Kinds(feature)) > 0:
			found = feature
		}
	}
	if len(geo.Kinds(found)) > 0 {
		return found, failure
	}
	for _, pair := range r.axes {
		if isNull(cellAt(row.Cells, pair[0])) && isNull(cellAt(row.Cells, pair[1])) {
			continue
		}
		x, xErr := r.coordinate(row, pair[0])
		y, yErr := r.coordinate(row, pair[1])
		if xErr == nil && yErr == nil {
			return geo.Feature{Points: []plane.Point{{X: x, Y: y}}}, failure
		}
		failure = cmp.Or(xErr, yErr)
	}
	return geo.Feature{}, failure
}

// coordinate takes a doubtful comma to set apart thousands, as no position is given to three decimals of a degree.
func (r *listReader) coordinate(row Row, column int) (float64, error) {
	text := cellAt(row.Cells, column)
	number, ok, doubtful := parseCoordinate(text, r.shown)
	if !ok && !doubtful {
		return 0, fault.New(fault.Unusable, "line %d has %s under %s, which is not a number",
			row.Line, fault.Quote(text), fault.Quote(r.header[column]))
	}
	return number, nil
}
