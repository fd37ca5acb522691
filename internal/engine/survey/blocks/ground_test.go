package blocks_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
	st "frontage/internal/testkit/shapetest"
)

var (
	park  = site.Protection{Reason: "park", Use: use.Green}
	field = site.Protection{Reason: "farmland", Use: use.Green, Open: true}
)

func rect(west, south, east, north float64) plane.Polygon {
	return plane.Polygon{st.Rect(west, south, east, north)}
}

func houses(footprints ...plane.Polygon) (ground blocks.Ground) {
	for _, footprint := range footprints {
		ground.Buildings = append(ground.Buildings, site.Building{Polygons: []plane.Polygon{footprint}, Storeys: 2})
	}
	return ground
}

func reserve(protection site.Protection, polygon plane.Polygon) blocks.Ground {
	return blocks.Ground{Protected: []blocks.Reserve{{Polygon: polygon, Protection: protection}}}
}

func TestBlocksFollowTheGround(t *testing.T) {
	with := func(ways []site.Way, more ...site.Way) []site.Way { return append(ways, more...) }
	across, large := st.Line(50, -20, 50, 120), streets(st.Rect(0, 0, 600, 600))
	oneWay := func(name string, y float64) site.Way {
		return site.Way{Line: st.Line(0, y, 100, y), OneWay: true, Name: name}
	}
	for name, c := range map[string]struct {
		in              blocks.Layers
		free, protected []float64 // each block's area, rising
	}{
		"a railway": {
			blocks.Layers{Ways: with(grid(1), site.Way{Line: across, Kind: site.Railway})}, []float64{39 * 88, 39 * 88}, nil,
		},
		"a footpath": {blocks.Layers{Ways: with(grid(1), site.Way{Line: across, Kind: site.Path})}, []float64{88 * 88}, nil},
		"a footpath across a campus": {
			blocks.Layers{Ways: with(streets(st.Rect(0, 0, 300, 300)), site.Way{Line: st.Line(100, 0, 100, 300), Kind: site.Path})},
			[]float64{92 * 288, 192 * 288}, nil,
		},
		"a path that ends in a campus": {
			blocks.Layers{Ways: with(streets(st.Rect(0, 0, 300, 300)), site.Way{Line: st.Line(100, 0, 100, 200), Kind: site.Path})},
			[]float64{288 * 288}, nil,
		},
		"a wide street": {
			blocks.Layers{Ways: with(grid(1), site.Way{Line: st.Line(0, 0, 100, 0), WidthM: 40})}, []float64{74 * 88}, nil,
		},
		"a wide street that ends": {
			blocks.Layers{Ways: with(grid(1), site.Way{Line: st.Line(50, -90, 50, 0), WidthM: 40})}, []float64{88 * 88}, nil,
		},
		"a narrow street":        {blocks.Layers{Ways: with(grid(1), site.Way{Line: across, WidthM: 3})}, []float64{38 * 88, 38 * 88}, nil},
		"a wall near the street": {blocks.Layers{Ways: grid(1), Ground: houses(rect(40, 3, 60, 15))}, []float64{88*88 + 20*3}, nil},
		"a row of houses": {
			blocks.Layers{Ways: grid(1), Ground: houses(rect(30, 4, 40, 15), rect(50, 3, 60, 15))}, []float64{88*88 + 30*3}, nil,
		},
		"a shore": {blocks.Layers{Ways: streets(st.Line(0, 100, 0, 0, 100, 0, 100, 100)),
			Exclusions: inputs(st.Rect(-50, 80, 150, 200))}, []float64{88 * 74}, nil},
		"a park at one end": {
			blocks.Layers{Ways: grid(1), Ground: reserve(park, rect(0, 0, 40, 100))}, []float64{54 * 88}, []float64{34 * 88},
		},
		"a park with a verge": {blocks.Layers{Ways: grid(1), Ground: reserve(park, rect(9, 9, 91, 91))}, nil, []float64{82 * 82}},
		"a square": {blocks.Layers{Ways: grid(1), Ground: blocks.Ground{Squares: []plane.Polygon{rect(0, 0, 100, 30)}}},
			[]float64{64 * 88}, []float64{24 * 88}},
		"a paved yard": {
			blocks.Layers{Ways: grid(1), Ground: blocks.Ground{Squares: []plane.Polygon{rect(40, 40, 60, 60)}}}, []float64{88 * 88}, nil,
		},
		"a median": {
			blocks.Layers{Ways: with(grid(1), oneWay("Broadway", 35), oneWay("Broadway", 60))}, []float64{23 * 88, 28 * 88}, nil,
		},
		"a block between one-way streets": {
			blocks.Layers{Ways: with(grid(1), oneWay("First", 35), oneWay("Second", 60))}, []float64{13 * 88, 23 * 88, 28 * 88}, nil,
		},
		"a farm in a large face":  {blocks.Layers{Ways: large, Ground: houses(rect(100, 20, 120, 30))}, []float64{50 * 39}, nil},
		"a field in a large face": {blocks.Layers{Ways: large, Ground: reserve(field, rect(100, 100, 300, 300))}, nil, []float64{200 * 200}},
		"a works that is too large": {blocks.Layers{Ways: large, Ground: blocks.Ground{Developed: []plane.Polygon{rect(0, 0, 600, 600)}}},
			[]float64{294 * 588, 294 * 588}, nil},
		"a house on an open road": {
			blocks.Layers{Ways: streets(st.Line(0, 0, 500, 0)), Ground: houses(rect(100, 10, 120, 20))}, []float64{50 * 29}, nil,
		},
		"a barn far from any road": {blocks.Layers{Ways: streets(st.Line(0, 0, 500, 0)), Ground: houses(rect(100, 200, 120, 210))}, nil, nil},
		"brownfield on an open road": {blocks.Layers{Ways: streets(st.Line(0, 0, 500, 0)),
			Ground: blocks.Ground{Developed: []plane.Polygon{rect(100, 0, 200, 80)}}}, []float64{100 * 74}, nil},
		"land between road and tracks": {
			blocks.Layers{Ways: []site.Way{{Line: st.Line(0, 500, 9, 500)}, {Line: st.Rect(0, 300, 100, 400), Kind: site.Railway}}}, nil, nil,
		},
	} {
		got, _ := build(t, c.in, blocks.Defaults())
		var free, protected []float64
		for _, block := range got {
			if block.Protected == nil {
				free = append(free, block.AreaM2)
			} else {
				protected = append(protected, block.AreaM2)
			}
		}
		slices.Sort(free)
		same := func(a, b float64) bool { return math.Abs(a-b) < 1 }
		if !slices.EqualFunc(free, c.free, same) || !slices.EqualFunc(protected, c.protected, same) {
			t.Errorf("%s: got blocks of %v m² and protected ones of %v; want %v and %v", name, free, protected, c.free, c.protected)
		}
	}
}

