package overlay

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
)

// The kinds of repair that any polygon layer may need.
const (
	KindUnclosedRing    = "unclosed_ring"
	KindInvalidPolygon  = "invalid_polygon"
	KindUnusablePolygon = "unusable_polygon"
	KindTangledPolygon  = "tangled_polygon"
)

// maxCoordinateM keeps millimetres exact in a float64.
const maxCoordinateM = 1e12

// MakeValid returns the normal polygons that raw rings mean, and its repairs without Layer and
// Source. Where a ring starts and how it winds make no difference. The error is the context's.
//
// A ring holds all that it winds around, either way. Later rings are holes in the first, but one
// that lies outside it or within a hole is a part of its own, and one around it is the outer ring.
func MakeValid(ctx context.Context, raw plane.Polygon) ([]plane.Polygon, []site.Repair, error) {
	rings, repairs := normalRings(raw)
	if len(rings) == 0 {
		return nil, repairs, nil
	}
	clearance := ClearanceOf(rings)
	if clearance.isClear() && holesAreInPlace(rings) {
		return []plane.Polygon{rings}, repairs, nil
	}
	parts, err := rebuild(ctx, rings)
	at := clearance.At
	if clearance.isClear() {
		at = rings[len(rings)-1][0]
	}
	switch {
	case errors.Is(err, ErrTangled):
		return nil, append(repairs, site.Repair{Kind: KindTangledPolygon, At: at, Detail: "Dropped a polygon: " + err.Error() + "."}), nil
	case err != nil:
		return nil, nil, err
	case len(parts) == 0:
		return nil, append(repairs, unusable(at, "it encloses no area")), nil
	case !isSameOutline(rings, parts):
		repairs = append(repairs, site.Repair{Kind: KindInvalidPolygon, At: at, Detail: describeFlaw(clearance)})
	}
	return parts, repairs, nil
}

func unusable(at plane.Point, why string) site.Repair {
	return site.Repair{Kind: KindUnusablePolygon, At: at, Detail: "Dropped a polygon: " + why + "."}
}

func describeFlaw(clearance Clearance) string {
	if clearance.isClear() {
		return "Rebuilt a polygon whose holes were not all inside its outer ring and outside each other."
	}
	return "Rebuilt a polygon whose outline crosses, touches or doubles back on itself."
}

// normalRings closes, turns and orders the rings, and drops those with too few points.
func normalRings(raw plane.Polygon) (rings plane.Polygon, repairs []site.Repair) {
	for _, ring := range raw {
		if slices.ContainsFunc(ring, isWild) {
			var at plane.Point
			if tame := slices.DeleteFunc(slices.Clone(ring), isWild); len(tame) > 0 {
				at = slices.MinFunc(tame, plane.Point.Compare)
			}
			return nil, []site.Repair{unusable(at, "a coordinate is out of range")}
		}
		if len(ring) == 0 {
			continue
		}
		normal := normalRing(ring)
		if len(normal) < 4 {
			repairs = append(repairs, site.Repair{Kind: KindUnusablePolygon, At: normal[0], Detail: "Dropped a ring of fewer than three points."})
			continue
		}
		if ring[0] != ring[len(ring)-1] {
			repairs = append(repairs, site.Repair{Kind: KindUnclosedRing, At: normal[0], Detail: "Closed a ring that did not end where it began."})
		}
		if len(rings) > 0 {
			slices.Reverse(normal)
		}
		rings = append(rings, normal)
	}
	if len(rings) > 2 {
		slices.SortFunc(rings[1:], compareRings)
	}
	return rings, repairs
}

func isWild(p plane.Point) bool {
	return !(math.Abs(p.X) <= maxCoordinateM && math.Abs(p.Y) <= maxCoordinateM)
}

