package register

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
	"frontage/internal/support/table"
)

func ring(xy ...float64) (line plane.Line) {
	for pair := range slices.Chunk(xy, 2) {
		line = append(line, plane.Point{X: pair[0], Y: pair[1]})
	}
	return line
}

func square(x, side float64) plane.Polygon {
	return plane.Polygon{ring(x, 0, x+side, 0, x+side, side, x, side, x, 0)}
}

// input takes a header and rows whose cells are apart by |. Each row is a hectare's square.
func input(header string, rows ...string) Input {
	var b table.Builder
	for name := range strings.SplitSeq(header, "|") {
		b.NewField(name)
	}
	in := Input{Uses: use.Paper()}
	for _, row := range rows {
		for field, cell := range strings.Split(row, "|") {
			if cell != "" {
				b.Set(field, b.Text([]byte(cell)))
			}
		}
		_ = b.EndRow() // no limit is near
		in.Rows = append(in.Rows, Row{Polygons: []plane.Polygon{square(0, 100)}})
	}
	in.Attributes = new(b.Table())
	return in
}

func read(t *testing.T, in Input) (listings []site.Listing, warnings string) {
	t.Helper()
	listings, all, err := Read(t.Context(), parallel.NewPool(2), in)
	if err != nil || len(listings) != len(in.Rows) {
		t.Fatalf("%d listings of %d rows: %v", len(listings), len(in.Rows), err)
	}
	return listings, strings.Join(all, "\n")
}

func shown(figure *float64) string {
	if figure == nil {
		return "none"
	}
	return plain(*figure)
}

func TestStatusesAsCouncilsWriteThem(t *testing.T) {
	for want, texts := range map[string]string{
		site.UnderConstruction: "under_construction|Under Construction|U/C|Started|Commenced|Full permission - under construction|Part complete",
		site.Permitted: "permitted|permissioned|Full planning permission|Outline|Reserved matters approval|permission in principle|PiP|" +
			"technical details consent|Extant permission (not started)|Full PP not yet implemented|Unimplemented permission|" +
			"Allocated with planning permission|Outline permission, reserved matters pending|Application approved|Allowed on appeal|" +
			"planning permission granted under an order|Refused, allowed on appeal|Not allocated, has permission|Permission not expired",
		site.Allocated: "allocated|LDP allocation|Allocated - no permission|Allocation without planning permission|" +
			"Allocated, permission lapsed|Allocated (application pending)|Allocated, not started",
		site.Proposed: "proposed|not permissioned|not-permissioned|Pending decision|pending-decision|Lapsed|Expired permission|" +
			"Full permission - lapsed|Permission (expired)|No planning permission|Without permission|Outline application|Outline - pending|" +
			"Permission refused|Permission not granted|Permission: none|Not allocated|Unallocated|De-allocated|Proposed allocation|" +
			"Draft allocation|Resolution to grant subject to S106|Approved (subject to S106)|Deliverable|Not yet permitted|Call for sites",
		site.Rejected: "rejected|Discounted|Not suitable|Unsuitable|Not currently developable|Withdrawn|Refused",
		completed:     "Completed|complete|Built out|Permission - completed",
		"":            "Amber|Category 2|Not started",
	} {
		for text := range strings.SplitSeq(texts, "|") {
			if got := statusOf(text); got != want {
				t.Errorf("%q is %q, not %q", text, got, want)
			}
		}
	}
}

func TestPastAndUnknownStatusesAreNoted(t *testing.T) {
	listings, warnings := read(t, input("status|PermissionType|end-date",
		"Completed||", "permissioned||2021-04-01", "Amber||", "Amber||", "||", "|full planning permission|"))
	var got []string
	for _, l := range listings {
		got = append(got, fmt.Sprint(l.Status, len(l.Notes)))
	}
	if want := "rejected1 rejected1 proposed1 proposed1 proposed0 permitted0"; strings.Join(got, " ") != want {
		t.Error(got)
	}
	if !strings.Contains(warnings, `The status of 2 rows is not known, and was taken as proposed: "Amber". `) {
		t.Error(warnings)
	}
}

