package blocks_test

import (
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/peterstace/simplefeatures/geom"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
	st "frontage/internal/testkit/shapetest"
)

type counts = map[string]int

func inputs(rings ...plane.Line) []blocks.Input {
	in := []blocks.Input{}
	for i, ring := range rings {
		in = append(in, blocks.Input{Polygon: plane.Polygon{ring}, Source: int32(i)})
	}
	return in
}

// grid returns n by n faces of 100 m, as long lines with no vertex where they cross, and more lines.
func grid(n int, more ...plane.Line) []site.Way {
	for i := range n + 1 {
		at, side := float64(100*i), float64(100*n)
		more = append(more, st.Line(at, 0, at, side), st.Line(0, at, side, at))
	}
	return streets(more...)
}

func streets(lines ...plane.Line) (ways []site.Way) {
	for _, line := range lines {
		ways = append(ways, site.Way{Line: line})
	}
	return ways
}

func build(t *testing.T, in blocks.Layers, opts blocks.Options) ([]site.Block, []site.Repair) {
	t.Helper()
	got, err := blocks.Build(t.Context(), parallel.NewPool(2), in, opts)
	if err != nil {
		t.Fatal(err)
	}
	for _, block := range got.Blocks {
		st.RequireNormal(t, block.Polygon)
		st.RequireValidWhenRounded(t, block.Polygon)
		if !block.Polygon.Contains(blocks.InteriorPoint(block.Polygon)) {
			t.Fatalf("the interior point is outside %v", block.Polygon)
		}
	}
	return got.Blocks, got.Repairs
}

func areaOf(all []site.Block) float64 { return (&site.Site{Blocks: all}).AreaM2() }

