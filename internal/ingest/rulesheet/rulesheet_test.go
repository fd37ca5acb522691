package rulesheet_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/geo/read/source"
	"frontage/internal/ingest/rulesheet"
	"frontage/internal/support/table"
)

func overlay(name, field string, values ...any) *site.Overlay {
	o := &site.Overlay{Name: name, Attributes: table.Table{Fields: []table.Field{{Name: field}}}}
	for i, value := range values {
		o.Features = append(o.Features, site.Feature{Source: int32(i)})
		o.Attributes.Rows = append(o.Attributes.Rows, []table.Cell{{Value: value}})
	}
	return o
}

var overlays = []*site.Overlay{
	overlay("zoning", "ZONE", "A", "B", "007", "R/O", "Mixed, low", "X;Y", "NA"),
	overlay("flood", "class", "2", "3"), overlay("noise", "class", "loud"), overlay("historic", "name", "Old Town"),
}

func read(t *testing.T, text string) (*rulesheet.Rules, error) {
	if err := rulesheet.CheckFile([]byte(text)); err != nil {
		return nil, err
	}
	return rulesheet.Read(t.Context(), source.Bytes([]byte(text)), use.Paper(), overlays)
}

func TestSheetsAreRead(t *testing.T) {
	const a = `{"overlay":"zoning","where":{"ZONE":["A"]},`
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("zone\tmax_far\r\nA\t1.5\r\n")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ sheet, want, warning string }{
		{"zone,max_far\nA,1.5", a + `"max_far":1.5}`, ""},
		{wide, a + `"max_far":1.5}`, ""},
		{"\uFEFFsep=;\nLimits, by zone;\n\nZone;Max FAR\n;\nA;1,5\nZone;Max FAR\n", a + `"max_far":1.5}`, "above the header were left out: 1"},
		// A foot is 0.3048 m, so a square foot is 0.09290304 m², and an acre of 43,560 of them is 4,046.8564224 m².
		{"zone,Maximum height (ft)\nA,35", a + `"max_height_m":10.668}`, "feet were converted to metres"},
		{"zone,max_height_m\nA,35'", a + `"max_height_m":10.668}`, "feet were converted"},
		{"zone,height\n,ft\nA,35", a + `"max_height_m":10.668}`, "feet were converted"},
		{"zone,height\nA,35", a + `"max_height_m":35}`, "states no unit, so it was read in metres"},
		{"zone,min_lot_sqft\nA,\"5,000\"", a + `"min_lot_m2":464.5152}`, "square feet were converted"},
		{"zone,min_lot_acres\nA,0.5", a + `"min_lot_m2":2023.4282112}`, "acres were converted"},
		{"zone;Min lot (m²)\nA;1.500", a + `"min_lot_m2":1500}`, `"1.500" was read as 1500`},
		{"zone;max_far;setback_m\nA;1.500;2.5", a + `"max_far":1.5,"setback_m":2.5}`, ""},
		// 10 an acre is 10 / 0.40468564224 a hectare.
		{"zone,max_du_per_acre\nA,10", a + `"max_dph":24.7105381467}`, "an acre were converted"},
		{"zone,Coverage %\nA,60", a + `"max_coverage":0.6}`, "percentages were converted"},
		{"zone,max_coverage\nA,60 %", a + `"max_coverage":0.6}`, "percentages were converted"},
		{"zone,Stories,dwellings\nA,3,40", a + `"max_storeys":3,"dwellings":40}`, "was read as max_storeys"},
		{"zone,Max height (stories)\nA,3", a + `"max_storeys":3}`, ""},
		{"zone,exclude,max_far,max_dph,dph,overrides\nA,X,-,N/A,none,FALSE", a + `"exclude":true}`, ""},
		{"zone,uses\nA,Residential; office", a + `"uses":["residential","office"]}`, ""},
		{"zone,max_far,Year\nA,0,1961", a + `"max_far":0}`, `The column "Year" was left out`},
		{"zone,max_far\nA,1\nSource: the code", a + `"max_far":1}`, "Row 3 was left out"},
		{"zone\nA; R/O|Mixed low", `{"overlay":"zoning","where":{"ZONE":["A","R/O","Mixed low"]}}`, `has the value "Mixed low"`},
		{"zone\n\"Mixed, low\"", `{"overlay":"zoning","where":{"ZONE":["Mixed, low"]}}`, ""},
		{"zone,exclude\n\"A, B\",no", `{"overlay":"zoning","where":{"ZONE":["A","B"]}}`, ""},
		{"zone,exclude\nX;Y,no", `{"overlay":"zoning","where":{"ZONE":["X;Y"]}}`, ""},
		{"zone,exclude\nNA,no", `{"overlay":"zoning","where":{"ZONE":["NA"]}}`, ""},
		{"zone\n7.0", `{"overlay":"zoning","where":{"ZONE":["007"]}}`, "was taken for"},
		{"zone\n7", `{"overlay":"zoning","where":{"ZONE":["007"]}}`, `"7" was taken for the value "007"`},
		{"name,exclude\nOld Town,yes", `{"overlay":"historic","where":{"name":["Old Town"]},"exclude":true}`, "picks features"},
		{
			"name,overlay,class,near,buffer_ft,exclude\nWet,Flood,3,,,yes\n,,,Station,1000,",
			`{"name":"Wet","overlay":"flood","where":{"class":["3"]},"exclude":true},{"near":"station","buffer_m":304.8}`, "feet",
		},
	} {
		rules, err := read(t, c.sheet)
		if err != nil {
			t.Errorf("%q: %v", c.sheet, err)
			continue
		}
		warnings := strings.Join(rules.Warnings, " ")
		if string(rules.Areas) != "["+c.want+"]" || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%q gives %s, with %q", c.sheet, rules.Areas, warnings)
		}
	}
}

