package overlay_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/support/fault"
	st "frontage/internal/testkit/shapetest"
)

func TestABufferHoldsJustWhatIsWithinItsWidth(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 20 {
		widthM := 1 + 60*random.Float64()
		star := st.Star(random, plane.Point{X: 100, Y: 100}, 12, 30, 90)
		holed := plane.Polygon{st.Rect(0, 0, 200, 200), slices.Clone(star)}
		slices.Reverse(holed[1])
		for name, c := range map[string]struct {
			land     []plane.Polygon
			distance func(plane.Point) float64
		}{
			"a point": {[]plane.Polygon{overlay.Circle(star[0], widthM)}, star[0].Distance},
			"a line":  {fault.Must(overlay.BufferLine(t.Context(), star[:9], widthM)), star[:9].Distance},
			"a loop":  {fault.Must(overlay.BufferLine(t.Context(), star, widthM)), star.Distance},
			"a star":  {fault.Must(overlay.BufferPolygon(t.Context(), plane.Polygon{star}, widthM)), distanceTo(plane.Polygon{star})},
			"a hole":  {fault.Must(overlay.BufferPolygon(t.Context(), holed, widthM)), distanceTo(holed)},
		} {
			for range 300 {
				p := plane.Point{X: -70 + 340*random.Float64(), Y: -70 + 340*random.Float64()}
				isInside := slices.ContainsFunc(c.land, func(polygon plane.Polygon) bool { return polygon.Contains(p) })
				if beyondM := c.distance(p) - widthM; math.Abs(beyondM) > 0.002*widthM && isInside != (beyondM < 0) {
					t.Fatalf("%s with %v m: %v is %v m beyond, and inside: %v", name, widthM, p, beyondM, isInside)
				}
			}
		}
	}
}

func distanceTo(polygon plane.Polygon) func(plane.Point) float64 {
	return func(p plane.Point) float64 {
		if polygon.Contains(p) {
			return 0
		}
		return min(polygon[0].Distance(p), polygon[len(polygon)-1].Distance(p))
	}
}
