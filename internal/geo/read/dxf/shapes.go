package dxf

import (
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo/read/collect"
	"frontage/internal/geo/read/wellknown"
)

const degree = math.Pi / 180

// trace returns an entity's lines, or none if it is of a kind that is not read.
func (e entity) trace() (parts []plane.Line, err error) {
	const closed, threeD, mesh = 1, 8, 16 | 64
	// Flat shapes are in a plane of their own, which mirroring turns face down.
	isMirrored := e.number(230) < 0
	switch e.kind {
	case "POINT":
		return []plane.Line{{e.point(10)}}, nil
	case "LINE":
		return []plane.Line{{e.point(10), e.point(11)}}, nil
	case "ELLIPSE":
		ratio := e.number(40)
		if isMirrored {
			ratio = -ratio
		}
		return []plane.Line{ellipse(e.point(10), e.point(11), ratio, e.number(41), e.number(42))}, nil
	case "SPLINE":
		parts, isMirrored = []plane.Line{e.spline()}, false
	case "ARC", "CIRCLE":
		parts = []plane.Line{ellipse(e.point(10), plane.Point{X: e.number(40)}, 1, e.number(50)*degree, e.number(51)*degree)}
	case "LWPOLYLINE", "POLYLINE":
		if !e.has(70, mesh) {
			parts, isMirrored = []plane.Line{e.polyline(e.has(70, closed))}, isMirrored && !e.has(70, threeD)
		}
	case "HATCH":
		parts = e.hatch()
	}
	vertices := 0
	for _, part := range parts {
		vertices += len(part)
		if vertices > collect.MaxFeatureVertices {
			return nil, collect.ErrFeatureVertices
		}
		for i := 0; isMirrored && i < len(part); i++ {
			part[i].X = -part[i].X
		}
	}
	return slices.DeleteFunc(parts, func(part plane.Line) bool { return len(part) == 0 }), nil
}

// polyline follows each vertex's bulge: the tangent of a quarter of the arc that leaves it, anticlockwise.
func (e entity) polyline(isClosed bool) (line plane.Line) {
	vertices := e.split(10)
	if isClosed && len(vertices) > 0 && vertices[0].point(10) != vertices[len(vertices)-1].point(10) {
		vertices = append(vertices, vertices[0])
	}
	for i := 0; i < len(vertices) && len(line) <= collect.MaxFeatureVertices; i++ {
		to := vertices[i].point(10)
		if i == 0 || vertices[i-1].number(42) == 0 {
			line = append(line, to)
			continue
		}
		from, bulge := line[len(line)-1], vertices[i-1].number(42)
		middle := plane.Point{X: (from.X + to.X + bulge*(to.Y-from.Y)) / 2, Y: (from.Y + to.Y - bulge*(to.X-from.X)) / 2}
		line = wellknown.AppendArc(line, from, middle, to)
	}
	return line
}

// ellipse runs from the major axis towards the minor, and is whole if its angles are the same.
func ellipse(centre, major plane.Point, ratio, start, end float64) (line plane.Line) {
	sweep := math.Mod(math.Mod(end-start, 2*math.Pi)+2*math.Pi, 2*math.Pi)
	isWhole := sweep < 1e-9 || sweep > 2*math.Pi-1e-9
	if isWhole {
		sweep = 2 * math.Pi
	}
	steps := math.Ceil(sweep / (4 * degree))
	for i := 0.0; i <= steps; i++ {
		sin, cos := math.Sincos(start + sweep*i/steps)
		line = append(line, plane.Point{X: centre.X + major.X*cos - ratio*major.Y*sin, Y: centre.Y + major.Y*cos + ratio*major.X*sin})
	}
	if isWhole {
		line[len(line)-1] = line[0]
	}
	return line
}

// hatch returns the rings of a filled area; or none, if an edge is neither straight nor circular.
func (e entity) hatch() (rings []plane.Line) {
	const isPolyline, straight, circular = 2, 1, 2
	vertices := 0
	for _, path := range e.split(92) {
		if end := slices.IndexFunc(path.groups, func(g group) bool { return g.code == 97 || g.code == 75 }); end >= 0 {
			path.groups = path.groups[:end] // the pattern and its seed points follow
		}
		var ring plane.Line
		edges := path.split(72)
		if path.has(92, isPolyline) {
			ring, edges = path.polyline(true), nil
		}
		for _, edge := range edges {
			switch turn := 2*edge.number(73) - 1; {
			case len(ring) > collect.MaxFeatureVertices:
			case edge.number(72) == straight:
				ring = append(ring, edge.point(10), edge.point(11))
			case edge.number(72) == circular:
				ring = append(ring, ellipse(edge.point(10), plane.Point{X: edge.number(40)}, turn, edge.number(50)*degree, edge.number(51)*degree)...)
			default:
				return nil
			}
		}
		rings = append(rings, ring)
		vertices += len(ring)
		if vertices > collect.MaxFeatureVertices {
			break
		}
	}
	return rings
}

// spline evaluates a NURBS curve by de Boor's algorithm. One that has only fit points is drawn straight between them.
func (e entity) spline() (line plane.Line) {
	const stepsPerSpan, maxOrder = 16, 12
	controls, knots, weights, p := e.split(10), e.split(40), e.split(41), int(e.number(71))
	if p < 1 || p >= maxOrder || len(controls) <= p || len(knots) != len(controls)+p+1 {
		for _, fit := range e.split(11) {
			line = append(line, fit.point(11))
		}
		return line
	}
	knot := func(i int) float64 { return knots[i].number(40) }
	for span := p; span < len(controls) && len(line) <= collect.MaxFeatureVertices; span++ {
		for step := min(len(line), 1); step <= stepsPerSpan && knot(span) < knot(span+1); step++ {
			t := knot(span) + (knot(span+1)-knot(span))*float64(step)/stepsPerSpan
			var d [maxOrder][3]float64
			for j := range p + 1 {
				at, weight := controls[span-p+j].point(10), 1.0
				if len(weights) == len(controls) {
					weight = weights[span-p+j].number(41)
				}
				d[j] = [3]float64{at.X * weight, at.Y * weight, weight}
			}
			for round := 1; round <= p; round++ {
				for j := p; j >= round; j-- {
					share := (t - knot(span-p+j)) / (knot(span+1+j-round) - knot(span-p+j))
					for k := range 3 {
						d[j][k] = (1-share)*d[j-1][k] + share*d[j][k]
					}
				}
			}
			line = append(line, plane.Point{X: d[p][0] / d[p][2], Y: d[p][1] / d[p][2]})
		}
	}
	return line
}
