package epsg

import (
	"math"
	"testing"
)

var fiji = Area{West: 176_00, South: -21_00, East: -178_00, North: -12_00}

func TestOverlapAcrossTheAntimeridian(t *testing.T) {
	for other, want := range map[Area]Area{
		World(): {West: 176_00, South: -21_00, East: 180_00, North: -12_00}, // the larger of its two sides
		{West: -179_00, South: -30_00, East: -170_00, North: -15_00}: {West: -179_00, South: -21_00, East: -178_00, North: -15_00},
		{West: 179_00, South: -20_00, East: -179_00, North: 0}:       {West: 179_00, South: -20_00, East: -179_00, North: -12_00},
		{West: 0, South: -20_00, East: 10_00, North: 0}:              {},
		{West: 177_00, South: 10_00, East: 178_00, North: 20_00}:     {},
	} {
		if got, back := fiji.Overlap(other), other.Overlap(fiji); got != want || back != want {
			t.Errorf("with %v: got %v and %v, want %v", other, got, back, want)
		}
	}
}

func TestOutsideAcrossTheAntimeridian(t *testing.T) {
	for _, c := range [][3]float64{{179, -15, 0}, {-179, -15, 0}, {179, -10, 2}, {-176, -15, 2 * math.Cos(15*math.Pi/180)}} {
		if got := fiji.Outside(c[0], c[1]); math.Abs(got-c[2]) > 1e-9 {
			t.Errorf("%v, %v is %v° outside, want %v", c[0], c[1], got, c[2])
		}
	}
}
