package rulesheet

import (
	"fmt"
	"regexp"
	"slices"

	"frontage/internal/geo/read/csv"
	"frontage/internal/support/fault"
)

// column holds a member, or an attribute of some overlays, or neither.
type column struct {
	title string
	heading
	attributes []*attribute
}

// wherePrefix marks a column as an attribute, though it is named like a member.
var wherePrefix = regexp.MustCompile(`^(?i:where)[.:_ ]\s*`)

func (r *reader) columnTitled(title string) column {
	if h, ok := headings[fold(title)]; ok {
		return column{title: title, heading: h}
	}
	c := column{title: title, attributes: r.attributesNamed(title)}
	if c.attributes == nil {
		c.attributes = r.attributesNamed(wherePrefix.ReplaceAllString(title, ""))
	}
	return c
}

func (c column) isKnown() bool { return c.member != nil || c.isAttribute() }

func (c column) isAttribute() bool { return c.attributes != nil }

// readHeader settles what each column holds, and accounts for those that hold neither a member nor an attribute.
func (r *reader) readHeader() {
	for _, title := range r.sheet.Header {
		r.columns = append(r.columns, r.columnTitled(title))
	}
	r.takeUnitsRow()
	if !slices.ContainsFunc(r.columns, column.isAttribute) {
		r.findKey()
	}
	for i, c := range r.columns {
		switch meant := misspelt(c.title); {
		case c.member != nil && c.unit == nil && !c.member.needsUnit && fold(c.title) != fold(c.member.name):
			r.warn("The column %s was read as %s.", fault.Quote(c.title), c.member.name)
		case c.isKnown():
		case c.title == "" && len(r.filled(i)) == 0:
		case c.title == "":
			r.warn("Column %d has no name, so it was left out.", i+1)
		case meant != "":
			r.faults.Add("", "the column %s is not known: did you mean %s? If it holds only remarks, name it notes", fault.Quote(c.title), meant)
		case wherePrefix.MatchString(c.title):
			r.faults.Add("", "the column %s names no attribute. %s", fault.Quote(c.title), r.describeOverlays())
		default:
			r.warn("The column %s was left out: it is neither a member of a rule nor an attribute of an overlay.", fault.Quote(c.title))
		}
	}
}

// takeUnitsRow reads a row under the header that holds nothing but units.
func (r *reader) takeUnitsRow() {
	if len(r.sheet.Rows) == 0 {
		return
	}
	units := map[int]*unit{}
	for i, cell := range r.sheet.Rows[0].Cells {
		if isBlank(cell) {
			continue
		}
		if r.columns[i].member == nil || r.columns[i].member.unitNamed(cell) == nil {
			return
		}
		units[i] = r.columns[i].member.unitNamed(cell)
	}
	for i, u := range units {
		r.columns[i].unit = u
	}
	r.sheet.Rows = r.sheet.Rows[1:]
}

// findKey looks for a column of an attribute's values under another name. Without it, every rule would hold over a whole overlay.
func (r *reader) findKey() {
	for i, c := range r.columns {
		cells := r.filled(i)
		isKey := func(a *attribute) bool {
			unknown := slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return slices.ContainsFunc(a.split(cell), a.has) })
			return 2*len(unknown) < len(cells)
		}
		namesakes := r.attributesNamed(c.title)
		switch {
		case c.member == nil:
			if at := slices.IndexFunc(r.attributes, isKey); at >= 0 {
				r.faults.Add("", "the column %s holds values of the attribute %s of %s: give it that name",
					fault.Quote(c.title), fault.Quote(r.attributes[at].name()), r.attributes[at].overlay.Name)
			}
		case !slices.ContainsFunc(namesakes, isKey):
		case c.member.name == "name":
			r.columns[i] = column{title: c.title, attributes: namesakes}
			r.warn("The column %s holds values of that attribute, so it picks features. To name rules instead, call it rule.", fault.Quote(c.title))
		default:
			r.warn("The column %s was read as a rule's %s. To pick features by that attribute instead, call it %s.",
				fault.Quote(c.title), c.member.name, fault.Quote("where."+c.title))
		}
	}
}

// filled returns a column's cells that are not blank.
func (r *reader) filled(column int) (cells []string) {
	for _, row := range r.sheet.Rows {
		if !isBlank(row.Cells[column]) {
			cells = append(cells, row.Cells[column])
		}
	}
	return cells
}

// place is a cell's, for a message.
type place struct {
	row   *csv.Row
	title string
}

func (p place) String() string {
	if p.title == "" {
		return fmt.Sprintf("row %d", p.row.Line)
	}
	return fmt.Sprintf("row %d, column %s", p.row.Line, fault.Quote(p.title))
}
