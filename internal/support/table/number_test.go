package table_test

import (
	"testing"

	"frontage/internal/support/table"
)

func TestNumbersAsPeopleTypeThem(t *testing.T) {
	for text, want := range map[string]float64{
		"1250": 1250, "1,250": 1250, "1 250": 1250, "1\u00a0250": 1250, "1'250": 1250, "1,250.5": 1250.5, "1.250,5": 1250.5,
		"1 250,5": 1250.5, "1.250.000": 1_250_000, "1.250": 1.25, "12,5": 12.5, "0,125": 0.125, "-3": -3,
	} {
		if got, ok := table.ParseNumber(text); !ok || got != want {
			t.Errorf("%q gives %v and %v", text, got, ok)
		}
	}
	for _, text := range []string{"", "many", "1,2,3", "12 5"} {
		if got, ok := table.ParseNumber(text); ok {
			t.Errorf("%q gives %v", text, got)
		}
	}
}
