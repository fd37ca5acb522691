package rules

import (
	"cmp"
	"context"
	"math"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
)

// Divide cuts the land of a whole part, whose terms are not known yet, along the edges of the rules. It returns the parts from the
// largest down, and the rules that pick any of the land, in their order.
//
//  1. A rule that holds all of the land's box, or none of it, needs no geometry. Most do.
//  2. The other rules are laid over the land, and each face takes the terms of those that cover it.
//  3. Faces with the same terms are one part. A part that is only the rounding of two outlines is left out.
func (a *Areas) Divide(ctx context.Context, whole Part) ([]Part, []Overlap, error) {
	land, areaM2 := whole.Polygons, whole.AreaM2
	if len(land) == 0 {
		return nil, nil, nil
	}
	whole.InsideM2 = areaM2
	c := a.coverOf(plane.BoundsOf(land))
	if len(c.cutting) == 0 {
		whole.Terms = termsOf(a.policy, c.holding)
		overlaps := make([]Overlap, len(c.holding))
		for i, rule := range c.holding {
			overlaps[i] = Overlap{rule, areaM2}
		}
		return []Part{whole}, overlaps, nil
	}
	arranged, err := overlay.Arrange(ctx, append([][]plane.Line{slices.Concat(land...)}, c.shapes...)...)
	if err != nil {
		return nil, nil, err
	}
	var terms []Terms
	groups := make([]int, len(arranged.Faces))
	pickedM2 := map[int16]float64{}
	for f, face := range arranged.Faces {
		groups[f] = -1
		if len(face.Windings) == 0 || face.Windings[0].Shape != 0 {
			continue
		}
		rules := c.rulesAt(face.Windings[1:])
		own := termsOf(a.policy, rules)
		if !slices.Contains(terms, own) {
			terms = append(terms, own)
		}
		groups[f] = slices.Index(terms, own)
		for _, rule := range rules {
			pickedM2[rule] += face.AreaM2
		}
	}
	parts, err := partsOf(ctx, whole, arranged, groups, terms)
	return parts, overlapsOf(pickedM2), err
}

// cover is the rules that may pick land in a box.
type cover struct {
	holding []int16        // all of it
	cutting []int16        // some of it
	shapes  [][]plane.Line // of those
}

func (a *Areas) coverOf(box plane.Box) (c cover) {
	near := a.reach.Search(box, nil)
	slices.Sort(near)
	for _, i := range near {
		rule := a.ruleOf[i]
		rings, holdsAll := ringsOver(a.land[rule], box)
		if holdsAll {
			c.holding = append(c.holding, rule)
		} else if len(rings) > 0 {
			c.cutting = append(c.cutting, rule)
			c.shapes = append(c.shapes, rings)
		}
	}
	return c
}

// ringsOver returns the rings of an atlas that cross a box, unless one of its polygons holds the whole box.
func ringsOver(land *overlay.Atlas, box plane.Box) (rings []plane.Line, holdsAll bool) {
	for patch := range land.Within(box, math.MaxInt) {
		if patch.Reaches(box) {
			rings = append(rings, patch.Rings...)
		} else if patch.Holds(box.Centre()) {
			return nil, true
		}
	}
	return rings, false
}

// rulesAt takes the windings of the cutting rules' shapes, which are numbered from 1.
func (c *cover) rulesAt(windings []overlay.Winding) []int16 {
	rules := slices.Clone(c.holding)
	for _, w := range windings {
		if w.Count > 0 {
			rules = append(rules, c.cutting[w.Shape-1])
		}
	}
	slices.Sort(rules)
	return rules
}

func partsOf(ctx context.Context, whole Part, arranged *overlay.Arrangement, groups []int, terms []Terms) (parts []Part, err error) {
	if len(terms) <= 1 {
		whole.Terms = append(terms, noTerms())[0]
		return []Part{whole}, nil
	}
	lands, err := arranged.Groups(ctx, groups, len(terms))
	if err != nil {
		return nil, err
	}
	for i, land := range lands {
		part := whole
		part.Terms = terms[i]
		part.Polygons = slices.DeleteFunc(land, func(p plane.Polygon) bool { return overlay.Width(p) < overlay.SliverM })
		part.AreaM2 = overlay.Area(part.Polygons)
		part.InsideM2 = part.AreaM2
		parts = append(parts, part)
	}
	slices.SortStableFunc(parts, func(a, b Part) int { return cmp.Compare(b.AreaM2, a.AreaM2) })
	if parts[1].AreaM2 == 0 {
		whole.Terms = parts[0].Terms
		return []Part{whole}, nil
	}
	return slices.DeleteFunc(parts, func(p Part) bool { return p.AreaM2 == 0 }), nil
}

func overlapsOf(pickedM2 map[int16]float64) (overlaps []Overlap) {
	// Less is where two outlines that should meet were rounded apart. A point's mark is larger.
	const leastM2 = 0.3
	for rule, areaM2 := range pickedM2 {
		if areaM2 >= leastM2 {
			overlaps = append(overlaps, Overlap{rule, areaM2})
		}
	}
	slices.SortFunc(overlaps, func(a, b Overlap) int { return cmp.Compare(a.Rule, b.Rule) })
	return overlaps
}
