package rules

import (
	"fmt"
	"slices"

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
		}
		all = append(all, own)
	}
	return all
}

func (s *selection) picksBlock(block int32) bool {
	_, found := slices.BinarySearch(s.blocks, block)
	return found || s.blocks == nil
}

func (s *selection) covers(at plane.Point) bool {
	return s.polygons == nil || slices.ContainsFunc(s.polygons, func(p plane.Polygon) bool { return p.Contains(at) })
}

// Added returns the land that the policy offers, as far as it may lie in a block.
func (c *Candidates) Added(block int32) (land []plane.Polygon) {
	whole := c.site.Blocks[block].Polygon
	for i := range c.add {
		rule := &c.add[i]
		if !rule.picksBlock(block) {
			continue
		}
		if rule.polygons == nil {
			land = append(land, whole)
		}
		for _, polygon := range rule.polygons {
			if polygon.Bounds().Intersects(whole.Bounds()) {
				land = append(land, polygon)
			}
		}
	}
	return land
}

// Strikes reports whether the policy rules out a candidate of a kind, with a point inside it.
func (c *Candidates) Strikes(kind string, block int32, at plane.Point) bool {
	return slices.ContainsFunc(c.strike, func(rule selection) bool {
		return (rule.kind == "" || rule.kind == kind) && rule.picksBlock(block) && rule.covers(at)
	})
}
