package overlay_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/peterstace/simplefeatures/geom"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/fault"
	st "frontage/internal/testkit/shapetest"
)

func makeValid(t *testing.T, raw ...plane.Line) (parts []plane.Polygon, kinds []string) {
	t.Helper()
	parts, repairs, err := overlay.MakeValid(t.Context(), raw)
	if err != nil {
		t.Fatal(err)
	}
	for _, repair := range repairs {
		kinds = append(kinds, repair.Kind)
	}
	return parts, kinds
}

func TestMakeValid(t *testing.T) {
	square := st.Rect(0, 0, 100, 100)
	invalid, unusable := []string{overlay.KindInvalidPolygon}, []string{overlay.KindUnusablePolygon}
	for name, c := range map[string]struct {
		raw   plane.Polygon
		parts int
		area  float64
		kinds []string
	}{
		"clockwise":           {plane.Polygon{st.Reversed(square)}, 1, 10000, nil},
		"repeated points":     {plane.Polygon{st.Ring(0, 0, 0, 0, 9, 0, 9, 9, 9, 9, 0, 9, 0, 0)}, 1, 81, nil},
		"a doubled vertex":    {plane.Polygon{st.Ring(0, 0, 9, 0, 9, 9, 9.0001, 8.9999, 0, 9)}, 1, 81, nil},
		"open":                {plane.Polygon{square[:4]}, 1, 10000, []string{overlay.KindUnclosedRing}},
		"bow-tie":             {plane.Polygon{st.Ring(0, 0, 100, 100, 100, 0, 0, 100)}, 2, 5000, invalid},
		"bow-tie on a vertex": {plane.Polygon{st.Ring(0, 0, 50, 50, 100, 100, 100, 0, 50, 50, 0, 100)}, 2, 5000, invalid},
		"spike out":           {plane.Polygon{st.Ring(0, 0, 10, 0, 10, 10, 30, 30, 10, 10, 0, 10)}, 1, 100, invalid},
		"spike in":            {plane.Polygon{st.Ring(0, 0, 10, 0, 10, 10, 5, 5, 10, 10, 0, 10)}, 1, 100, invalid},
		"overshoot":           {plane.Polygon{st.Ring(0, 0, 20, 0, 10, 0, 10, 10, 0, 10)}, 1, 100, invalid},
		"drawn twice":         {plane.Polygon{slices.Concat(square, square)}, 1, 10000, invalid},
		"keyhole":             {plane.Polygon{st.Ring(0, 0, 9, 0, 9, 9, 0, 9, 0, 0, 3, 3, 3, 6, 6, 6, 6, 3, 3, 3)}, 1, 72, invalid},
		"touching itself":     {plane.Polygon{st.Ring(0, 0, 5, 0, 3, 4, 7, 4, 5, 0, 10, 0, 10, 10, 0, 10)}, 1, 92, invalid},
		"a touching hole":     {plane.Polygon{square, st.Ring(50, 0, 40, 10, 60, 10)}, 1, 9900, nil},
		"a hole that parts":   {plane.Polygon{square, st.Ring(50, 0, 40, 50, 50, 100, 60, 50)}, 2, 9000, invalid},
		"a hole outside":      {plane.Polygon{square, st.Rect(200, 0, 210, 10)}, 2, 10100, invalid},
		"a hole across":       {plane.Polygon{square, st.Rect(90, 40, 310, 160)}, 1, 9400, invalid},
		"holes overlapping":   {plane.Polygon{square, st.Rect(10, 10, 30, 30), st.Rect(20, 20, 40, 40)}, 1, 9300, invalid},
		"an island in a hole": {plane.Polygon{square, st.Rect(10, 10, 40, 40), st.Rect(20, 20, 30, 30)}, 2, 9200, invalid},
		"the hole first":      {plane.Polygon{st.Rect(40, 40, 60, 60), square}, 1, 9600, invalid},
		"the ring again":      {plane.Polygon{square, square}, 1, 10000, invalid},
		"a hole twice":        {plane.Polygon{square, st.Rect(10, 10, 40, 40), st.Rect(10, 10, 40, 40)}, 1, 9100, invalid},
		"a hole of no area":   {plane.Polygon{square, st.Ring(5, 5, 6, 6)}, 1, 10000, unusable},
		"in line":             {plane.Polygon{st.Ring(0, 0, 5, 5, 9, 9)}, 0, 0, unusable},
		"a point":             {plane.Polygon{st.Line(1, 1)}, 0, 0, unusable},
		"not a number":        {plane.Polygon{st.Ring(0, 0, math.NaN(), 0, 5, 5)}, 0, 0, unusable},
		"out of range":        {plane.Polygon{st.Rect(0, 0, 1e300, 1)}, 0, 0, unusable},
		"a vast bow-tie":      {plane.Polygon{st.Ring(0, 0, 1e9, 1e9, 1e9, 0, 0, 1e9)}, 2, 5e17, invalid},
		"no rings":            {plane.Polygon{{}}, 0, 0, nil},
	} {
		t.Run(name, func(t *testing.T) {
			parts, kinds := makeValid(t, c.raw...)
			st.RequireNormal(t, parts...)
			if len(parts) != c.parts || math.Abs(overlay.Area(parts)-c.area) > 1e-9*c.area || !slices.Equal(kinds, c.kinds) {
				t.Errorf("got %d parts of %v m² and %v; want %d of %v and %v", len(parts), overlay.Area(parts), kinds, c.parts, c.area, c.kinds)
			}
		})
	}
}

