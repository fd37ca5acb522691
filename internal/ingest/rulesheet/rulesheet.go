// Package rulesheet reads a policy's rules by area from a spreadsheet, which has a row for each rule.
package rulesheet

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/geo/read/csv"
	"frontage/internal/geo/read/source"
	"frontage/internal/support/fault"
)

const (
	// maxBytes is what a policy may have.
	maxBytes = 1 << 20
	// mostRemarks is a judgement of the rows that are no rules, such as footnotes.
	mostRemarks = 100
	// mostWarnings keeps the answer short enough to read.
	mostWarnings = 50
)

// Rules is what a sheet says.
type Rules struct {
	Areas    jsontext.Value `json:"areas"`
	Warnings []string       `json:"warnings"`
}

// CheckFile refuses what cannot be a CSV of rules.
func CheckFile(data []byte) error {
	start := string(bytes.TrimLeft(data[:min(len(data), 64)], "\uFEFF \t\r\n"))
	switch {
	case len(data) == 0:
		return fault.New(fault.Unusable, "is empty: send a CSV with a row for each rule")
	case strings.HasPrefix(start, "PK\x03\x04"), bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return fault.New(fault.Unreadable, "is a workbook or a zip, which is not read: save the sheet of rules as CSV")
	case strings.HasPrefix(start, "{"), strings.HasPrefix(start, "[{"):
		return fault.New(fault.Unreadable, "is JSON, and not a CSV: rules in JSON go straight into a policy's areas")
	case len(data) > maxBytes:
		return fault.New(fault.TooLarge, "is larger than the limit of 1 MB: keep only the rules")
	}
	return nil
}

type reader struct {
	uses         use.Table
	overlays     []*site.Overlay
	attributes   []*attribute
	byFoldedName map[string][]*attribute

	sheet   *csv.Sheet
	columns []column
	numbers csv.Numbers

	faults       fault.List
	warnings     []string
	moreWarnings int
}

// Read returns the rules, checked as a policy's are.
func Read(ctx context.Context, file source.File, uses use.Table, overlays []*site.Overlay) (*Rules, error) {
	r := &reader{uses: uses, overlays: overlays, byFoldedName: map[string][]*attribute{}}
	for _, overlay := range overlays {
		for field, name := range overlay.Attributes.Names() {
			a := &attribute{overlay: overlay, field: field}
			r.attributes = append(r.attributes, a)
			if folded := fold(name); folded != "" {
				r.byFoldedName[folded] = append(r.byFoldedName[folded], a)
			}
		}
	}
	if err := r.open(ctx, file); err != nil {
		return nil, err
	}
	var rules []rule
	for i := range r.sheet.Rows {
		if read, isRule := r.readRow(&r.sheet.Rows[i]); isRule {
			rules = append(rules, read)
		}
	}
	if len(rules) == 0 {
		r.faults.Add("", "the table has no rule under its header")
	}
	if err := r.faults.Err(); err != nil {
		return nil, err
	}
	checked, err := r.check(rules)
	if r.moreWarnings > 0 {
		r.warnings = append(r.warnings, fmt.Sprintf("There are %d more warnings.", r.moreWarnings))
	}
	return &Rules{Areas: checked, Warnings: r.warnings}, err
}

// open reads the file as far as what its columns mean.
func (r *reader) open(ctx context.Context, file source.File) (err error) {
	isHeading := func(cell string) bool { return r.columnTitled(cell).isKnown() }
	r.sheet, err = csv.ReadSheet(ctx, file, policy.MaxAreaRules+mostRemarks, isHeading)
	if err != nil {
		return err
	}
	if r.sheet.Titles > 0 {
		r.warn("Rows above the header were left out: %d.", r.sheet.Titles)
	}
	if r.sheet.Guessed {
		r.warn("%s", source.GuessedNote)
	}
	r.readHeader()
	picksLand := func(c column) bool {
		return c.isAttribute() || c.member != nil && slices.Contains([]string{"overlay", "near", "within"}, c.member.name)
	}
	if r.faults.Err() == nil && !slices.ContainsFunc(r.columns, picksLand) {
		r.faults.Add("", "no column says which land a rule is for: call one overlay or near, or name it as an attribute. "+
			"The columns are %s. %s",
			fault.Quote(strings.Join(r.sheet.Header, ", ")), r.describeOverlays())
	}
	var numbers []string
	for i, c := range r.columns {
		if c.member == nil || c.member.units == nil {
			continue
		}
		for _, cell := range r.filled(i) {
			digits, _ := splitUnit(cell)
			numbers = append(numbers, digits)
		}
	}
	r.numbers = r.sheet.Numbers(numbers)
	return r.faults.Err()
}

// check has the policy judge the rules, and turns its pointers into rows and columns.
func (r *reader) check(rules []rule) (jsontext.Value, error) {
	written := make([]map[string]any, len(rules))
	for i := range rules {
		written[i] = rules[i].members
	}
	document, err := json.Marshal(map[string]any{"areas": written}, json.Deterministic(true), jsontext.AllowInvalidUTF8(true))
	if err != nil {
		return nil, err
	}
	p, err := policy.Parse(r.uses, document)
	if err == nil {
		return json.Marshal(r.uses.Naming(p.Areas))
	}
	f, ok := fault.As(err)
	if !ok || len(f.Fields) == 0 {
		return nil, err
	}
	for _, field := range f.Fields {
		index, below, _ := strings.Cut(strings.TrimPrefix(field.Pointer, "/areas/"), "/")
		member, _, _ := strings.Cut(below, "/")
		if i, err := strconv.Atoi(index); err == nil {
			r.refuse(place{rules[i].row, rules[i].titles[member]}, "%s", strings.TrimSpace(member+" "+field.Detail))
		} else {
			r.faults.Add("", "the table %s", field.Detail)
		}
	}
	return nil, r.faults.Err()
}

func (r *reader) describeOverlays() string {
	const mostNames = 20
	if len(r.overlays) == 0 {
		return "The site has no overlay: send one as overlay_NAME, or with --overlay NAME=FILE"
	}
	var each []string
	for _, overlay := range r.overlays {
		names := overlay.Attributes.Names()
		if len(names) > mostNames {
			names = append(names[:mostNames], "…")
		}
		each = append(each, overlay.Name+" ("+strings.Join(names, ", ")+")")
	}
	return "The overlays and their attributes are " + strings.Join(each, ", ")
}

func (r *reader) warn(format string, args ...any) {
	switch warning := fmt.Sprintf(format, args...); {
	case slices.Contains(r.warnings, warning):
	case len(r.warnings) >= mostWarnings && strings.HasPrefix(warning, "In row"):
		r.moreWarnings++
	default:
		r.warnings = append(r.warnings, warning)
	}
}

// refuse records a fault, and returns nil in place of a value.
func (r *reader) refuse(at place, format string, args ...any) any {
	r.faults.Add("", "%s: %s", at, fmt.Sprintf(format, args...))
	return nil
}
