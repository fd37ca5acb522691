// Package register reads a planner's own list of sites, as councils write them. Every row gives a listing.
// What cannot be read in a row is noted on its listing, and never refuses the file.
package register

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
	"frontage/internal/support/table"
)

// Layer is the register's name in an upload.
const Layer = "register"

// ErrTooMany is the fault of a register that is too long.
var ErrTooMany = fault.New(fault.TooLarge, "has more than the limit of %d rows: keep those of the area that you study", site.MaxListings)

// Input is a register on the site's plane.
type Input struct {
	Rows       []Row
	Attributes *table.Table      // a row for each of Rows
	Fields     map[string]string // by column, the field that the user named for it
	Uses       use.Table
}

// Row is where one site lies. It may have no geometry at all.
type Row struct {
	Points   []plane.Point
	Lines    []plane.Line
	Polygons []plane.Polygon
	Notes    []string // on how its position was read
}

// Read returns a listing for each row, and warnings about the whole file.
func Read(ctx context.Context, pool *parallel.Pool, in Input) (listings []site.Listing, warnings []string, err error) {
	found, err := findColumns(in)
	if err != nil {
		return nil, nil, err
	}
	if err := checkKind(in, found); err != nil {
		return nil, nil, err
	}
	entries := make([]entry, len(in.Rows))
	err = pool.EachSmall(ctx, len(entries), func(_, i int) error {
		e := &entries[i]
		*e = entry{Listing: site.Listing{Source: int32(i), Notes: slices.Clone(in.Rows[i].Notes)}, columns: found}
		e.readAttributes(in.Uses)
		return e.place(ctx, in.Rows[i])
	})
	if err != nil {
		return nil, nil, err
	}
	settleRefs(entries)
	for i := range entries {
		listings = append(listings, entries[i].Listing)
	}
	return listings, slices.Concat(found.describe(), warningsOf(entries)), nil
}

// checkKind refuses a file that cannot be a list of sites.
func checkKind(in Input, found *columns) error {
	isSite := func(row Row) bool {
		return len(row.Points)+len(row.Polygons) > 0 || slices.ContainsFunc(row.Lines, isClosed)
	}
	sites, lines := 0, 0
	for _, row := range in.Rows {
		if isSite(row) {
			sites++
		} else if len(row.Lines) > 0 {
			lines++
		}
	}
	switch {
	case len(in.Rows) == 0:
		return fault.New(fault.Unusable, "has no rows: it needs one for each site")
	case len(in.Rows) > site.MaxListings:
		return ErrTooMany
	case found.has(dwellings) || found.has(jobs) || found.has(hectares):
		return nil
	case lines > sites:
		return fault.New(fault.Unusable, "is mostly lines, and has no field of dwellings, jobs or hectares, so it is not a list of sites. "+
			"Were two of the files swapped?")
	case sites == 0:
		return fault.New(fault.Unusable, "has no outlines or points, and no field of dwellings, jobs or hectares. "+
			"Name one with %s or the like. It has %s", FieldOption(dwellings), someOf(in.Attributes.Names()))
	}
	return nil
}

// entry is a listing that is being read.
type entry struct {
	site.Listing
	columns       *columns
	unknownStatus string
	isPast        bool // it is built, or has left the register
}

func (e *entry) note(format string, args ...any) {
	e.Notes = append(e.Notes, fmt.Sprintf(format, args...))
}

// These keep a paragraph that was pasted into the wrong cell out of every label and reason.
const (
	mostRefCharacters  = 100
	mostNameCharacters = 200
)

func (e *entry) readAttributes(uses use.Table) {
	e.Ref = e.label(ref, "reference", mostRefCharacters)
	e.Name = e.label(name, "name", mostNameCharacters)
	e.readStatus()
	e.readUse(uses)
	e.readDwellings()
	e.readJobs()
	e.readYears()
	e.readArea()
}

// cell returns the text of a field on one line, or nothing for a field of none.
func (e *entry) cell(field int) string { return e.columns.cell(int(e.Source), field) }

func (e *entry) text(column string) string { return e.cell(e.columns.field(column)) }

func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}

func (e *entry) label(column, noun string, mostCharacters int) string {
	text := []rune(e.text(column))
	if len(text) > mostCharacters {
		e.note("Its %s was cut to %d characters.", noun, mostCharacters)
		text = text[:mostCharacters]
	}
	return string(text)
}

// settleRefs gives each row a reference of its own. One that the file has always stays with its first row.
func settleRefs(entries []entry) {
	first := map[string]int{}
	for i := range slices.Backward(entries) {
		first[strings.ToLower(entries[i].Ref)] = i
	}
	copies := map[string]int{}
	unused := func(stem string) string {
		made, key := stem, strings.ToLower(stem)
		for {
			if _, isTaken := first[strings.ToLower(made)]; !isTaken {
				first[strings.ToLower(made)] = -1
				return made
			}
			copies[key]++
			made = fmt.Sprintf("%s (%d)", stem, copies[key]+1)
		}
	}
	for i := range entries {
		e := &entries[i]
		switch sent := e.Ref; {
		case sent == "":
			e.Ref = unused(fmt.Sprintf("Row %d", i+1))
			if e.columns.has(ref) {
				e.note("It has no reference, so it is called %s.", e.Ref)
			}
		case first[strings.ToLower(sent)] != i:
			e.Ref = unused(sent)
			e.note("An earlier row has the reference %s, so this one is called %s.", sent, e.Ref)
		}
	}
}

func warningsOf(entries []entry) (warnings []string) {
	var unknown []string
	var noted []*entry
	past, unplaced := 0, 0
	for i := range entries {
		e := &entries[i]
		if e.unknownStatus != "" {
			unknown = append(unknown, e.unknownStatus)
		}
		if e.isPast {
			past++
		}
		if len(e.Polygons) == 0 {
			unplaced++
		}
		if len(e.Notes) > 0 {
			noted = append(noted, e)
		}
	}
	add := func(count int, format string, args ...any) {
		if count > 0 {
			warnings = append(warnings, fmt.Sprintf(format, append([]any{fault.Count(count, "row")}, args...)...))
		}
	}
	add(len(unknown), "The status of %s is not known, and was taken as proposed: %s. The statuses are %s.",
		someOf(slices.Compact(slices.Sorted(slices.Values(unknown)))), strings.Join(site.Statuses(), ", "))
	add(past, "Sites that are complete or have an end date bring no future homes, and are listed as rejected: %s.")
	add(unplaced, "Sites with no usable position are kept, but are on no map: %s.")
	if len(noted) > 0 {
		add(len(noted), "Notes say what was assumed on %s. The first, on %s: %s", fault.Quote(noted[0].Ref), noted[0].Notes[0])
	}
	return warnings
}
