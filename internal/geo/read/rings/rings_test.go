package rings

import (
	"math/rand/v2"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/support/fault"
)

// square's first vertex is its south-west corner.
func square(x, y, side float64) plane.Line {
	return plane.Line{{X: x, Y: y}, {X: x + side, Y: y}, {X: x + side, Y: y + side}, {X: x, Y: y + side}, {X: x, Y: y}}
}

func TestShuffledRingsNestAsTheyWereDrawn(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var rings []plane.Line
	want := 0.0
	var draw func(x, y, side, sign float64)
	draw = func(x, y, side, sign float64) {
		rings = append(rings, square(x, y, side))
		want += sign * side * side
		for quarter := range 4 {
			if side > 4 && random.IntN(10) > 0 {
				draw(x+side/8+float64(quarter%2)*side/2, y+side/8+float64(quarter/2)*side/2, side/4, -sign)
			}
		}
	}
	draw(0, 0, 4096, 1)
	random.Shuffle(len(rings), func(i, j int) { rings[i], rings[j] = rings[j], rings[i] })
	polygons, err := new(Work).Nest(rings)
	got := 0.0
	for _, polygon := range polygons {
		got += polygon.Area()
		for _, hole := range polygon[1:] {
			if !polygon.Bounds().Intersects(hole.Bounds()) || 16*hole.SignedArea() != polygon[0].SignedArea() {
				t.Fatalf("%v is not a hole of %v", hole, polygon[0])
			}
		}
	}
	if err != nil || got != want || len(rings) < 50 {
		t.Errorf("%d rings cover %g, want %g (error %v)", len(rings), got, want, err)
	}
}

func TestPiledRingsUseUpTheLimit(t *testing.T) {
	rings := make([]plane.Line, 1000)
	for i := range rings {
		rings[i] = square(0, 0, 1)
	}
	if _, err := (&Work{steps: maxSteps - 100_000}).Nest(rings); !fault.Is(err, fault.TooLarge) {
		t.Errorf("got %v", err)
	}
}
