package terrain

import (
	"math"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/parallel"
)

// ridge rises at 5% to x = 1000, falls at 15% or so beyond, and has no heights west of x = 0.
type ridge struct{ cellM float64 }

func (r ridge) CellM() (width, height float64) { return r.cellM, r.cellM }

func (ridge) Around(plane.Point) Sampler {
	return func(p plane.Point) float64 {
		switch {
		case p.X < 0:
			return math.NaN()
		case p.X < 1000:
			return 0.03*p.X + 0.04*p.Y
		}
		return 30 - 0.15*(p.X-1000) + 0.04*p.Y
	}
}

func TestMeasure(t *testing.T) {
	var blocks []site.Block
	for _, west := range []float64{100, -30, 950, -70} {
		ring := plane.Box{Min: plane.Point{X: west}, Max: plane.Point{X: west + 100, Y: 100}}.Ring()
		blocks = append(blocks, site.Block{Polygon: plane.Polygon{ring}, AreaM2: 10_000})
	}
	got, err := Measure(t.Context(), parallel.NewPool(1), blocks, ridge{2})
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []float64{5, 5, (5 + math.Hypot(15, 4)) / 2} {
		if !(math.Abs(got.Pct[i]-want) < 1e-9) {
			t.Errorf("block %d has %v%%, want %v", i, got.Pct[i], want)
		}
	}
	if !math.IsNaN(got.Pct[3]) || got.Unknown != 1 || got.Coarse {
		t.Errorf("got %+v, want only the last unknown, and fine cells", got)
	}
	if got, _ = Measure(t.Context(), parallel.NewPool(1), blocks, ridge{101}); !got.Coarse {
		t.Error("cells larger than the blocks are not coarse")
	}
}
