package register

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"frontage/internal/support/fault"
	"frontage/internal/support/table"
)

const noField = -1

// columns is the fields that could hold each column, the likeliest first.
type columns struct {
	attributes *table.Table
	fields     map[string][]int
	area       areaUnit
}

func (c *columns) field(column string) int {
	if fields := c.fields[column]; len(fields) > 0 {
		return fields[0]
	}
	return noField
}

func (c *columns) has(column string) bool {
	return c.field(column) != noField || column == dwellings && (c.has(leastDwellings) || c.has(mostDwellings))
}

func (c *columns) nameOf(field int) string { return c.attributes.Fields[field].Name }

// blanks are how people and tools say that a cell has nothing.
var blanks = []string{"-", "–", "—", "n/a", "#n/a", "na", "null", "<null>", "nan"}

func (c *columns) cell(row, field int) string {
	text := oneLine(table.AsText(c.attributes.Value(row, field)))
	if slices.Contains(blanks, strings.ToLower(text)) {
		return ""
	}
	return text
}

func findColumns(in Input) (*columns, error) {
	c := &columns{attributes: in.Attributes, fields: map[string][]int{}}
	names := in.Attributes.Names()
	isTaken := make([]bool, len(names))
	for _, column := range Columns() {
		named := in.Fields[column]
		if named == "" {
			continue
		}
		field := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(oneLine(name), oneLine(named)) })
		if field < 0 {
			return nil, fault.At("/"+FieldOption(column), "%s", fault.Unknown("field", named, names))
		}
		c.fields[column] = []int{field}
		isTaken[field] = true
	}
	for i := range namings {
		n := &namings[i]
		isOverruled := in.Fields[dwellings] != "" && (n.column == leastDwellings || n.column == mostDwellings) ||
			in.Fields[status] != "" && (n.column == permission || n.column == endDate)
		if in.Fields[n.column] != "" || isOverruled {
			continue
		}
		c.fields[n.column] = c.fieldsLike(n, isTaken)
		if n.column == dwellings && c.has(leastDwellings) { // which is surer than, say, "gross dwellings"
			c.fields[dwellings] = slices.DeleteFunc(c.fields[dwellings], func(field int) bool { return n.isOnlyLike(c.nameOf(field)) })
		}
		for _, field := range c.fields[n.column] {
			isTaken[field] = true
		}
	}
	if in.Fields[name] == "" && len(c.fields[name]) > 1 && c.repeatsRefs(c.field(name)) {
		c.fields[name] = c.fields[name][1:]
	}
	c.area = c.findAreaUnit()
	return c, nil
}

// repeatsRefs reports whether a field only says the reference again, as the name does in England's national data.
func (c *columns) repeatsRefs(field int) bool {
	for row := range c.attributes.Rows {
		if text := c.cell(row, field); text != "" && text != c.cell(row, c.field(ref)) {
			return false
		}
	}
	return true
}

// fieldsLike ranks the free fields that could be a column. One with nothing in it goes last.
func (c *columns) fieldsLike(n *naming, isTaken []bool) []int {
	var filled, empty []int
	ranks := make([]int, len(isTaken))
	for field := range isTaken {
		name := c.nameOf(field)
		ranks[field] = n.rank(name)
		isAnothers := !n.isExactly(name) && slices.ContainsFunc(namings, func(other naming) bool { return other.isExactly(name) })
		if isTaken[field] || ranks[field] == unranked || isAnothers {
			continue
		}
		values, numbers := c.countValues(field)
		switch {
		case values == 0:
			empty = append(empty, field)
		case n.isNumber && numbers == 0 && (!n.isExactly(name) || fold(name) == "area"): // which is often a district's name
		default:
			filled = append(filled, field)
		}
	}
	byRank := func(a, b int) int { return cmp.Compare(ranks[a], ranks[b]) }
	slices.SortStableFunc(filled, byRank)
	slices.SortStableFunc(empty, byRank)
	return append(filled, empty...)
}

func (c *columns) countValues(field int) (values, numbers int) {
	for row := range c.attributes.Rows {
		text := c.cell(row, field)
		if text != "" {
			values++
		}
		if _, how := parseFigure(text, asMeasure); how != unread {
			numbers++
		}
	}
	return values, numbers
}

// homeFields returns the fields that are tried in turn for a row's homes: a single figure, each minimum, and then the maximum.
func (c *columns) homeFields() []int {
	fields := slices.Concat([]int{c.field(dwellings)}, c.fields[leastDwellings], []int{c.field(mostDwellings)})
	return slices.DeleteFunc(fields, func(field int) bool { return field == noField })
}

// describe says which fields were taken, and which columns have none.
func (c *columns) describe() (warnings []string) {
	var taken, missing []string
	for _, column := range Columns() {
		field := c.field(column)
		if column == dwellings && c.has(dwellings) {
			field = c.homeFields()[0]
		}
		if field == noField {
			missing = append(missing, column)
		} else {
			taken = append(taken, fmt.Sprintf("%s from %s", column, fault.Quote(c.nameOf(field))))
		}
	}
	if len(taken) > 0 {
		warnings = append(warnings, "These columns were read: "+strings.Join(taken, ", ")+".")
	}
	if len(missing) > 0 {
		warnings = append(warnings, fmt.Sprintf("No field was found for %s. To name one, set %s or the like.",
			strings.Join(missing, ", "), FieldOption(missing[0])))
	}
	if !c.has(status) && !c.has(permission) {
		warnings = append(warnings, "With no status, every site is taken as proposed.")
	}
	if c.field(dwellings) == noField && c.has(leastDwellings) && c.has(mostDwellings) {
		warnings = append(warnings, fmt.Sprintf("Where a row has a minimum and a maximum of homes, the minimum was taken. "+
			"For the maximum, set %s to %s.", FieldOption(dwellings), fault.Quote(c.nameOf(c.field(mostDwellings)))))
	}
	if c.area != inHectares {
		warnings = append(warnings, fmt.Sprintf("The field %s was read as %s.", fault.Quote(c.nameOf(c.field(hectares))), c.area.name))
	}
	return warnings
}

func someOf(texts []string) string {
	const most = 20
	if len(texts) == 0 {
		return "no attributes at all"
	}
	var quoted []string
	for _, text := range texts[:min(len(texts), most)] {
		quoted = append(quoted, fault.Quote(text))
	}
	if len(texts) > most {
		quoted = append(quoted, "and more")
	}
	return strings.Join(quoted, ", ")
}