func TestBadSheetsAreRefusedByRowAndColumn(t *testing.T) {
	for sheet, says := range map[string]string{
		"":                                      "is empty",
		"PK\x03\x04":                            "save the sheet of rules as CSV",
		"zone,max_far\n":                        "no rule",
		"max_far\n2":                            "zoning (ZONE)",
		"zone,max_coverage\nA,60":               `row 2, column "max_coverage": a coverage is at most 1, so 60 needs a unit: write 60%`,
		"zone,Coverage %\nA,0.6":                "write 60, or 0.6%",
		"zone,max_far\nA,1\n\nB,1-2":            `row 4, column "max_far": "1-2" is not a number`,
		"zone,Coverage %\nA,190":                "more than all of the land",
		"zone,max_far\nA,#REF!":                 "is not a number",
		"zone,max_far\nA,2 ft":                  "not in a unit of max_far",
		"zone,max_far\nA,1,5":                   "row 2 has 3 cells",
		"zone,Setback (ft)\nA,1\nB,-3":          `row 3, column "Setback (ft)": setback_m`,
		"zone,max_heigt_ft\nA,30":               "did you mean max_height_m",
		"zone,exclude\nA,maybe":                 "neither yes nor no",
		"zone,uses\nA,ofice":                    `did you mean "office"`,
		"zone,max_far\n,2\nA,1":                 "row 2: picks no land",
		"class,exclude\n3,yes":                  "add a column overlay",
		"overlay,zone,exclude\nflood,A,yes":     "flood has no such attribute",
		"overlay,exclude\nfloods,yes":           "there is no overlay",
		"overlay,District,max_far\nzoning,A,2":  `holds values of the attribute "ZONE"`,
		"zone,height_m,height_ft\nA,10,30":      "already given",
		"zone\n" + strings.Repeat("A\n", 501):   "may have 500",
		"zone\n" + strings.Repeat("A\n", 1_000): "limit of 600 rows",
	} {
		if _, err := read(t, sheet); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%.60q: %v", sheet, err)
		}
	}
}
