package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/plan"
)

const (
	// hatching is the fill of excluded land. report.html draws it.
	hatching = "url(#hatching)"
	// mostKeys is as many names as can be told apart on a map. Past that, the table of rules is the legend.
	mostKeys = 10
	// areaEdgeWidth stands out from the streets.
	areaEdgeWidth = 3 * outlineWidth
)

// drawExclusions hatches the land where nothing may be built, and returns its keys.
func (s *Subject) drawExclusions(c *canvas) []key {
	const mostNames = 3 // more would crowd out the uses
	hatched := c.add(path{Fill: hatching})
	var names []string
	for i := range s.areas {
		drawn := len(hatched.data)
		if a := &s.areas[i]; a.Exclude {
			hatched.polygons(a.land...)
		}
		if len(hatched.data) > drawn {
			names = append(names, s.areas[i].name)
		}
	}
	if len(names) == 0 {
		return nil
	}
	if len(names) > mostNames {
		return []key{{"Kept clear by a rule", hatching}}
	}
	return []key{{"Kept clear: " + strings.Join(names, "; "), hatching}}
}

func (s *Subject) rulesMap(v view) *sheet {
	if len(s.areas) == 0 {
		return nil
	}
	m := s.sheet(v, "The rules' land", "backdrop")
	m.WidthMM = pageWidthMM
	m.Caption = "Zones are tinted, and the land of other rules is outlined. The numbers and colours are those of the table of rules."
	for i := range s.areas {
		if a := &s.areas[i]; a.isZone() && !a.Exclude {
			m.add(path{Fill: a.colour, Stroke: a.colour, Width: outlineWidth, IsPale: true}).polygons(a.land...)
		}
	}
	s.drawExclusions(&m.canvas)
	for i := range s.areas {
		if a := &s.areas[i]; !a.isZone() && !a.Exclude {
			m.add(path{Stroke: "#fff", Width: areaEdgeWidth + 2*outlineWidth}).polygons(a.land...)
			m.add(path{Stroke: a.colour, Width: areaEdgeWidth}).polygons(a.land...)
		}
	}
	// Where numbers compete for room, the few rules that cut across zones come first, and then the largest zones.
	order := slices.Clone(s.areas)
	zoneM2 := func(a area) float64 {
		if !a.isZone() {
			return math.Inf(1)
		}
		return s.Result.Summary.Areas[a.number-1].AreaM2
	}
	slices.SortStableFunc(order, func(a, b area) int { return cmp.Compare(zoneM2(b), zoneM2(a)) })
	for i := range order {
		m.Labels.numberArea(&order[i])
	}
	keyed := order[:min(len(order), mostKeys)]
	slices.SortFunc(keyed, func(a, b area) int { return cmp.Compare(a.number, b.number) })
	for _, a := range keyed {
		m.Legend = append(m.Legend, key{sprintf("%d. %s", a.number, a.name), a.colour})
	}
	if len(keyed) < len(order) {
		m.Caption += sprintf(" The legend has %d of the %d rules, and a small zone may have no room for its number.", len(keyed), len(order))
	}
	return m
}

// numberArea marks an area's largest piece, and any others with room to spare for a number.
func (l *lettering) numberArea(a *area) {
	const mostPieces = 4 // more would crowd out other rules
	pieces := slices.Clone(a.land)
	slices.SortStableFunc(pieces, func(a, b plane.Polygon) int { return cmp.Compare(b.Area(), a.Area()) })
	isNumbered := false
	for _, piece := range pieces[:min(len(pieces), mostPieces)] {
		for _, inside := range l.spotsIn(piece) {
			if isNumbered && inside.roomM < labelGap*l.unitM {
				break
			}
			if at := l.at(inside.at); l.claim(at, 0, 0) {
				l.Numbers = append(l.Numbers, label{spot: at, Text: whole(float64(a.number))})
				isNumbered = true
				break
			}
		}
	}
}

type clearing struct {
	at    plane.Point
	roomM float64 // to the nearest edge
}

