package rulesheet

import (
	"slices"
	"strings"

	"frontage/internal/engine/site"
	"frontage/internal/geo/read/csv"
	"frontage/internal/support/fault"
)

// rule is one row, as a policy's JSON has it.
type rule struct {
	row     *csv.Row
	members map[string]any
	titles  map[string]string // the column that gave each member
}

func (r *reader) readRow(row *csv.Row) (read rule, isRule bool) {
	if r.isRemark(row) {
		r.warn("Row %d was left out, as it holds no rule: %s.", row.Line, fault.Quote(strings.Join(row.Cells, "")))
		return read, false
	}
	read = rule{row: row, members: map[string]any{}, titles: map[string]string{}}
	var picking []int
	for i, c := range r.columns {
		cell, at := row.Cells[i], place{row, c.title}
		switch {
		case c.isAttribute() && (!isBlank(cell) || c.holds(cell)):
			picking = append(picking, i)
		case c.member == nil || isBlank(cell):
		case read.titles[c.member.name] != "":
			r.refuse(at, "%s is already given under %s: leave one blank", c.member.name, fault.Quote(read.titles[c.member.name]))
		default:
			read.members[c.member.name] = r.value(at, c, cell)
			read.titles[c.member.name] = c.title
		}
	}
	r.pickLand(&read, picking)
	return read, true
}

// holds reports whether a cell has a value of the column's attribute, in any overlay.
func (c column) holds(cell string) bool {
	return slices.ContainsFunc(c.attributes, func(a *attribute) bool { return slices.ContainsFunc(a.split(cell), a.has) })
}

// isRemark is true of words alone on a row, such as a subheading or a source. A zone or an overlay alone is a rule that flags its land.
func (r *reader) isRemark(row *csv.Row) bool {
	filled := slices.DeleteFunc(slices.Clone(row.Cells), isBlank)
	if len(filled) != 1 {
		return len(filled) == 0
	}
	cell := filled[0]
	switch c := r.columns[slices.Index(row.Cells, cell)]; {
	case c.isAttribute():
		return !c.holds(cell)
	case c.member == nil:
		return true
	case c.member.name == "overlay":
		return r.overlayNamed(strings.ToLower(cell)) == nil
	case c.member.name == "near":
		return !slices.Contains(site.PlaceKinds(), strings.ToLower(cell))
	default:
		return c.member.name == "name"
	}
}

func (r *reader) overlayNamed(name string) *site.Overlay {
	for _, overlay := range r.overlays {
		if name == overlay.Name || name == "overlay_"+overlay.Name {
			return overlay
		}
	}
	return nil
}

// pickLand gives a rule its overlay and its where, from the columns of attributes that its row fills.
func (r *reader) pickLand(read *rule, picking []int) {
	named, isNamed := read.members["overlay"].(string)
	hasOtherLand := read.titles["near"] != "" || read.titles["within"] != ""
	var overlay *site.Overlay
	switch {
	case isNamed:
		if overlay = r.overlayNamed(named); overlay == nil {
			r.refuse(place{read.row, read.titles["overlay"]}, "there is no overlay %s. %s", fault.Quote(named), r.describeOverlays())
		}
	case len(picking) > 0:
		overlay = r.overlayHaving(read.row, picking)
	case !hasOtherLand:
		r.refuse(place{row: read.row}, "picks no land: fill in an attribute's value, overlay or near")
	}
	if overlay == nil {
		return
	}
	read.members["overlay"] = overlay.Name
	where := map[string][]string{}
	for _, i := range picking {
		at, a := place{read.row, r.columns[i].title}, r.columns[i].attributeOf(overlay)
		if a == nil {
			r.refuse(at, "the overlay %s has no such attribute, so leave the cell blank", overlay.Name)
			continue
		}
		where[a.name()] = append(where[a.name()], r.where(at, a, read.row.Cells[i])...)
		read.members["where"] = where
		read.titles["where"] = at.title
	}
}

func (c column) attributeOf(overlay *site.Overlay) *attribute {
	for _, a := range c.attributes {
		if a.overlay == overlay {
			return a
		}
	}
	return nil
}

// overlayHaving returns the one overlay that has all of some columns' attributes.
func (r *reader) overlayHaving(row *csv.Row, columns []int) *site.Overlay {
	var names []string
	for _, overlay := range r.overlays {
		if !slices.ContainsFunc(columns, func(i int) bool { return r.columns[i].attributeOf(overlay) == nil }) {
			names = append(names, overlay.Name)
		}
	}
	switch len(names) {
	case 1:
		return r.overlayNamed(names[0])
	case 0:
		r.refuse(place{row: row}, "fills in attributes of different overlays, and a rule picks from one")
	default:
		r.refuse(place{row, r.columns[columns[0]].title}, "the overlays %s each have this attribute: add a column overlay to say which",
			strings.Join(names, " and "))
	}
	return nil
}