// Steps near the grid's own size make nearly every crossing a matter of rounding.
func TestScribblesBecomeValidHoweverTheyAreDrawn(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 600 {
		step := []float64{10, 0.37, 0.004, 0.001}[i%4]
		raw := plane.Polygon{st.Scribble(random, 4+random.IntN(14), 3+random.IntN(20), step)}
		for range random.IntN(3) {
			raw = append(raw, st.Scribble(random, 4, 12, step))
		}
		parts, repairs, err := overlay.MakeValid(t.Context(), raw)
		if err != nil {
			t.Fatal(err)
		}
		for _, part := range parts {
			st.RequireNormal(t, part)
		}
		st.RequireValidWhenRounded(t, parts...)
		again, repairsAgain, err := overlay.MakeValid(t.Context(), st.Redrawn(random, raw))
		if err != nil || !reflect.DeepEqual(parts, again) || !reflect.DeepEqual(repairs, repairsAgain) {
			t.Fatalf("redrawing %v changed the result (%v)", raw, err)
		}
		for range 30 {
			p := plane.Point{X: random.Float64() * 22 * step, Y: random.Float64() * 22 * step}
			inside := slices.ContainsFunc(parts, func(part plane.Polygon) bool { return part.Contains(p) })
			if len(raw) == 1 && raw[0].Distance(p) > 0.03 && inside != (raw[0].Winding(p) != 0) {
				t.Fatalf("%v is wrongly inside=%v for %v", p, inside, raw)
			}
		}
	}
}

func TestFacesKnowWhatWindsAroundThem(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	// Many separate islands, some within others, and enough vertices for the indexed searches.
	var shapes [][]plane.Line
	for range 300 {
		centre, size := plane.Point{X: float64(random.IntN(40)) * 50, Y: float64(random.IntN(10)) * 50}, float64(1+random.IntN(6))*5
		ring := st.Ring(centre.X-size, centre.Y, centre.X, centre.Y-size, centre.X+size, centre.Y, centre.X, centre.Y+size)
		shapes = append(shapes, []plane.Line{ring})
	}
	shapes = append(shapes, []plane.Line{st.Reversed(st.Rect(125, -80, 1525, 600))})
	a, err := overlay.Arrange(t.Context(), shapes...)
	if err != nil {
		t.Fatal(err)
	}
	areas := make([]float64, len(shapes))
	for _, face := range a.Faces {
		for _, w := range face.Windings {
			areas[w.Shape] += float64(w.Count) * face.AreaM2
		}
	}
	for i, shape := range shapes {
		if want := shape[0].SignedArea(); math.Abs(areas[i]-want) > 1e-6 {
			t.Errorf("shape %d covers %v m², want %v", i, areas[i], want)
		}
	}
}

func TestSubtractAgreesWithTheLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	lake, _ := makeValid(t, st.Star(random, plane.Point{}, 900, 280, 300), st.Star(random, plane.Point{}, 200, 90, 100))
	atlas, water := overlay.NewAtlas(t.Context(), lake), st.Geometry(lake...)
	for range 25 {
		centre := plane.Point{X: random.Float64()*600 - 300, Y: random.Float64()*600 - 300}
		block, _ := makeValid(t, st.Star(random, centre, 9, 40, 120), st.Star(random, centre, 5, 5, 20))
		kept, lost, err := atlas.Subtract(t.Context(), block[0], 1)
		if err != nil {
			t.Fatal(err)
		}
		st.RequireNormal(t, kept...)
		st.RequireValidWhenRounded(t, kept...)
		want, err := geom.Difference(st.Geometry(block...), water)
		if err != nil {
			t.Fatal(err)
		}
		if math.Abs(overlay.Area(kept)-want.Area()) > 0.5 || math.Abs(overlay.Area(kept)+overlay.Area(lost)-block[0].Area()) > 0.5 {
			t.Errorf("kept %v and lost %v of %v; want %v kept", overlay.Area(kept), overlay.Area(lost), block[0].Area(), want.Area())
		}
		if got := atlas.At(centre) == 0; got != lake[0].Contains(centre) {
			t.Errorf("At(%v) found the lake: %v", centre, got)
		}
	}
}

