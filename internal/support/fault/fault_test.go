package fault

import (
	"strings"
	"testing"
)

func TestUnknownSuggestsOnlyWhatIsNear(t *testing.T) {
	known := []string{"radius_m", "green", "far_weight"}
	for name, want := range map[string]string{"radius": "radius_m", "GREN": "green", "farweight": "far_weight", "submarine": ""} {
		message := Unknown("field", name, known)
		_, suggestion, _ := strings.Cut(message, `did you mean "`)
		if got, _, _ := strings.Cut(suggestion, `"`); got != want {
			t.Errorf("%s: %s", name, message)
		}
	}
}

func TestUnderMovesPointersAndKeepsTheKind(t *testing.T) {
	moved, _ := As(Under("/base", At("/tiers/0/radius_m", "is negative")))
	if moved.Kind != Unusable || moved.Fields[0].Pointer != "/base/tiers/0/radius_m" || moved.Detail != "base/tiers/0/radius_m: is negative" {
		t.Errorf("got %+v", moved)
	}
	if whole, _ := As(Under("/base", New(TooLarge, "is huge"))); whole.Kind != TooLarge || whole.Detail != "base: is huge" {
		t.Errorf("got %+v", whole)
	}
}

func TestQuoteKeepsTextShortAndOnOneLine(t *testing.T) {
	if quoted := Quote("a\n" + strings.Repeat("é", 500)); len(quoted) > 100 || strings.Contains(quoted, "\n") {
		t.Errorf("got %s", quoted)
	}
}