// normalRing returns a closed copy that repeats no point in a row, and runs counter-clockwise from
// its lowest vertex.
func normalRing(ring plane.Line) plane.Line {
	points := slices.Compact(slices.Clone(ring))
	if last := len(points) - 1; last > 0 && points[0] == points[last] {
		points = points[:last]
	}
	n := len(points)
	start, step := 0, 1
	// A ring may pass its lowest vertex more than once; the next few then decide.
	const lookAhead = 16
	for i := range points {
		for _, way := range [...]int{1, n - 1} {
			order := 0
			for k := 0; k < lookAhead && order == 0; k++ {
				order = points[(i+k*way)%n].Compare(points[(start+k*step)%n])
			}
			if order < 0 {
				start, step = i, way
			}
		}
	}
	normal := make(plane.Line, n+1)
	for k := range normal {
		normal[k] = points[(start+k*step)%n]
	}
	if normal.SignedArea() < 0 {
		slices.Reverse(normal)
	}
	return normal
}

// holesAreInPlace reports whether rings that are clear of each other make a valid polygon. With
// many holes it does not try, and says no.
func holesAreInPlace(rings plane.Polygon) bool {
	const worthArranging = 32
	if len(rings) > worthArranging {
		return false
	}
	for h := 1; h < len(rings); h++ {
		for r, ring := range rings {
			if r != h && (ring.Winding(rings[h][0]) != 0) != (r == 0) {
				return false
			}
		}
	}
	return true
}

func rebuild(ctx context.Context, rings plane.Polygon) ([]plane.Polygon, error) {
	shapes := make([][]plane.Line, len(rings))
	for r := range rings {
		shapes[r] = rings[r : r+1]
	}
	a, err := Arrange(ctx, shapes...)
	if err != nil {
		return nil, err
	}
	roles := findRoles(a, len(rings))
	return withoutSlivers(ctx, a.Polygons(func(windings []Winding) bool {
		innermost := slices.MaxFunc(windings, func(a, b Winding) int { return roles[a.Shape].rank - roles[b.Shape].rank })
		return !roles[innermost.Shape].isHole
	}))
}

type role struct {
	rank   int // from the largest ring down
	isHole bool
}

// findRoles paints the rings from the largest down: one that meets land is a hole, and any other is land.
func findRoles(a *Arrangement, rings int) []role {
	areas, faces := make([]float64, rings), make([][]int32, rings)
	for f, face := range a.Faces {
		for _, w := range face.Windings {
			areas[w.Shape] += face.AreaM2
			faces[w.Shape] = append(faces[w.Shape], int32(f))
		}
	}
	// The first ring is the outer one, as written, unless another holds all of it.
	if !isInsideAnother(a, faces[0], rings) {
		areas[0] = math.Inf(1)
	}
	order := make([]int, rings)
	for r := range order {
		order[r] = r
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(areas[b], areas[a]) })
	roles, land := make([]role, rings), make([]bool, len(a.Faces))
	for rank, r := range order {
		roles[r] = role{rank, slices.ContainsFunc(faces[r], func(f int32) bool { return land[f] })}
		if isRepeat := rank > 0 && slices.Equal(faces[r], faces[order[rank-1]]); isRepeat {
			roles[r].isHole = roles[order[rank-1]].isHole
		}
		for _, f := range faces[r] {
			land[f] = !roles[r].isHole
		}
	}
	return roles
}

// isInsideAnother reports whether one ring covers all the faces of the first.
func isInsideAnother(a *Arrangement, faces []int32, rings int) bool {
	covered := make([]int, rings)
	for _, f := range faces {
		for _, w := range a.Faces[f].Windings {
			covered[w.Shape]++
		}
	}
	return slices.Contains(covered[1:], len(faces))
}

// isSameOutline reports whether rebuilding only rounded the rings, as it does a valid polygon whose
// holes touch, or one with a vertex entered twice.
func isSameOutline(rings plane.Polygon, parts []plane.Polygon) bool {
	if len(parts) != 1 || len(parts[0]) != len(rings) {
		return false
	}
	const roundingM = 0.01
	perimeter := rings.Perimeter()
	return math.Abs(parts[0].Perimeter()-perimeter) <= 5*roundingM+1e-5*perimeter &&
		math.Abs(parts[0].Area()-rings.Area()) <= roundingM*perimeter
}
