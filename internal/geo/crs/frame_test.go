package crs

import (
	"bufio"
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/testkit/testenv"
)

var anchors = []plane.Point{
	{}, {X: -122.29, Y: 37.81}, {X: 179.999, Y: -16.8}, {X: 15.6, Y: 78.2}, {X: 30, Y: -45}, {X: 10, Y: 89.9}, {Y: -90},
}

func pointWithin(random *rand.Rand, reach float64) plane.Point {
	sin, cos := math.Sincos(random.Float64() * 2 * math.Pi)
	distance := reach * math.Sqrt(random.Float64())
	return plane.Point{X: distance * cos, Y: distance * sin}
}

func TestFrameRoundTrips(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, anchor := range anchors {
		frame := Frame{AnchorLonLat: anchor, Anchor: plane.Point{X: 1000, Y: -2000}}
		if off := metresApart(frame.ToLonLat(frame.Anchor), anchor); !within(off, 0, 1e-5) {
			t.Errorf("the anchor at %v is %g m out", anchor, off)
		}
		for range 500 {
			p := pointWithin(random, FrameReachM)
			lonLat := frame.ToLonLat(p)
			if off := frame.ToPlane(lonLat).Distance(p); !within(off, 0, 1e-5) || math.Abs(lonLat.X) > 180 {
				t.Fatalf("about %v, %v comes back %g m out, through %v", anchor, p, off, lonLat)
			}
		}
	}
}

// A conformal map's area scale is its length scale squared, so 0.05% in length is 0.1% in area.
func TestFrameLengthsAreGeodesic(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var pairs bytes.Buffer
	var lengths []float64
	for _, anchor := range anchors {
		frame := Frame{AnchorLonLat: anchor}
		for range 200 {
			p, step := pointWithin(random, FrameReachM), pointWithin(random, 1000)
			q := plane.Point{X: p.X + step.X, Y: p.Y + step.Y}
			a, b := frame.ToLonLat(p), frame.ToLonLat(q)
			fmt.Fprintf(&pairs, "%.12f %.12f %.12f %.12f\n", a.Y, a.X, b.Y, b.X)
			lengths = append(lengths, p.Distance(q))
		}
	}
	geod := exec.CommandContext(t.Context(), testenv.Program(t, "geod"), "+ellps=WGS84", "-I", "-f", "%.3f", "-F", "%.6f")
	geod.Stdin = &pairs
	out, err := geod.Output()
	if err != nil {
		t.Fatal(err)
	}
	lines, most := bufio.NewReader(bytes.NewReader(out)), 0.0
	for _, length := range lengths {
		var azimuth, geodesic float64
		if _, err := fmt.Fscanln(lines, &azimuth, &azimuth, &geodesic); err != nil {
			t.Fatal(err)
		}
		most = max(most, math.Abs(length/geodesic-1))
	}
	t.Logf("lengths are out by at most %.4f%%", 100*most)
	if !within(most, 0, 0.0005) {
		t.Fail()
	}
}

func TestFrameIsFiniteAtTheAntipode(t *testing.T) {
	p := Frame{AnchorLonLat: plane.Point{X: 180}}.ToPlane(plane.Point{})
	if !within(p.Distance(plane.Point{}), 1e9, 1e12) {
		t.Errorf("the antipode is at %v", p)
	}
}

func BenchmarkFrameToLonLat(b *testing.B) {
	frame := Frame{AnchorLonLat: anchors[1]}
	for b.Loop() {
		frame.ToLonLat(plane.Point{X: 1234, Y: -567})
	}
}
