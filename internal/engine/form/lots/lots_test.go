package lots_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/peterstace/simplefeatures/geom"

	"frontage/internal/engine/form/lots"
	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	st "frontage/internal/testkit/shapetest"
)

var west = st.Line(-1000, -1000, -1000, 1000)

func normal(t *testing.T, raw ...plane.Line) plane.Polygon {
	t.Helper()
	parts, _, err := overlay.MakeValid(t.Context(), raw)
	if err != nil {
		t.Fatal(err)
	}
	return slices.MaxFunc(append(parts, plane.Polygon{st.Rect(0, 0, 1, 1)}), func(a, b plane.Polygon) int {
		return cmp.Compare(a.Area(), b.Area())
	})
}

// cut cuts a block, and checks that the lots are valid, have their areas and tile it.
func cut(t *testing.T, random *rand.Rand, block plane.Polygon, areas []float64) [][]plane.Polygon {
	t.Helper()
	got, err := lots.Cut(block, areas, west)
	if err != nil {
		t.Fatal(err)
	}
	for i, lot := range got {
		st.RequireNormal(t, lot...)
		if area := overlay.Area(lot); math.Abs(area-areas[i]) > 1e-4*areas[i] {
			t.Fatalf("lot %d of %v has %v m²: %v", i, areas, area, block)
		}
		if slices.Min(areas) > 1e-4 {
			st.RequireValidWhenRounded(t, lot...)
		}
	}
	box, parts := block.Bounds(), slices.Concat(got...)
	for range 40 {
		p := plane.Point{X: box.Min.Toward(box.Max, random.Float64()).X, Y: box.Min.Toward(box.Max, random.Float64()).Y}
		holders := slices.DeleteFunc(slices.Clone(parts), func(part plane.Polygon) bool { return !part.Contains(p) })
		if len(holders) > 1 || (len(holders) == 1) != block.Contains(p) {
			t.Fatalf("%v is in %d lots of %v: %v", p, len(holders), areas, block)
		}
	}
	return got
}