func TestColumnsAreFoundByCouncilsNames(t *testing.T) {
	// In each, the site is R1, Mill, permitted, with 12 homes on half a hectare. Any other value is a decoy.
	for _, c := range []struct{ header, row string }{
		{
			"OwnershipStatus|SiteReference|SHLAARef|SiteNameAddress|PlanningStatus|Hectares|MinNetDwellings|NetDwellingsRangeTo",
			"x|R1|9|Mill|permissioned|0.5|12|20",
		},
		{
			"SiteReference|SiteNameAddress|PlanningStatus|Hectares|MinNetDwellings|NetDwellingsRangeFrom|NetDwellingsRangeTo",
			"R1|Mill|permissioned|0.5||12|20",
		},
		{
			"name|reference|site-address|planning-permission-status|hectares|maximum-net-dwellings|minimum-net-dwellings",
			"R1|R1|Mill|permissioned|0.5|20|12",
		},
		{"SiteRefere|SiteNameAd|OwnershipS|PlanningSt|Hectares|NetDwell_1|NetDwellin", "R1|Mill|x|permissioned|0.5|20|12"},
		{"OBJECTID|HELAA Ref|Address|Area|Site area (ha)|Density (dph)|Indicative capacity|Status", "7|R1|Mill|North|0.5|24|12|Outline"},
		{"LPA Ref No|Site Name|Total Units Capacity|Units Built|Units Remaining|Hectares Remaining|Status", "R1|Mill|40|28|12|0.5|Full"},
		{"Site ID|Location|Affordable homes|Homes per year|No. of dwellings|Area (m²)|Planning permission", "R1|Mill|3|4|12|5,000|Yes"},
		{"Site ref|Site name|Planning s|Homes per|Net dwelli|Gross homes|Ha", "R1|Mill|Full|4|12|15|0.5"},
		{"ref|name|status|Yield (net)|Site area", "R1|Mill|PP|12|5000"},
	} {
		in := input(c.header, c.row)
		in.Rows[0] = Row{Points: ring(0, 0)}
		listings, warnings := read(t, in)
		l := listings[0]
		if got := fmt.Sprintln(l.Ref, l.Name, l.Status, shown(l.Dwellings), l.AreaM2); got != "R1 Mill permitted 12 5000\n" {
			t.Errorf("%s gives %s%s", c.header, got, warnings)
		}
	}
}

func TestTheMinimumIsTakenUnlessAFieldIsNamed(t *testing.T) {
	in := input("ref|Min dwellings|Max dwellings", "A|10|15", "B||8")
	listings, warnings := read(t, in)
	if shown(listings[0].Dwellings)+shown(listings[1].Dwellings) != "108" || !strings.Contains(listings[0].Notes[0], "10 to 15") ||
		!strings.Contains(warnings, "the minimum was taken") || !strings.Contains(warnings, "No field was found for name, status") {
		t.Errorf("%+v: %s", listings, warnings)
	}
	in.Fields = map[string]string{dwellings: "max dwellings"}
	if listings, _ = read(t, in); shown(listings[0].Dwellings) != "15" || listings[0].Notes != nil {
		t.Errorf("%+v", listings[0])
	}
}

func TestFiguresAsPeopleTypeThem(t *testing.T) {
	for _, c := range []struct {
		row, want string
		notes     int
	}{
		{"1,200|2027/28|1.25|Housing", "1200 2027 12500 residential", 0},
		{"40 dwellings|01/04/2029|0,5 ha|B8", "40 2029 5000 industrial", 0},
		{"0|-|0.125|Mixed use", "0 0 1250 ", 0},
		{"1.200|46388|1,250|office", "1200 2027 12500 office", 3}, // day 46,388 is 1 January 2027
		{"10-15|Years 1-5|1|Marina", "10 0 10000 ", 3},
		{"５０||１|", "50 0 10000 ", 0},
		{"c. 50||1|", "50 0 10000 ", 1},
		{"tbc||1|", "none 0 10000 ", 1},
		{"999999||1|", "none 0 10000 ", 1},
		{"-4||1|", "-4 0 10000 ", 1},
		{"5||-1|", "5 0 0 ", 2},
	} {
		in := input("dwellings|start year|hectares|use", c.row)
		in.Rows[0] = Row{Points: ring(0, 0)}
		listings, _ := read(t, in)
		l, used := listings[0], ""
		if l.Use != nil {
			used = in.Uses[*l.Use].Name
		}
		if got := fmt.Sprintf("%s %d %v %s", shown(l.Dwellings), l.StartYear, l.AreaM2, used); got != c.want || len(l.Notes) != c.notes {
			t.Errorf("%s gives %s, with %q", c.row, got, l.Notes)
		}
	}
}