func TestBuild(t *testing.T) {
	const block = 88 * 88
	// A square island, with the set-back around it.
	island := func(side float64) float64 { return side*side + 4*side*6 + math.Pi*36 }
	// The end of a dead end: half of the 16-sided figure around a circle of 6 m.
	tip := 8 * 36 * math.Tan(math.Pi/16)
	big, square := st.Rect(0, 0, 400, 400), st.Rect(0, 0, 100, 100)
	for name, c := range map[string]struct {
		in      blocks.Layers
		count   int
		area    float64
		repairs counts
	}{
		"a grid":             {blocks.Layers{Ways: grid(3)}, 9, 9 * block, nil},
		"no face":            {blocks.Layers{Ways: streets(st.Line(0, 0, 500, 0), st.Line(90, -90, 90, 90))}, 0, 0, nil},
		"no ground":          {blocks.Layers{}, 0, 0, nil},
		"a dead end":         {blocks.Layers{Ways: grid(3, st.Line(50, 0, 50, 60))}, 9, 9*block - 54*12 - tip, nil},
		"a gap":              {blocks.Layers{Ways: grid(3, st.Line(50, 0, 50, 95))}, 9, 9*block - 81*12 - tip, nil},
		"a line drawn again": {blocks.Layers{Ways: grid(3, st.Line(100, 250, 100, 30))}, 9, 9 * block, nil},
		"a median":           {blocks.Layers{Ways: grid(3, st.Line(110, 0, 110, 300))}, 9, 67056, counts{"narrow_block": 3}},
		"a strip of 7.9 m":   {blocks.Layers{Ways: grid(1, st.Line(19.9, 0, 19.9, 100))}, 1, 68.1 * 88, counts{"narrow_block": 1}},
		"a strip of 8 m":     {blocks.Layers{Ways: grid(1, st.Line(20, 0, 20, 100))}, 2, 76 * 88, nil},
		"a turning loop": {
			blocks.Layers{Ways: grid(3, st.Line(300, 100, 350, 100), st.Ring(350, 100, 374, 82, 374, 118))}, 9, 9 * block, counts{"small_block": 1},
		},
		"a small face":     {blocks.Layers{Ways: streets(st.Rect(0, 0, 26, 26))}, 0, 0, counts{"small_block": 1}},
		"open country":     {blocks.Layers{Ways: streets(st.Rect(0, 0, 600, 600))}, 0, 0, counts{"large_block": 1}},
		"a loop in a face": {blocks.Layers{Ways: streets(big, st.Rect(150, 150, 250, 250))}, 2, 388*388 - island(100) + block, nil},
		"a loop on a stem": {blocks.Layers{Ways: streets(big, st.Rect(150, 150, 250, 250), st.Line(0, 200, 150, 200))},
			2, 388*388 - island(100) + block - 138*12, nil},
		"a lake": {
			blocks.Layers{Ways: grid(3), Exclusions: inputs(st.Rect(100, 100, 200, 200))}, 8, 8 * block, counts{"excluded_area": 1},
		},
		"two ponds": {blocks.Layers{Ways: grid(1), Exclusions: inputs(st.Rect(20, 20, 40, 40), st.Rect(30, 30, 50, 50))},
			1, block - 700, counts{"excluded_area": 3}},
		"a canal": {
			blocks.Layers{Ways: grid(1), Exclusions: inputs(st.Rect(40, -9, 50, 109))}, 2, 78 * 88, counts{"excluded_area": 3},
		},
		"a boundary":       {blocks.Layers{Ways: grid(3), Boundary: inputs(st.Rect(-10, -10, 110, 310))}, 3, 3 * block, nil},
		"an open boundary": {blocks.Layers{Ways: grid(3), Boundary: inputs(square[:4])}, 1, block, counts{"unclosed_ring": 1}},

		"an overlap":     {blocks.Layers{Blocks: inputs(square, st.Rect(80, 0, 180, 100))}, 2, 18000, counts{"block_overlap": 1}},
		"neighbours":     {blocks.Layers{Blocks: inputs(square, st.Rect(100, 20, 150, 70))}, 2, 12500, nil},
		"copies":         {blocks.Layers{Blocks: inputs(square, st.Reversed(square), square)}, 1, 10000, counts{"covered_block": 2}},
		"a noisy copy":   {blocks.Layers{Blocks: inputs(square, st.Rect(0.03, 0.02, 100.04, 100.03))}, 1, 10000, counts{"covered_block": 1}},
		"one inside":     {blocks.Layers{Blocks: inputs(square, st.Rect(10, 10, 20, 20))}, 1, 10000, counts{"covered_block": 1}},
		"one around":     {blocks.Layers{Blocks: inputs(st.Rect(10, 10, 20, 20), square)}, 2, 10000, counts{"block_overlap": 1}},
		"one cut in two": {blocks.Layers{Blocks: inputs(st.Rect(40, 0, 60, 100), square)}, 3, 10000, counts{"block_overlap": 1}},
		"slivers": {
			blocks.Layers{Blocks: inputs(square, st.Rect(99.98, 0, 200, 100), st.Rect(199.95, 0, 300, 100))}, 3, 30000, counts{"sliver_overlaps": 1},
		},
		"a bow-tie": {blocks.Layers{Blocks: inputs(st.Ring(0, 0, 100, 100, 100, 0, 0, 100))}, 2, 5000, counts{"invalid_polygon": 1}},
		"a crumb": {
			blocks.Layers{Blocks: inputs(square, st.Rect(200, 0, 200.9, 1), st.Rect(300, 0, 301, 1))}, 2, 10001, counts{"small_block": 1},
		},
		"given and masked": {blocks.Layers{Blocks: inputs(square, st.Rect(500, 0, 600, 9)), Boundary: inputs(big),
			Exclusions: inputs(st.Rect(90, -5, 200, 200))}, 1, 9000, counts{"outside_boundary": 1, "excluded_area": 1}},
	} {
		t.Run(name, func(t *testing.T) {
			got, repairs := build(t, c.in, blocks.Defaults())
			kinds := counts{}
			for _, repair := range repairs {
				kinds[repair.Kind]++
			}
			if len(got) != c.count || math.Abs(areaOf(got)-c.area) > 2e-5*c.area || !maps.Equal(kinds, c.repairs) {
				t.Errorf("got %d blocks of %v m² and %v; want %d of %v and %v", len(got), areaOf(got), kinds, c.count, c.area, c.repairs)
			}
		})
	}
}

func TestAnOverlapIsLocatedAndNamed(t *testing.T) {
	_, repairs := build(t, blocks.Layers{Blocks: inputs(st.Rect(0, 0, 100, 100), st.Rect(80, 0, 180, 100))}, blocks.Defaults())
	want := []site.Repair{{
		Kind: "block_overlap", Layer: "blocks", Source: 1, At: plane.Point{X: 90, Y: 50},
		Detail: "Cut 2000 m² from a block of 10000 m² where it overlaps earlier blocks (feature 0).",
	}}
	if !slices.Equal(repairs, want) {
		t.Errorf("got %+v", repairs)
	}
}

func TestDerivedBlocksRunSouthToNorthThenWestToEast(t *testing.T) {
	got, _ := build(t, blocks.Layers{Ways: grid(3)}, blocks.Options{StreetWidthM: 20, MaxBlockM2: 1e4})
	for i, block := range got {
		x, y := float64(i%3*100), float64(i/3*100)
		if !slices.Equal(block.Polygon[0], st.Rect(x+10, y+10, x+90, y+90)) || block.Source != site.NoSource {
			t.Errorf("block %d is %v", i, block)
		}
	}
}