// spotsIn returns the points of a grid that are in a polygon and in view, from the one that is furthest from its edges.
func (v view) spotsIn(polygon plane.Polygon) (spots []clearing) {
	const steps = 12 // enough to land in a strip along a main road
	box := polygon.Bounds()
	west, east := max(box.Min.X, v.box.Min.X), min(box.Max.X, v.box.Max.X)
	south, north := max(box.Min.Y, v.box.Min.Y), min(box.Max.Y, v.box.Max.Y)
	for column := 1.0; column < steps; column++ {
		for row := 1.0; row < steps; row++ {
			at := plane.Point{X: west + (east-west)*column/steps, Y: south + (north-south)*row/steps}
			if !polygon.Contains(at) {
				continue
			}
			roomM := math.Inf(1)
			for _, ring := range polygon {
				roomM = min(roomM, ring.Distance(at))
			}
			spots = append(spots, clearing{at, roomM})
		}
	}
	slices.SortStableFunc(spots, func(a, b clearing) int { return cmp.Compare(b.roomM, a.roomM) })
	return spots
}

// band is the blocks whose figure is at most upTo, and over that of the band before.
type band struct {
	key
	upTo float64
}

// allowedMap colours each block whose floor area is limited by a figure of what it is allowed. It is nil if there is no such block.
func (s *Subject) allowedMap(v view, title, caption string, bands []band, figure func(*plan.Allowed) float64) *sheet {
	if !s.limitsHomes() || !slices.ContainsFunc(s.Result.Allowed, func(a plan.Allowed) bool { return a.FAR() != nil }) {
		return nil
	}
	m := s.sheet(v, title, "backdrop")
	if v.IsWide() {
		const captionMM = 8 // these two captions are longer than the others under a wide map
		m.WidthMM -= math.Ceil(captionMM * v.aspect())
	}
	m.Caption = caption + " Land that is protected or has no limit is left plain."
	var paths []*path
	for _, b := range bands {
		paths = append(paths, m.add(solid(b.Colour)))
	}
	for i := range s.Result.Allowed {
		allowed, block := &s.Result.Allowed[i], &s.Site.Blocks[i]
		if allowed.FAR() == nil {
			continue
		}
		land := []plane.Polygon{block.Polygon}
		if len(block.Free) > 0 {
			land = block.Free
		}
		value := figure(allowed)
		paths[slices.IndexFunc(bands, func(b band) bool { return value <= b.upTo })].polygons(land...)
	}
	for i, b := range bands {
		if len(paths[i].data) > 0 {
			m.Legend = append(m.Legend, b.key)
		}
	}
	m.Legend = append(m.Legend, s.drawExclusions(&m.canvas)...)
	return m
}

func (s *Subject) allowedFAR(v view) *sheet {
	const rounding = 1e-6 // keeps a block at a round limit in that limit's band
	bands := []band{
		{key{"Nothing", greyColour}, 0}, {key{"FAR up to 0.5", "#fdeec4"}, 0.5}, {key{"Over 0.5, to 1", "#f9cf8a"}, 1},
		{key{"Over 1, to 2", "#ee9458"}, 2}, {key{"Over 2, to 3", "#cf5747"}, 3}, {key{"Over 3, to 5", "#932a4d"}, 5},
		{key{"Over 5", "#4a1545"}, math.Inf(1)},
	}
	return s.allowedMap(v, "Allowed FAR", "FAR is the floor area for each square metre of land.", bands,
		func(a *plan.Allowed) float64 { return *a.FAR() - rounding })
}

func (s *Subject) allowedAgainstSupported(v view) *sheet {
	// The bands mirror each other as ratios. Within a quarter either way, the two are taken to agree: a judgement.
	bands := []band{
		{key{"Under half of that", "#b2182b"}, 0.5}, {key{"Allowed less", "#f0a080"}, 0.8},
		{key{"About the same", "#dedbd2"}, 1.25},
		{key{"Allowed more", "#8fbddb"}, 2}, {key{"Over twice that", "#2166ac"}, math.Inf(1)},
	}
	const caption = "Suppose that all the floor area which the rules allow were placed again, with the most on the best connected streets. " +
		"Red land is allowed less than it would get, so the rules hold good access down. Blue land is allowed more."
	return s.allowedMap(v, "Allowed against supported", caption, bands, func(a *plan.Allowed) float64 {
		if a.SupportedFAR == 0 {
			return 1
		}
		return *a.FAR() / a.SupportedFAR
	})
}
