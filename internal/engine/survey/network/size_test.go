package network

import (
	"testing"

	"frontage/internal/engine/geometry/plane"
)

func TestCheckSizeRefusesOnlyWhatIsSureToBeTooLarge(t *testing.T) {
	grid := func(copies int) func(func(plane.Line) bool) {
		return func(yield func(plane.Line) bool) {
			line := make(plane.Line, 2)
			for n := range LinesBeforeCheck {
				i := n / copies
				x, y, north := float64(i/2%1000), float64(i/2/1000), float64(i%2)
				line[n%2], line[1-n%2] = plane.Point{X: x, Y: y}, plane.Point{X: x + 1 - north, Y: y + north}
				if !yield(line) {
					return
				}
			}
		}
	}
	if CheckSize(grid(1), []string{"name", "id"}) == nil {
		t.Error("a grid of 1,125,000 segments passed")
	}
	if err := CheckSize(grid(2), nil); err != nil {
		t.Errorf("half as many, each drawn both ways: %v", err)
	}
	if err := CheckSize(grid(1), []string{"Highway"}); err != nil {
		t.Errorf("lines that may not be streets: %v", err)
	}
}