func TestGivenBlocksKeepTheirShapeAndGetFixedLots(t *testing.T) {
	got, _ := build(t, blocks.Layers{
		Blocks: inputs(st.Rect(0, 0, 100, 100), st.Rect(100, 0, 130, 100), st.Rect(130.1, 0, 200, 100)),
		Ground: reserve(park, rect(60, -10, 130.2, 99)),
	}, blocks.Defaults())
	if part := got[0]; part.AreaM2 != 10_000 || part.Protected != nil || len(part.FixedLots) != 1 ||
		part.FixedLots[0].AreaM2 != 40*99 || overlay.Area(part.Free) != 10_000-40*99 {
		t.Errorf("the block with part of the park is %+v", part)
	}
	if whole := got[1]; whole.Protected == nil || *whole.Protected != park || whole.FixedLots != nil {
		t.Errorf("the block that is all park but a verge is %+v", whole)
	}
	if beside := got[2]; beside.Protected != nil || beside.FixedLots != nil {
		t.Errorf("the block beside the park is %+v", beside)
	}
}

func TestWarnings(t *testing.T) {
	for name, c := range map[string]struct {
		in   blocks.Layers
		want string
	}{
		"a large face": {
			blocks.Layers{Ways: streets(st.Rect(0, 0, 612, 612)), Ground: blocks.Ground{Developed: []plane.Polygon{rect(0, 0, 106, 612)}}},
			"max_block_m2 (250000 m²). Of that, 60000 m² was divided into blocks, and 300000 m²",
		},
		"a road's parcel": {blocks.Layers{Ways: grid(1), Blocks: inputs(st.Rect(6, 6, 94, 94), st.Rect(-6, -6, 106, 6))},
			"1 block (ids 2; 1344 m² in all), as they do in a right of way"},
		"blocks to the centre line": {
			blocks.Layers{Ways: grid(2), Blocks: inputs(st.Rect(0.5, 0.5, 100.5, 20), st.Rect(100.5, 0, 200, 200))}, "",
		},
	} {
		got, err := blocks.Build(t.Context(), parallel.NewPool(1), c.in, blocks.Defaults())
		if all := strings.Join(got.Warnings, " "); err != nil || !strings.Contains(all, c.want) || c.want == "" && all != "" {
			t.Errorf("%s: got %q and %v", name, all, err)
		}
	}
}