func TestEveryRowGetsItsOwnReference(t *testing.T) {
	listings, _ := read(t, input("ref|homes", "A|1", "a|1", "a (2)|1", "|1", "Row 4|1", "A|1"))
	var got []string
	for _, l := range listings {
		got = append(got, fmt.Sprint(l.Ref, ":", len(l.Notes)))
	}
	if strings.Join(got, ", ") != "A:0, a (3):1, a (2):0, Row 4 (2):1, Row 4:0, A (4):1" {
		t.Error(got)
	}
}

func TestEveryShapeGivesAListing(t *testing.T) {
	const roundingM2 = 0.25 // a circle of a hectare is 355 m around, and its corners are rounded to a millimetre
	for note, c := range map[string]struct {
		row     Row
		drawnM2 float64
		isPoint bool
	}{
		"":                {Row{Points: ring(5, 5)}, 10_000, true},
		"2 points":        {Row{Points: ring(5, 5, 9, 9)}, 10_000, true},
		"does not close":  {Row{Lines: []plane.Line{ring(0, 0, 50, 0)}}, 10_000, true},
		"closed line":     {Row{Lines: square(0, 90)}, 8100, false},
		"was mended":      {Row{Polygons: []plane.Polygon{{ring(0, 0, 200, 100, 200, 0, 0, 100, 0, 0)}}}, 10_000, false}, // two of 100 × 100 ÷ 2
		"encloses no":     {Row{Polygons: []plane.Polygon{{ring(0, 0, 50, 0, 0, 0)}}}, 10_000, true},
		"mistyped":        {Row{Polygons: []plane.Polygon{{ring(0, 0, 90, 0, 90_000, 90, 0, 90, 0, 0)}}}, 10_000, true},
		"has 1.60 ha":     {Row{Polygons: []plane.Polygon{square(0, 100), square(60, 100)}}, 16_000, false}, // they share 40 m
		"has no position": {Row{}, 0, false},
	} {
		in := input("hectares", "1")
		in.Rows[0] = c.row
		listings, _ := read(t, in)
		l := listings[0]
		wantM2 := c.drawnM2
		if wantM2 == 0 {
			wantM2 = 10_000
		}
		if math.Abs(overlay.Area(l.Polygons)-c.drawnM2) > roundingM2 || math.Abs(l.AreaM2-wantM2) > 0.01 || l.IsPoint != c.isPoint ||
			len(l.Notes) != min(len(note), 1) || !strings.Contains(strings.Join(l.Notes, ""), note) {
			t.Errorf("%s: %v m² drawn as %v, a point %v, %q", note, l.AreaM2, overlay.Area(l.Polygons), l.IsPoint, l.Notes)
		}
	}
}

func TestAWrongFileIsRefused(t *testing.T) {
	streets, people, misnamed := input("name", "High Street"), input("name|age", "Ann|40"), input("Homes", "1")
	streets.Rows[0] = Row{Lines: []plane.Line{ring(0, 0, 50, 0)}}
	people.Rows[0] = Row{}
	misnamed.Fields = map[string]string{dwellings: "Home"}
	for want, in := range map[string]Input{"mostly lines": streets, `"age"`: people, `"Homes"`: misnamed, "no rows": input("ref")} {
		if _, _, err := Read(t.Context(), parallel.NewPool(1), in); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("for %s: %v", want, err)
		}
	}
}
