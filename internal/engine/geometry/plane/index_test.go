package plane

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// scatteredBoxes lie on whole metres, so that many touch and tie. One is empty and one far away.
func scatteredBoxes(random *rand.Rand, count int) []Box {
	boxes := make([]Box, count)
	for i := range boxes {
		p := Point{X: float64(random.IntN(100)), Y: float64(random.IntN(100))}
		boxes[i] = EdgeBox(p, Point{X: p.X + float64(random.IntN(8)), Y: p.Y + float64(random.IntN(8))})
	}
	if count > 100 {
		boxes[3], boxes[5] = EmptyBox(), EdgeBox(Point{X: 1e9}, Point{X: 1e9})
	}
	return boxes
}

func TestIndexAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, count := range []int{0, 1, 8, 9, 64, 65, 700} {
		boxes := scatteredBoxes(random, count)
		index := NewIndex(boxes)
		for _, query := range scatteredBoxes(random, 50) {
			var want []int32
			wantNearest, least := int32(-1), 10.0
			for i, box := range boxes {
				if box.Intersects(query) {
					want = append(want, int32(i))
				}
				if d := box.Distance(query.Min); d < least || d == least && wantNearest < 0 {
					wantNearest, least = int32(i), d
				}
			}
			if got := slices.Sorted(slices.Values(index.Search(query, nil))); !slices.Equal(got, want) {
				t.Fatalf("%d boxes: found %v in %v, want %v", count, got, query, want)
			}
			got, _ := index.Nearest(query.Min, 10, func(item int32) float64 { return boxes[item].Distance(query.Min) })
			if got != wantNearest {
				t.Fatalf("%d boxes: nearest %v is %d, want %d", count, query.Min, got, wantNearest)
			}
		}
		visits := make([]int, count*count)
		index.Pairs(func(a, b int32) bool { visits[int(a)*count+int(b)]++; return true })
		for pair, got := range visits {
			a, b := pair/count, pair%count
			if want := a < b && boxes[a].Intersects(boxes[b]); got > 1 || (got == 1) != want {
				t.Fatalf("%d boxes: pair %d, %d visited %d times", count, a, b, got)
			}
		}
	}
}

func TestHilbertCurveStepsToANeighbour(t *testing.T) {
	var cells [256]Point
	for cell := range uint16(256) {
		cells[hilbert(cell%16<<12, cell/16<<12)>>24] = Point{X: float64(cell % 16), Y: float64(cell / 16)}
	}
	if length := Line(cells[:]).Length(); length != 255 {
		t.Errorf("the curve through 256 cells is %v long", length)
	}
}
