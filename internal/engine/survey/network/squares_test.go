package network_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/survey/network"
)

func area(xy ...float64) drawn { return path(xy...).tagged("highway", "pedestrian", "area", "yes") }

func box(west, south, east, north float64) drawn {
	return area(west, south, east, south, east, north, west, north, west, south)
}

// facing is one block, with two 20 m streets that point at each other across it. It has 4 segments of 440 m.
func facing() drawing { return grid(1).with(path(0, 50, 20, 50), path(100, 50, 80, 50)) }

func TestPeopleWalkAcrossSquares(t *testing.T) {
	for _, c := range []struct {
		name     string
		drawing  drawing
		segments int
		linksM   float64
	}{
		{"straight across", facing().with(box(20, 20, 80, 80)), 3, 60},
		{"ends a little short", facing().with(box(20.6, 20, 79.4, 80)), 3, 60},
		{"ends inside", facing().with(box(10, 20, 90, 80)), 3, 60},
		{"four streets make a diamond", facing().with(path(50, 0, 50, 20), path(50, 100, 50, 80), box(20, 20, 80, 80)), 12, 40 + 120*math.Sqrt2},
		{"round a corner", facing().with(area(20, 10, 80, 10, 80, 80, 60, 80, 60, 35, 40, 35, 40, 80, 20, 80, 20, 10)), 3, 70},
		{"two squares side by side", facing().with(box(20, 20, 50, 80), box(50, 20, 80, 80)), 3, 60},
		{"a square beside it leads nowhere", facing().with(box(20, 20, 80, 80), box(20, 80, 80, 95)), 3, 60},
		{"a street crosses already", facing().with(path(20, 50, 80, 50), box(20, 20, 80, 80)), 3, 60},
		{"a private yard", facing().with(box(20, 20, 80, 80).tagged("highway", "pedestrian", "area", "yes", "access", "private")), 4, 0},
		{"a roof", facing().with(box(20, 20, 80, 80).tagged("highway", "pedestrian", "area", "yes", "layer", "1")), 4, 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			checkSize(t, c.drawing.clean(t, options()), c.segments, 440+c.linksM)
			random := rand.New(rand.NewPCG(1, 2))
			for range 20 {
				checkSize(t, c.drawing.shuffled(random).surveyed(7*random.Float64(), 0.011).clean(t, options()), c.segments, 440+c.linksM)
			}
		})
	}
}

func TestASquaresRingsNestAndItsLinksTakeNoLand(t *testing.T) {
	inputs, attributes := facing().with(box(40, 40, 60, 60), box(45, 45, 55, 55), box(20, 20, 80, 80)).layer()
	for i := len(inputs) - 2; i < len(inputs); i++ {
		inputs[i].Source = inputs[i-1].Source
	}
	cleaned := clean(t, inputs, attributes, options())
	if s := cleaned.Squares; len(s) != 2 || s[0].Area() != 3200 || s[1].Area() != 100 {
		t.Fatalf("squares %v", s)
	}
	if deadEnds(cleaned) != 0 || kinds(cleaned)[network.SquareCrossed] != 1 || wayLengths(cleaned) != [4]float64{440} {
		t.Errorf("%d dead ends, ways %v, repairs %v", deadEnds(cleaned), wayLengths(cleaned), kinds(cleaned))
	}
	for _, s := range cleaned.Network.Segments {
		if gap := s.Line.Distance(plane.Point{X: 50, Y: 50}); gap < 10 {
			t.Errorf("%v goes through the hole", s.Line)
		}
	}
}

func TestManyEntrancesMakeNoClique(t *testing.T) {
	const spokes = 40
	var d drawing
	var inner, outer []float64
	for i := range spokes + 1 {
		sin, cos := math.Sincos(2 * math.Pi * float64(i%spokes) / spokes)
		inner = append(inner, 100*cos, 100*sin)
		outer = append(outer, 200*cos, 200*sin)
		d = append(d, path(100*cos, 100*sin, 200*cos, 200*sin))
	}
	cleaned := d.with(area(inner...), path(outer...)).clean(t, options())
	if links := len(cleaned.Network.Segments) - 2*spokes; deadEnds(cleaned) != 0 || links > 2*spokes {
		t.Errorf("%d links, %d dead ends", links, deadEnds(cleaned))
	}
}
