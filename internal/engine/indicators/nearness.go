package indicators

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/byuse"
	"frontage/internal/engine/minheap"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/parallel"
)

// slackM keeps a walk of exactly 400 m within 400 m, however its lengths were rounded.
const slackM = 1e-6

var walksM = [...]float64{400, 800, 1200}

// Nearness says, by name, how much housing is within a walk of each use that meets a daily need.
type Nearness map[string]Within

// Within holds the shares of housing within three distances along streets; nil without housing.
type Within struct {
	M400  *float64 `json:"within_400_m"`
	M800  *float64 `json:"within_800_m"`
	M1200 *float64 `json:"within_1200_m"`
}

// nearness counts, beside the blocks that hold a use, the lasting places that are of that use.
func (l land) nearness(ctx context.Context, pool *parallel.Pool, uses use.Table, g *streets, lasting []string, totalM2 float64) (Nearness, error) {
	needs := slices.Collect(uses.With(use.RoleGreen, use.RoleSchool, use.RoleShops, use.RoleCivic).All)
	housingM2, within, useOfPlace := make([]float64, len(l)), make([]Within, len(needs)), usesOfPlaces(uses)
	for i := range l {
		housingM2[i] = l[i].housingM2
	}
	err := pool.Each(ctx, len(needs), func(_, i int) (err error) {
		within[i], err = g.within(ctx, housingM2, totalM2, func(block int32) bool {
			if place := int(block) - len(l); place >= 0 {
				return useOfPlace[lasting[place]].Has(needs[i])
			}
			return l[block].holds.Has(needs[i])
		})
		return err
	})
	n := Nearness{}
	for i, u := range needs {
		n[uses[u].Name] = within[i]
	}
	return n, err
}

// usesOfPlaces gives each kind of place the use that claims its commonest tag, or else that of its role, if any.
func usesOfPlaces(uses use.Table) map[string]use.Set {
	of := func(tag string, role use.Role) use.Set {
		if u, ok := uses.Tagged(tag); ok {
			return use.SetOf(u)
		}
		return use.SetOf(uses.For(role)) & uses.With(role)
	}
	return map[string]use.Set{
		site.Park: of("leisure=park", use.RoleGreen), site.School: of("amenity=school", use.RoleSchool), site.Health: of("amenity=clinic", use.RoleCivic),
		site.Food: of("amenity=restaurant", use.RoleShops), site.Shop: of("shop=*", use.RoleShops),
	}
}

// within takes each block's housing, and their total.
func (g *streets) within(ctx context.Context, housingM2 []float64, totalM2 float64, isGoal func(block int32) bool) (Within, error) {
	distancesM, err := g.walksTo(ctx, isGoal)
	share := func(walkM float64) *float64 {
		return byuse.Ratio(min(g.housingWithin(housingM2, distancesM, walkM), totalM2), totalM2)
	}
	return Within{share(walksM[0]), share(walksM[1]), share(walksM[2])}, err
}

// housingWithin spreads each block's housing over its doors, by the length of their frontages.
func (g *streets) housingWithin(housingM2, distancesM []float64, walkM float64) float64 {
	servedM := make([]float64, len(housingM2))
	for i, d := range g.doors {
		if d.frontageM > 0 && distancesM[i] <= walkM+slackM {
			servedM[d.block] += d.frontageM
		}
	}
	areaM2 := 0.0
	for block, served := range servedM {
		if served > 0 {
			areaM2 += housingM2[block] * (served / g.frontageM[block])
		}
	}
	return areaM2
}

// walksTo returns, for each door, the walk from its block to the nearest goal: 0 if that block is
// one. It leaves the segment by either end, or meets a goal's door on the way.
func (g *streets) walksTo(ctx context.Context, isGoal func(block int32) bool) ([]float64, error) {
	junctionsM := g.junctionsTo(ctx, isGoal)
	distancesM := make([]float64, len(g.doors))
	var behindM, aheadM float64 // the nearest goal each way, counted from the segment's start
	for i, d := range g.doors {
		if i == 0 || g.doors[i-1].segment != d.segment {
			behindM = junctionsM[g.segments[d.segment].From]
		}
		if isGoal(d.block) {
			behindM = min(behindM, d.pathM-d.alongM)
		}
		distancesM[i] = behindM + d.alongM
	}
	for i, d := range slices.Backward(g.doors) {
		if s := &g.segments[d.segment]; i == len(g.doors)-1 || g.doors[i+1].segment != d.segment {
			aheadM = junctionsM[s.To] + s.LengthM
		}
		if isGoal(d.block) {
			aheadM, distancesM[i] = min(aheadM, d.pathM+d.alongM), 0
		} else {
			distancesM[i] = d.pathM + min(distancesM[i], aheadM-d.alongM)
		}
	}
	return distancesM, ctx.Err()
}

// junctionsTo is one Dijkstra search from the doors of all goals. It goes no farther than the
// longest walk, and stops early if the context ends.
func (g *streets) junctionsTo(ctx context.Context, isGoal func(block int32) bool) []float64 {
	distancesM := slices.Repeat([]float64{math.Inf(1)}, len(g.first)-1)
	// The key's rounding can only make a node leave the queue twice, never change its distance.
	key := func(node int32) uint32 { return math.Float32bits(float32(distancesM[node])) }
	var open minheap.Heap
	reach := func(node int32, distanceM float64) {
		if distanceM < distancesM[node] && distanceM <= walksM[len(walksM)-1]+slackM {
			distancesM[node] = distanceM
			open.Push(key(node), node)
		}
	}
	for _, d := range g.doors {
		if s := &g.segments[d.segment]; isGoal(d.block) {
			reach(s.From, d.pathM+d.alongM)
			reach(s.To, d.pathM+max(s.LengthM-d.alongM, 0))
		}
	}
	for len(open) > 0 && ctx.Err() == nil {
		if queued, node := open.Pop(); queued == key(node) {
			for _, next := range g.links[g.first[node]:g.first[node+1]] {
				reach(next.to, distancesM[node]+next.lengthM)
			}
		}
	}
	return distancesM
}