func TestLotsRunFromTheEndNearestTheFrontage(t *testing.T) {
	for name, c := range map[string]struct {
		block, toward plane.Line
		first         plane.Line
	}{
		"west":              {st.Rect(0, 0, 100, 40), st.Line(-6, 0, -6, 40), st.Rect(0, 0, 25, 40)},
		"east":              {st.Rect(0, 0, 100, 40), st.Line(106, 0, 106, 40), st.Rect(75, 0, 100, 40)},
		"along a long side": {st.Rect(0, 0, 40, 100), st.Line(46, 60, 46, 200), st.Rect(0, 75, 40, 100)},
		"a square's north":  {st.Rect(0, 0, 80, 80), st.Line(0, 86, 80, 86), st.Rect(0, 60, 80, 80)},
		"turned":            {st.Ring(-24, 32, 0, 0, 80, 60, 56, 92), st.Line(90, 90, 99, 99), st.Ring(36, 77, 60, 45, 80, 60, 56, 92)},
	} {
		area := c.block.SignedArea()
		got, err := lots.Cut(plane.Polygon{c.block}, []float64{area / 4, area * 3 / 4}, c.toward)
		if err != nil || !slices.EqualFunc(got[0][0][0], c.first, func(a, b plane.Point) bool { return a.Distance(b) < 1e-9 }) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestCutsCrossTheSmallestRectangle(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		block := normal(t, st.Star(random, plane.Point{}, 6+random.IntN(20), 60, 100))
		sides := geom.RotatedMinimumAreaBoundingRectangle(st.Geometry(block)).DumpCoordinates()
		long, short := sides.GetXY(1).Sub(sides.GetXY(0)), sides.GetXY(2).Sub(sides.GetXY(1))
		if long.Length() < short.Length() {
			long = short
		}
		var along []float64
		for _, part := range cut(t, random, block, []float64{block.Area() * 0.4, block.Area() * 0.6})[0] {
			for _, p := range part[0] {
				if !slices.Contains(block[0], p) {
					along = append(along, long.Unit().Dot(geom.XY{X: p.X, Y: p.Y}))
				}
			}
		}
		if skew := slices.Max(along) - slices.Min(along); skew > 0.25 {
			t.Errorf("the cut is %v m askew in %v", skew, block)
		}
	}
}

func TestCutsThroughVerticesAndAlongEdges(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	blocks := []plane.Polygon{
		normal(t, st.Ring(0, 0, 100, 0, 100, 20, 50, 20, 50, 40, 0, 40)),
		normal(t, st.Ring(0, 0, 100, 0, 100, 10, 20, 10, 20, 30, 100, 30, 100, 40, 0, 40)),
		normal(t, st.Ring(0, 0, 100, 0, 50, 20, 100, 40, 0, 40)),
		normal(t, st.Rect(0, 0, 100, 40), st.Rect(20, 10, 50, 30), st.Ring(50, 30, 60, 20, 70, 30, 60, 40)),
		normal(t, st.Rect(0, 0, 100, 40), st.Ring(50, 20, 60, 10, 70, 20, 60, 30)),
	}
	for _, block := range blocks {
		for _, x := range []float64{20, 50, 60, 70} {
			behind, err := geom.Intersection(st.Geometry(block), st.Geometry(plane.Polygon{st.Rect(-1, -1, x, 99)}))
			if err != nil {
				t.Fatal(err)
			}
			for _, miss := range []float64{0, 1e-9, -1e-6, 1e-3, -1e-2} {
				first := behind.Area() + miss
				cut(t, random, block, []float64{first, block.Area() - first})
			}
		}
	}
}

func TestRandomBlocksAreTiled(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for i := range 600 {
		// Plain metres may be as far from the origin as a UTM northing.
		reach := []float64{20_000, 9_000_000}[i%2]
		centre := plane.Point{X: random.Float64() * reach, Y: random.Float64() * -reach}
		var block plane.Polygon
		switch i % 3 {
		case 0:
			block = normal(t, st.Star(random, centre, 5+random.IntN(30), 30, 120))
		case 1:
			block = normal(t, st.Star(random, centre, 9, 50, 90), st.Star(random, centre, 7, 5, 30))
		default:
			block = normal(t, st.Scribble(random, 12, 7, 10), st.Scribble(random, 3, 7, 10))
		}
		cut(t, random, block, randomAreas(random, block))
	}
}

// randomAreas shares a block among two to seven lots, some of them tiny.
func randomAreas(random *rand.Rand, block plane.Polygon) []float64 {
	areas, left := make([]float64, 2+random.IntN(6)), block.Area()
	for a := range areas[1:] {
		areas[a] = left * float64(1+random.IntN(4)) / 8
		if random.IntN(5) == 0 {
			areas[a] = min(areas[a], math.Pow(10, -6*random.Float64()))
		}
		left -= areas[a]
	}
	areas[len(areas)-1] = left
	random.Shuffle(len(areas), func(a, b int) { areas[a], areas[b] = areas[b], areas[a] })
	return areas
}

// comb has twelve teeth 50 m long, as wide as the gaps between them and as its spine.
func comb(widthM float64) plane.Polygon {
	xy := []float64{23 * widthM, -widthM, 0, -widthM}
	for tooth := range 12 {
		x := 2 * widthM * float64(tooth)
		xy = append(xy, x, 0, x, 50, x+widthM, 50, x+widthM, 0)
	}
	return plane.Polygon{st.Ring(xy...)}
}

// spiral is a band that winds three times, 10 m farther out at each turn.
func spiral(widthM float64) plane.Polygon {
	var outer, inner plane.Line
	for step := range 25 {
		angle, radius := float64(step)*math.Pi/4, 20+float64(step)*10/8
		outer = append(outer, st.Turned(plane.Point{X: radius}, angle))
		inner = append(inner, st.Turned(plane.Point{X: radius - widthM}, angle))
	}
	return plane.Polygon{slices.Concat(outer, st.Reversed(inner), outer[:1])}
}

// lattice is walls around eight courts.
func lattice(widthM float64) plane.Polygon {
	polygon := plane.Polygon{st.Rect(0, 0, 80+widthM, 40+widthM)}
	for court := range 8 {
		x, y := float64(court%4*20), float64(court/4*20)
		polygon = append(polygon, st.Rect(x+widthM, y+widthM, x+20, y+20))
	}
	return polygon
}

func sliver(widthM float64) plane.Polygon { return plane.Polygon{st.Ring(0, 0, 900, 0, 300, widthM)} }

func TestNarrowAndWindingBlocksAreTiled(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for _, shape := range []func(widthM float64) plane.Polygon{comb, spiral, lattice, sliver} {
		for _, widthM := range []float64{0.05, 1, 9} {
			for i := range 8 {
				angle := float64(i%2) * 7 * random.Float64()
				block := normal(t, st.Moved(shape(widthM), func(p plane.Point) plane.Point { return st.Turned(p, angle) })...)
				cut(t, random, block, randomAreas(random, block))
			}
		}
	}
}

func TestALotThatMissesItsAreaIsAnError(t *testing.T) {
	// The ring crosses itself, which no block of a site does.
	bowTie := plane.Polygon{st.Ring(0, 0, 100, 60, 100, -20, 0, 40)}
	if got, err := lots.Cut(bowTie, []float64{1, 1}, west); err == nil || !strings.Contains(err.Error(), "best cut") {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestTinyLotsAreCornersNotHairs(t *testing.T) {
	random, block := rand.New(rand.NewPCG(4, 4)), plane.Polygon{st.Rect(9000, 9000, 9100, 9088)}
	for _, tiny := range []float64{1e-6, 1e-3, 0.1} {
		for _, areas := range [][]float64{{tiny, 8800 - tiny}, {8800 - tiny, tiny}, {4400, tiny, 4400 - tiny}, {8800 - 2*tiny, tiny, tiny}} {
			lot := cut(t, random, block, areas)[slices.Index(areas, tiny)]
			if len(lot) != 1 || lot[0].Perimeter() > 10*math.Sqrt(tiny) {
				t.Errorf("of %v, the tiny lot is %v", areas, lot)
			}
		}
	}
}

func TestOddAreas(t *testing.T) {
	block := plane.Polygon{st.Rect(0, 0, 10, 10)}
	if got, err := lots.Cut(block, []float64{100}, nil); err != nil || !reflect.DeepEqual(got, [][]plane.Polygon{{block}}) {
		t.Errorf("one area gave %v, %v", got, err)
	}
	if got, err := lots.Cut(block, []float64{0, 100, 0}, nil); err != nil || !reflect.DeepEqual(got, [][]plane.Polygon{nil, {block}, nil}) {
		t.Errorf("empty lots gave %v, %v", got, err)
	}
	for _, areas := range [][]float64{nil, {0, 0}, {-1, 101}, {math.NaN(), 1}, {math.Inf(1), 1}} {
		if _, err := lots.Cut(block, areas, west); err == nil {
			t.Errorf("%v was accepted", areas)
		}
	}
}

func BenchmarkCut(b *testing.B) {
	block := plane.Polygon{st.Ring(1, 81, 11, -1, 136, 15, 106, 72)}
	areas := []float64{2000, 3000, block.Area() - 5000}
	for b.Loop() {
		if _, err := lots.Cut(block, areas, west); err != nil {
			b.Fatal(err)
		}
	}
}
