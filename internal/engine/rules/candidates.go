package rules

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/town"
)

// Candidates is the land that a policy with growth adds and strikes.
type Candidates struct {
	site        *site.Site
	add, strike []selection
}

// selection is a policy.CandidateRule on the site. A selector that is not given is nil.
type selection struct {
	kind     string
	blocks   []int32
	polygons []plane.Polygon
	land     func() *overlay.Atlas // of those, made valid
}

// CandidatesOf applies growth's selectors to a town.
func CandidatesOf(t town.Town, g *policy.Growth) (*Candidates, error) {
	pick := picker{town: t}
	c := &Candidates{site: t.Site}
	c.add = pick.selections("/growth/add", g.Add)
	c.strike = pick.selections("/growth/strike", g.Strike)
	return c, pick.faults.Err()
}

func (p *picker) selections(list string, rules []policy.CandidateRule) (all []selection) {
	for i, rule := range rules {
		at := fmt.Sprintf("%s/%d", list, i)
		own := selection{kind: rule.Kind}
		if rule.ID != nil || rule.Where != nil {
			own.blocks = p.blocks(at, &policy.BlockRule{ID: rule.ID, Where: rule.Where})
		}
		if rule.Within != nil {
			own.polygons = p.onPlane(at+"/within", rule.Within)
			own.land = sync.OnceValue(func() *overlay.Atlas { return atlasOfDrawn(own.polygons) })
		}
		all = append(all, own)
	}
	return all
}

// atlasOfDrawn passes over a shape that is too tangled to mend.
func atlasOfDrawn(drawn []plane.Polygon) *overlay.Atlas {
	ctx := context.Background() // it is shared by later runs, and a policy's vertices are few
	var land []plane.Polygon
	for _, polygon := range drawn {
		valid, _, _ := overlay.MakeValid(ctx, polygon)
		land = append(land, valid...)
	}
	return overlay.NewAtlas(ctx, land)
}

func (s *selection) picksBlock(block int32) bool {
	_, found := slices.BinarySearch(s.blocks, block)
	return found || s.blocks == nil
}

func (s *selection) covers(at plane.Point) bool {
	return s.polygons == nil || slices.ContainsFunc(s.polygons, func(p plane.Polygon) bool { return p.Contains(at) })
}

// Added returns the land that the policy offers, as far as it may lie in a block. Shapes that overlap there are
// joined, so that a pile of them costs no more than its outline.
func (c *Candidates) Added(ctx context.Context, block int32) ([]plane.Polygon, error) {
	whole := c.site.Blocks[block].Polygon
	box := whole.Bounds()
	var shapes []plane.Polygon
	for i := range c.add {
		rule := &c.add[i]
		if !rule.picksBlock(block) {
			continue
		}
		if rule.polygons == nil {
			return []plane.Polygon{whole}, nil
		}
		rings, holdsAll := ringsOver(rule.land(), box)
		if holdsAll {
			return []plane.Polygon{whole}, nil
		}
		shapes = append(shapes, rings)
	}
	rings := slices.Concat(shapes...)
	if len(rings) == 0 {
		return nil, nil
	}
	shared, err := overlay.Arrange(ctx, whole, rings)
	if err != nil {
		return nil, err
	}
	return shared.Parts(ctx, func(w []overlay.Winding) bool { return len(w) == 2 && w[1].Count > 0 })
}

// Strikes reports whether the policy rules out a candidate of a kind, with a point inside it.
func (c *Candidates) Strikes(kind string, block int32, at plane.Point) bool {
	return slices.ContainsFunc(c.strike, func(rule selection) bool {
		return (rule.kind == "" || rule.kind == kind) && rule.picksBlock(block) && rule.covers(at)
	})
}
