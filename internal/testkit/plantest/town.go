package plantest

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/ingest"
)

// Town is a site that has been loaded.
type Town struct {
	*ingest.Result
	Site *site.Site
}

// TownOf returns the town of any upload.
func TownOf(uploaded *ingest.Result) *Town { return &Town{Result: uploaded, Site: uploaded.Place.Site} }

// At returns where a point of the drawing lies on the site's plane.
func (t *Town) At(x, y float64) plane.Point {
	return t.Place.Frame.ToPlane(frame.ToLonLat(plane.Point{X: x, Y: y}))
}

// Drawn returns where a point of the site's plane lies in the drawing.
func (t *Town) Drawn(p plane.Point) plane.Point { return frame.ToPlane(t.Place.Frame.ToLonLat(p)) }

// Holds reports whether some land has a point of the drawing in it.
func (t *Town) Holds(land []plane.Polygon, x, y float64) bool {
	return slices.ContainsFunc(land, func(p plane.Polygon) bool { return p.Contains(t.At(x, y)) })
}

// BlockAt returns the index of the block at a point of the drawing. There must be one.
func (t *Town) BlockAt(tb testing.TB, x, y float64) int {
	tb.Helper()
	block := slices.IndexFunc(t.Site.Blocks, func(b site.Block) bool { return b.Polygon.Contains(t.At(x, y)) })
	if block < 0 {
		tb.Fatalf("there is no block at %v, %v", x, y)
	}
	return block
}

// StreetScores returns the accessibility of each segment that fronts a block, with the tiers weighted as for FAR.
func StreetScores(r *plan.Result, p *policy.Policy) map[int32]float64 {
	scores := map[int32]float64{}
	for tier := range r.Tiers {
		for i, segment := range r.Segments {
			scores[segment] += p.FARShare(tier) * r.Tiers[tier].Score[i]
		}
	}
	return scores
}

// BestFrontage returns the most accessible of a block's streets.
func (t *Town) BestFrontage(r *plan.Result, p *policy.Policy, block int) plane.Line {
	scores := StreetScores(r, p)
	fronts := t.Site.Blocks[block].Frontage
	best := slices.MaxFunc(fronts, func(a, b site.Front) int { return cmp.Compare(scores[a.Segment], scores[b.Segment]) })
	return t.Site.Network.Segments[best.Segment].Line
}

// Near checks a figure.
func Near(tb testing.TB, what string, got, want, tolerance float64) {
	tb.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		tb.Errorf("%s is %v, want %v", what, got, want)
	}
}

// Mentions checks that one of some sentences has a text in it.
func Mentions(tb testing.TB, sentences []string, want string) {
	tb.Helper()
	if text := strings.Join(sentences, "\n"); !strings.Contains(text, want) {
		tb.Errorf("%q is not in:\n%s", want, text)
	}
}
