package pareto

import "slices"

// Hypervolume returns the volume that the points dominate, up to the reference point. It sweeps
// along the third cost, keeping the staircase that the points so far cover in the other two:
// O(n · the size of the front).
func Hypervolume(points []Point, reference Point) float64 {
	inside := slices.DeleteFunc(slices.Clone(points), func(p Point) bool {
		return p[0] >= reference[0] || p[1] >= reference[1] || p[2] >= reference[2]
	})
	var stairs staircase
	volume, area := 0.0, 0.0
	for _, i := range orderBy(inside, 2) {
		if stairs.add(inside[i]) {
			grown := stairs.area(reference)
			volume += (grown - area) * (reference[2] - inside[i][2])
			area = grown
		}
	}
	return volume
}

// staircase holds points by rising first cost and falling second cost.
type staircase []Point

// add reports whether p covers anything new.
func (s *staircase) add(p Point) bool {
	if slices.ContainsFunc(*s, func(q Point) bool { return q[0] <= p[0] && q[1] <= p[1] }) {
		return false
	}
	*s = slices.DeleteFunc(*s, func(q Point) bool { return p[0] <= q[0] && p[1] <= q[1] })
	at := 0
	for at < len(*s) && (*s)[at][0] < p[0] {
		at++
	}
	*s = slices.Insert(*s, at, p)
	return true
}

func (s *staircase) area(reference Point) float64 {
	area, above := 0.0, reference[1]
	for _, p := range *s {
		area += (reference[0] - p[0]) * (above - p[1])
		above = p[1]
	}
	return area
}
