package plan

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/measure/access"
	"frontage/internal/engine/measure/objectives"
	"frontage/internal/engine/method/growth"
	"frontage/internal/engine/method/layout/practical"
	"frontage/internal/engine/method/paper/landuse"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
)

// Survey is the sites for growth under one policy's rules. It is safe to share.
type Survey struct {
	key      string
	ground   Ground
	town     *growth.Town
	steering *steering
	measured Result // its tiers and basins
	today    objectives.Totals
	floorM2  float64 // today's, with sheds and garages
}

// Survey finds the sites for a settled policy with growth. It remembers the last, which serves any need, weights and standards.
func (pl *Planner) Survey(ctx context.Context, pool *parallel.Pool, p *policy.Policy) (*Survey, error) {
	e := pl.NewEvaluator()
	e.land.Trace = &landuse.Trace{}
	return e.survey(ctx, pool, p)
}

func surveyKey(p *policy.Policy) (string, error) {
	rules, g := *p, *p.Growth
	g.Dwellings, g.Jobs, g.Phases, g.Weights, g.Standards = 0, 0, 0, policy.GrowthWeights{}, policy.Standards{}
	rules.Name, rules.Growth = "", &g
	key, err := json.Marshal(rules, json.Deterministic(true))
	return string(key), err
}

func (e *Evaluator) survey(ctx context.Context, pool *parallel.Pool, p *policy.Policy) (s *Survey, err error) {
	pl := e.planner
	s = &Survey{ground: pl.ground, measured: Result{Segments: slices.Clone(pl.streets.Fronting)}}
	if s.key, err = surveyKey(p); err != nil {
		return nil, err
	}
	if last := pl.survey.Load(); last != nil && last.key == s.key {
		return last, nil
	}
	if s.town, err = e.findSites(ctx, pool, p); err != nil {
		return nil, err
	}
	if err := e.recordTiers(&s.measured, p); err != nil {
		return nil, err
	}
	s.steering = e.steering
	s.addUpToday()
	pl.survey.Store(s)
	return s, nil
}

func (e *Evaluator) findSites(ctx context.Context, pool *parallel.Pool, p *policy.Policy) (*growth.Town, error) {
	// The allocation is not used, but it finds the accessibility and the basins.
	if err := pool.Each(ctx, 1, func(_, _ int) error { return e.allocate(p) }); err != nil {
		return nil, err
	}
	e.enter("opportunities")
	e.access = access.Weigh(e.access, e.scores[:len(p.Tiers)], p)
	g := e.planner.ground
	rules, err := readSiteRules(g, p.Growth)
	if err != nil {
		return nil, err
	}
	in := growth.Input{
		Site: g.Site, Observed: g.Observed, Streets: practical.NewStreets(g.Site, e.streetScores(p)), Policy: p,
		Blocks: make([]growth.Block, len(g.Site.Blocks)), IsStruck: rules.strikes,
		Limits: func(block int32, u use.Use) (float64, int) {
			far := p.MaxFAR[u]
			if e.steering.limits != nil {
				far = min(far, e.steering.limits[block].MaxFAR)
			}
			return far, e.mostStoreys(p, block, u)
		},
	}
	for b := range in.Blocks {
		in.Blocks[b] = growth.Block{Access: e.access[b], Free: []plane.Polygon{g.Site.Blocks[b].Polygon}, Added: rules.added(int32(b))}
	}
	for _, lot := range e.steering.protected.lots {
		own := &in.Blocks[lot.Block]
		if own.Free = g.Site.Blocks[lot.Block].Free; lot.Protected.Reason == policy.Farmland && p.Growth.TakeFarmland {
			own.Fields = append(own.Fields, lot.Polygons...)
		}
	}
	for _, lock := range e.steering.locks {
		in.Blocks[lock.Block] = growth.Block{Access: e.access[lock.Block]}
	}
	for b, limit := range e.steering.limits {
		if limit.Locked {
			in.Blocks[b] = growth.Block{Access: e.access[b]}
		}
	}
	return growth.Survey(ctx, pool, in)
}

// siteRule is a policy.SiteRule on the site. A selector that is not given is nil.
type siteRule struct {
	kind     string
	blocks   []int32
	polygons []plane.Polygon
}

type siteRules struct {
	ground      Ground
	add, strike []siteRule
}

