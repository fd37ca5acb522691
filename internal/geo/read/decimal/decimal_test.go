package decimal

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestPrefixGivesTheBitsThatStrconvDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		digits := strconv.FormatInt(1e15+random.Int64N(1e15), 10)[1 : 2+random.IntN(maxDigits)]
		point := random.IntN(len(digits) + 1)
		text := []string{"", "-"}[random.IntN(2)] + digits[:point] + []string{"", "."}[random.IntN(2)] + digits[point:]
		want, err := strconv.ParseFloat(text, 64)
		if got, length := Prefix(text + ",1"); err != nil || length != len(text) || math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%s: got %v in %d bytes, want %v (%v)", text, got, length, want, err)
		}
	}
}

func TestPrefixStopsAtWhatIsNotPlain(t *testing.T) {
	for text, want := range map[string]int{"": 0, "-": 0, ".": 0, "+1": 0, "NaN": 0, "9007199254740993": 0, "1e5": 1, "1.2.3": 3, "1-2": 1} {
		if _, length := Prefix([]byte(text)); length != want {
			t.Errorf("%q: took %d bytes, want %d", text, length, want)
		}
	}
}
