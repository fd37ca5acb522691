package frontage_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/engine/survey/frontage"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
	st "frontage/internal/testkit/shapetest"
	"frontage/internal/testkit/testenv"
)

func assign(t *testing.T, streets []plane.Line, rings ...plane.Line) ([]site.Block, []string, error) {
	t.Helper()
	var net site.Network
	for _, line := range streets {
		net.Segments = append(net.Segments, site.Segment{Line: line})
	}
	var all []site.Block
	for _, ring := range rings {
		in := blocks.Layers{Blocks: []blocks.Input{{Polygon: plane.Polygon{ring}}}}
		built, err := blocks.Build(t.Context(), parallel.NewPool(1), in, blocks.Defaults())
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, built.Blocks...)
	}
	warnings, err := frontage.Assign(t.Context(), parallel.NewPool(2), &net, all)
	return all, warnings, err
}

func segmentsOf(block site.Block) (segments []int32) {
	for _, front := range block.Frontage {
		segments = append(segments, front.Segment)
	}
	return segments
}

type collection[T any] struct {
	Features []struct {
		Geometry struct {
			Coordinates T `json:"coordinates"`
		} `json:"geometry"`
	} `json:"features"`
}

func TestWorkedExample(t *testing.T) {
	var example struct {
		Site struct {
			Network collection[[][]float64]   `json:"network"`
			Blocks  collection[[][][]float64] `json:"blocks"`
		} `json:"site"`
		Want struct {
			Frontage [][]int32 `json:"frontage_lines"`
			Anchor   []int32   `json:"anchor_line"`
		} `json:"expected_by_source_block"`
	}
	if err := json.Unmarshal(testenv.Case(t, "worked-example.json"), &example); err != nil {
		t.Fatal(err)
	}
	var streets, rings []plane.Line
	for _, f := range example.Site.Network.Features {
		streets = append(streets, st.Line(slices.Concat(f.Geometry.Coordinates...)...))
	}
	for _, f := range example.Site.Blocks.Features {
		rings = append(rings, st.Line(slices.Concat(f.Geometry.Coordinates[0]...)...))
	}
	got, _, err := assign(t, streets, rings...)
	if err != nil || len(got) != 12 {
		t.Fatalf("got %d blocks, %v", len(got), err)
	}
	for i, block := range got {
		if !slices.Equal(segmentsOf(block), example.Want.Frontage[i]) || block.Anchor != example.Want.Anchor[i] {
			t.Errorf("block %d faces %v with anchor %d", i, segmentsOf(block), block.Anchor)
		}
	}
}

func TestTiesGoToTheLowerSegmentAtAnyAngle(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 50 {
		angle := random.Float64() * 7
		shapes := st.Moved(plane.Polygon{
			st.Line(0, 0, 100, 0), st.Line(100, 0, 100, 100), st.Line(100, 100, 0, 100), st.Line(0, 100, 0, 0),
			st.Line(100, 20, 0, 20), // as far inside the block's south side as the first is outside it
			st.Rect(10, 10, 90, 90),
		}, func(p plane.Point) plane.Point { return st.Turned(plane.Point{X: 7000 + p.X, Y: p.Y}, angle) })

		got, _, err := assign(t, shapes[:4], shapes[5])
		if err != nil || got[0].Anchor != 0 || len(got[0].Frontage) != 4 || math.Abs(got[0].Frontage[3].LengthM-80) > 1e-9 {
			t.Fatalf("four equal sides gave %+v, %v", got[0], err)
		}
		got, _, err = assign(t, shapes[:5], shapes[5])
		if err != nil {
			t.Fatal(err)
		}
		if front := got[0].Frontage[0]; front.Segment != 0 || math.Abs(front.LengthM-80) > 1e-9 {
			t.Fatalf("two streets equally near gave %+v", got[0].Frontage)
		}
	}
}

func TestFrontageEqualsBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	var streets, rings []plane.Line
	for range 60 {
		streets = append(streets, st.Star(random, plane.Point{X: 900 * random.Float64(), Y: 900 * random.Float64()}, 8, 20, 70)[:4])
		rings = append(rings, st.Star(random, plane.Point{X: 900 * random.Float64(), Y: 900 * random.Float64()}, 6, 10, 50))
	}
	got, _, err := assign(t, streets, rings...)
	if err != nil {
		t.Fatal(err)
	}
	for _, block := range got {
		ring := block.Polygon[0]
		pieces := math.Ceil(ring.Length() / 5)
		lengths := make([]float64, len(streets))
		for piece := range int(pieces) {
			middle := ring.PointAt((float64(piece) + 0.5) * ring.Length() / pieces)
			var distances []float64
			for _, street := range streets {
				distances = append(distances, street.Distance(middle))
			}
			if least := slices.Min(distances); least <= 30 {
				lengths[slices.Index(distances, least)] += ring.Length() / pieces
			}
		}
		if block.Detached != (slices.Max(lengths) == 0) {
			t.Errorf("detached is %v for %v", block.Detached, ring)
		}
		for _, front := range block.Frontage {
			lengths[front.Segment] -= front.LengthM
		}
		if !block.Detached && max(slices.Max(lengths), -slices.Min(lengths)) > 1e-9 {
			t.Errorf("got %v for %v", block.Frontage, ring)
		}
	}
}

func TestBlocksAwayFromStreets(t *testing.T) {
	// The second street is the nearer to the long block's side, though not to any of its corners.
	streets := []plane.Line{st.Line(-70, 100, -60, 100), st.Line(300, 0, 300, 50)}
	got, warnings, err := assign(t, streets, st.Rect(0, 100, 600, 150), st.Rect(310, 0, 330, 20))
	if err != nil || !got[0].Detached || got[0].Anchor != 1 || got[0].Frontage[0].LengthM <= 0 || got[1].Detached {
		t.Errorf("got %+v, %v", got, err)
	}
	if len(warnings) != 1 || !strings.HasPrefix(warnings[0], "Block 1 has no street") {
		t.Errorf("warned %q", warnings)
	}
	if _, _, err = assign(t, streets, st.Rect(1290, 0, 1400, 50)); err != nil {
		t.Errorf("a block 990 m away gave %v", err)
	}
	if _, _, err = assign(t, streets, st.Rect(-5000, -5000, 5000, 5000)); err != nil {
		t.Errorf("a block around the network gave %v", err)
	}
	_, _, err = assign(t, streets, st.Rect(1500, 0, 1600, 50))
	if !fault.Is(err, fault.Unusable) || !strings.Contains(err.Error(), "too far from the network: the nearest is 1.2 km") {
		t.Errorf("a block 1200 m away gave %v", err)
	}
}

func TestEdgeDistance(t *testing.T) {
	streets := []plane.Line{st.Line(0, 0, 1000, 1000), st.Line(0, 1000, 1000, 0)}
	got, _, err := assign(t, streets, st.Rect(400, 450, 700, 500), st.Rect(950, 400, 1050, 500))
	if err != nil || got[0].EdgeDistanceM != 300 || got[1].EdgeDistanceM != 0 {
		t.Errorf("got %+v, %v", got, err)
	}
	if got, _, err = assign(t, streets[:1], st.Rect(400, 450, 700, 500)); err != nil || got[0].EdgeDistanceM != 0 {
		t.Errorf("one straight street gave %+v, %v", got, err)
	}
}