func readSiteRules(g Ground, of *policy.Growth) (*siteRules, error) {
	if len(g.Site.Buildings) == 0 {
		return nil, fault.At("/growth",
			"needs to know what stands today, and the site has no buildings: upload it again as an OpenStreetMap extract "+
				"that has them, or with a buildings layer. To lay the site out afresh, leave growth out")
	}
	pick := picker{ground: g}
	read := func(list string, rules []policy.SiteRule) (read []siteRule) {
		for i, rule := range rules {
			at, own := fmt.Sprintf("/growth/%s/%d", list, i), siteRule{kind: rule.Kind}
			if rule.ID != nil || rule.Where != nil {
				own.blocks = pick.blocks(at, &policy.BlockRule{ID: rule.ID, Where: rule.Where})
			}
			if rule.Within != nil {
				own.polygons = pick.onPlane(at+"/within", rule.Within)
			}
			read = append(read, own)
		}
		return read
	}
	rules := &siteRules{ground: g, add: read("add", of.Add), strike: read("strike", of.Strike)}
	return rules, pick.faults.Err()
}

func (r *siteRule) picksBlock(block int32) bool {
	_, found := slices.BinarySearch(r.blocks, block)
	return found || r.blocks == nil
}

// added returns the land that the rules offer, as far as it may lie in a block.
func (r *siteRules) added(block int32) (land []plane.Polygon) {
	whole := r.ground.Site.Blocks[block].Polygon
	for i := range r.add {
		if rule := &r.add[i]; rule.picksBlock(block) && rule.polygons == nil {
			land = append(land, whole)
		} else if rule.picksBlock(block) {
			land = append(land, slices.DeleteFunc(slices.Clone(rule.polygons), func(p plane.Polygon) bool {
				return !p.Bounds().Intersects(whole.Bounds())
			})...)
		}
	}
	return land
}

func (r *siteRules) strikes(s *growth.Site) bool {
	return slices.ContainsFunc(r.strike, func(rule siteRule) bool {
		return (rule.kind == "" || rule.kind == s.Kind) && rule.picksBlock(s.Block) &&
			(rule.polygons == nil || slices.ContainsFunc(rule.polygons, func(p plane.Polygon) bool { return p.Contains(s.At) }))
	})
}

// settleGrowth lets a dense town grow densely.
func settleGrowth(g Ground, p *policy.Policy) {
	const leastFAR, mostFAR = 0.4, 2
	own, todayFAR := *p.Growth, builtFAR(g)
	if own.MostFAR == 0 {
		own.MostFAR = min(max(mostFAR, math.Round(15*todayFAR)/10, own.LeastFAR), policy.MaxFAR)
	}
	if own.LeastFAR == 0 {
		own.LeastFAR = min(max(leastFAR, math.Round(5*todayFAR)/10), own.MostFAR)
	}
	p.Growth = &own
}

func warnOfGrowth(w *warnings, p *policy.Policy, t *growth.Town, chosen *growth.Plan, got *GrowthSummary) {
	g := p.Growth
	remedies := []string{"raise most_far, least_far or storey_step", "add sites"}
	if !g.DemolishHomes {
		remedies = append(remedies, "allow demolish_homes")
	}
	if !g.TakeFarmland {
		remedies = append(remedies, "allow take_farmland")
	}
	if len(g.Strike) > 0 {
		remedies = append(remedies, "strike fewer")
	}
	if got.Dwellings < g.Dwellings-0.5 {
		w.add("The sites have a capacity of %s dwellings, of the %s that were asked for. To raise it, you can %s.",
			whole(got.CapacityDwellings), whole(g.Dwellings), strings.Join(remedies, ", or "))
	}
	if g.Jobs > 0 && got.Jobs < g.Jobs-0.5 {
		w.add("The sites that homes and services leave have a capacity of %s jobs, of the %s that were asked for. To raise it, you can %s.",
			whole(max(got.Jobs, 0)), whole(g.Jobs), strings.Join(append(remedies, "ask for fewer homes"), ", or "))
	}
	if got.Jobs <= -1 {
		w.add("The plan loses %s jobs, in workplaces that make way for homes. To keep them, strike the kind underused.", whole(-got.Jobs))
	}
	var lacking []string
	for _, l := range []struct {
		m2   float64
		what string
	}{{chosen.Lacking.SchoolM2, "school land"}, {chosen.Lacking.ParkM2, "parks"}, {chosen.Lacking.ShopM2, "shops"}} {
		if l.m2 > 0 {
			lacking = append(lacking, area(l.m2)+" of "+l.what)
		}
	}
	if len(lacking) > 0 {
		w.add("No site was left for %s that the standards call for: add sites, or ask for fewer homes.", list(lacking))
	}
	if got.CommittedDwellings >= 1 {
		w.add("%s of the dwellings are on land that is mapped as under construction, and so counts as committed. "+
			"To plan for others, strike the kind committed.", whole(got.CommittedDwellings))
	}
	if t.UnmappedM2 > 0 {
		w.add("%.1f%% of the site (%s) has next to no mapped buildings where there should be homes. It was taken as unmapped, not as vacant.",
			100*got.UnmappedShare, area(t.UnmappedM2))
	}
	w.add("Flood risk, heritage, green belt and ownership were checked only as far as the site's " +
		"protected layer covers them: OpenStreetMap hardly knows them.")
}
