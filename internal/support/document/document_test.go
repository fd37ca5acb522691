package document

import (
	"strings"
	"testing"

	"frontage/internal/support/fault"
)

type form struct {
	Count   int                `json:"count"`
	RadiiM  []float64          `json:"radii_m"`
	Weights map[string]float64 `json:"weights"`
	Inner   *form              `json:"inner"`
}

func TestWhatPeopleWriteIsRead(t *testing.T) {
	utf16 := "\xff\xfe" + strings.Join(strings.Split(`{"count": 7}`, ""), "\x00") + "\x00"
	for text, want := range map[string]int{" ": 3, `{"count": null}`: 3, `{"count": 7.7e3}`: 7700, "\ufeff{\"count\": 7}": 7, utf16: 7} {
		got := form{Count: 3}
		if err := Decode([]byte(text), &got); err != nil || got.Count != want {
			t.Errorf("%q gives %d (%v), want %d", text, got.Count, err, want)
		}
	}
}

func TestFaultsSayWhereAndWhat(t *testing.T) {
	for kind, cases := range map[fault.Kind]map[string]string{
		fault.Unreadable: {
			"{\n \"count\": x}": "line 2, column 11",
			`{"count": 1,}`:     "remove the comma",
			`{'count': 1}`:      "double quotes",
			`{"count": 1`:       "ends too soon",
			`{} {}`:             "more text",
		},
		fault.Unusable: {
			`[]`:                            "must be an object",
			`{"inner": {"radii": []}}`:      `inner/radii: unknown field "radii": did you mean "radii_m"?`,
			`{"count": 1.5, "radii_m": 4}`:  "count: must be a whole number, not 1.5; radii_m: must be a list",
			`{"radii_m": [1, null, 1e999]}`: "radii_m/1: must not be null; remove it from the list; radii_m/2: 1e999 is too large",
			`{"weights": {"a/b": "1"}}`:     `weights/a~1b: must be a number, not the text "1"`,
			`{"count": 1, "count": 2}`:      "count: is given twice",
		},
	} {
		for text, want := range cases {
			if err := Decode([]byte(text), &form{}); !fault.Is(err, kind) || !strings.Contains(err.Error(), want) {
				t.Errorf("%s gives %v, want %q", text, err, want)
			}
		}
	}
}
