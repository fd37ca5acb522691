package density

import (
	"math"
	"slices"
	"testing"

	"frontage/internal/engine/method/paper/landuse"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/rules"
	"frontage/internal/engine/use"
)

func TestFARByHand(t *testing.T) {
	// Three food lots of 100 m² share 900 m² of floor: a mean FAR of 3.
	lots := []landuse.Lot{{Block: 0, AreaM2: 100}, {Block: 1, AreaM2: 100}, {Block: 2, AreaM2: 100}}
	for _, c := range []struct {
		policy   string
		limits   []rules.Limits
		want     []float64
		unplaced float64
	}{
		{policy: `{"anchor_far": 1}`, want: []float64{1, 3, 5}},
		{policy: `{"anchor_far": 4}`, want: []float64{3, 3, 3}},
		{policy: `{"anchor_far": 1, "max_far": 4}`, want: []float64{1.25, 3.75, 4}},
		{policy: `{"anchor_far": 1, "max_far": 3.5}`, want: []float64{2, 3.5, 3.5}},
		{policy: `{"anchor_far": 0, "max_far": 4}`, want: []float64{1, 4, 4}},
		{policy: `{"max_height_m": 14.4}`, want: []float64{2, 2, 2}, unplaced: 300},
		{policy: `{"anchor_far": 1, "max_far": 4}`, limits: []rules.Limits{{IsFARLocked: true, FAR: 5}, rules.None(), rules.None()},
			want: []float64{5, 1, 3}},
	} {
		p, err := policy.Parse(use.Paper(), []byte(c.policy))
		if err != nil {
			t.Fatal(err)
		}
		var s Spreader
		s.Spread(&p, 900, lots, []float64{0, 0.5, 1}, c.limits)
		near := func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }
		if !slices.EqualFunc(s.FAR, c.want, near) || !near(s.Groups[0].UnplacedM2, c.unplaced) {
			t.Errorf("%s gives %v and leaves %v, want %v and %v", c.policy, s.FAR, s.Groups[0].UnplacedM2, c.want, c.unplaced)
		}
	}
}

func TestRoundingAddsNoStorey(t *testing.T) {
	p := policy.Default(use.Paper())
	for far, want := range map[float64]int{0: 0, 0.1: 1, 1.5000000000000002: 3, 1.51: 4} {
		if got := Storeys(far, p.Coverage[0]); got != want {
			t.Errorf("FAR %v gives %d storeys, want %d", far, got, want)
		}
	}
}
