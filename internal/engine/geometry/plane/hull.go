package plane

import "slices"

// ConvexHull returns the ring around the points, counter-clockwise from the lowest (x, y), by
// Andrew's monotone chain. It has fewer than four points if they are all in line.
func ConvexHull(points []Point) Line {
	sorted := slices.Clone(points)
	slices.SortFunc(sorted, Point.Compare)
	sorted = slices.Compact(sorted)
	if len(sorted) < 2 {
		return sorted
	}
	hull := append(make(Line, 0, min(len(sorted)+1, 64)), sorted[0])
	for range 2 {
		floor := len(hull)
		for _, p := range sorted[1:] {
			for len(hull) > floor && p.Side(hull[len(hull)-2], hull[len(hull)-1]) <= 0 {
				hull = hull[:len(hull)-1]
			}
			hull = append(hull, p)
		}
		slices.Reverse(sorted)
	}
	return hull
}