func TestGivenBlocksShareOutTheirUnionHoweverTheyAreDrawn(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 6 {
		var rings []plane.Line
		var union geom.Geometry
		for range 40 {
			ring := st.Star(random, plane.Point{X: 500 * random.Float64(), Y: 300 * random.Float64()}, 7, 20, 70)
			rings = append(rings, ring)
			var err error
			if union, err = geom.Union(union, st.Geometry(plane.Polygon{ring})); err != nil {
				t.Fatal(err)
			}
		}
		in := blocks.Layers{Blocks: inputs(rings...)}
		got, repairs := build(t, in, blocks.Defaults())
		if math.Abs(areaOf(got)/union.Area()-1) > 1e-4 {
			t.Errorf("the blocks have %v m², and the union %v", areaOf(got), union.Area())
		}
		for _, block := range got {
			p := blocks.InteriorPoint(block.Polygon)
			if first := slices.IndexFunc(rings, func(ring plane.Line) bool { return ring.Winding(p) != 0 }); first != int(block.Source) {
				t.Errorf("%v went to feature %d, not %d", p, block.Source, first)
			}
		}
		for i := range in.Blocks {
			in.Blocks[i].Polygon = st.Redrawn(random, in.Blocks[i].Polygon)
		}
		again, err := blocks.Build(t.Context(), parallel.NewPool(1), in, blocks.Defaults())
		if err != nil || !reflect.DeepEqual(got, again.Blocks) || !slices.Equal(repairs, again.Repairs) {
			t.Errorf("redrawing the rings changed the result (%v)", err)
		}
	}
}

func TestFacesOfRandomLinesTileTheirFrame(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 60 {
		ground := []plane.Line{st.Rect(0, 0, 900, 900)}
		for range 1 + random.IntN(8) {
			ground = append(ground, st.Scribble(random, 2+random.IntN(4), 10, 100))
		}
		faces, err := overlay.Enclose(t.Context(), ground)
		if err != nil {
			t.Fatal(err)
		}
		area := 0.0
		for f := range faces.Len() {
			st.RequireNormal(t, faces.Polygon(f))
			area += faces.Polygon(f).Area()
		}
		if math.Abs(area-900*900) > 1e-3 {
			t.Fatalf("the faces of %v have %v m²", ground, area)
		}
		got, _ := build(t, blocks.Layers{Ways: streets(ground...)}, blocks.Options{StreetWidthM: 12, MaxBlockM2: 1e6})
		for _, block := range got {
			for _, p := range slices.Concat(block.Polygon...) {
				for _, line := range ground {
					// Only the neck of land across a gap comes nearer.
					if gap := line.Distance(p); gap < 5.98 && min(p.Distance(line[0]), p.Distance(line[len(line)-1])) > 13 {
						t.Fatalf("a block is %v m from a street of %v", gap, ground)
					}
				}
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	square, far := st.Rect(0, 0, 100, 100), st.Rect(9000, 0, 9100, 100)
	for name, c := range map[string]struct {
		in      blocks.Layers
		opts    blocks.Options
		pointer string
	}{
		"a boundary elsewhere":  {blocks.Layers{Ways: grid(2), Boundary: inputs(far)}, blocks.Defaults(), "/boundary"},
		"a boundary of no area": {blocks.Layers{Ways: grid(2), Boundary: inputs(st.Ring(0, 0, 5, 5))}, blocks.Defaults(), "/boundary"},
		"blocks in degrees":     {blocks.Layers{Blocks: inputs(st.Rect(4, 50, 4.01, 50.01))}, blocks.Defaults(), "/blocks"},
		"all excluded":          {blocks.Layers{Blocks: inputs(square), Exclusions: inputs(square)}, blocks.Defaults(), "/blocks"},
		"a negative width":      {blocks.Layers{Ways: grid(2)}, blocks.Options{StreetWidthM: -1, MaxBlockM2: 1}, "/street_width_m"},
	} {
		_, err := blocks.Build(t.Context(), parallel.NewPool(1), c.in, c.opts)
		if f, ok := fault.As(err); !ok || f.Fields[0].Pointer != c.pointer {
			t.Errorf("%s: got %v", name, err)
		}
	}
	tooMany := slices.Repeat(inputs(square), blocks.MaxBlocks+1)
	if _, err := blocks.Build(t.Context(), parallel.NewPool(1), blocks.Layers{Blocks: tooMany},
		blocks.Defaults()); !fault.Is(err, fault.TooLarge) {
		t.Errorf("too many blocks gave %v", err)
	}
}

func BenchmarkDerive(b *testing.B) {
	in, pool := blocks.Layers{Ways: grid(100)}, parallel.NewPool(1)
	for b.Loop() {
		if _, err := blocks.Build(b.Context(), pool, in, blocks.Defaults()); err != nil {
			b.Fatal(err)
		}
	}
}