func TestSubtractingAVastPolygonKeepsMillimetres(t *testing.T) {
	atlas := overlay.NewAtlas(t.Context(), []plane.Polygon{{st.Rect(-1e9, -1e9, 12.345, 1e9)}})
	kept, _, err := atlas.Subtract(t.Context(), plane.Polygon{st.Rect(0, 0, 100, 100)}, 1)
	if want := []plane.Polygon{{st.Rect(12.345, 0, 100, 100)}}; err != nil || !reflect.DeepEqual(kept, want) {
		t.Errorf("got %v, %v", kept, err)
	}
}

func TestInsetKeepsWhatIsFarFromTheOutline(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for i := range 200 {
		raw := plane.Polygon{st.Star(random, plane.Point{}, 5+random.IntN(60), 25, 26+80*random.Float64())}
		if i%3 == 0 {
			raw = append(raw, st.Star(random, plane.Point{}, 5, 2, 12))
		}
		polygon, _ := makeValid(t, raw...)
		distance := 1 + 30*random.Float64()*random.Float64()
		parts, err := overlay.Inset(t.Context(), polygon[0], distance)
		if err != nil {
			t.Fatal(err)
		}
		st.RequireNormal(t, parts...)
		for range 100 {
			p := plane.Point{X: random.NormFloat64() * 30, Y: random.NormFloat64() * 30}
			depth := min(raw[0].Distance(p), raw[len(raw)-1].Distance(p))
			inside := slices.ContainsFunc(parts, func(part plane.Polygon) bool { return part.Contains(p) })
			if inside && (!raw.Contains(p) || depth < distance-0.02) || !inside && raw.Contains(p) && depth > distance*1.02+0.02 {
				t.Fatalf("%v, %v from the outline, is inside=%v for an inset of %v: %v", p, depth, inside, distance, raw)
			}
		}
	}
}

func TestAHopelessTangleIsDroppedAndReported(t *testing.T) {
	tangle := st.Scribble(rand.New(rand.NewPCG(9, 9)), 5000, 100_000, 0.01)
	if parts, kinds := makeValid(t, tangle); len(parts) != 0 || !slices.Equal(kinds, []string{overlay.KindTangledPolygon}) {
		t.Errorf("got %d parts and %v", len(parts), kinds)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := overlay.MakeValid(ctx, plane.Polygon{tangle}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled, it gave %v", err)
	}
}

func TestALayerOfTanglesIsRefused(t *testing.T) {
	var tangles overlay.Tangles
	repairs := slices.Repeat([]site.Repair{{Kind: overlay.KindTangledPolygon, Layer: "blocks"}, {Kind: overlay.KindInvalidPolygon}}, 10)
	if err := tangles.Add(repairs); err != nil {
		t.Errorf("ten tangles gave %v", err)
	}
	if err := tangles.Add(repairs[:1]); !fault.Is(err, fault.Unusable) {
		t.Errorf("eleven gave %v", err)
	}
}

func TestBoundedRefusesAPileButNotAMap(t *testing.T) {
	for _, stepM := range []float64{0.001, 200} {
		var polygons []plane.Polygon
		for i := range 200 {
			polygons = append(polygons, plane.Polygon{st.Star(rand.New(rand.NewPCG(1, 1)), plane.Point{X: float64(i) * stepM}, 100, 90, 91)})
		}
		looks := 0
		err := overlay.Bounded(t.Context(), "blocks", 200*101, func(ctx context.Context) error {
			for atlas := overlay.NewAtlas(ctx, polygons); looks < 100_000 && ctx.Err() == nil; looks++ {
				atlas.At(plane.Point{})
			}
			return ctx.Err()
		})
		if piled := stepM < 1; piled != fault.Is(err, fault.TooLarge) || piled != (looks < 100_000) {
			t.Errorf("%g m apart: got %v after %d look-ups", stepM, err, looks)
		}
	}
}
