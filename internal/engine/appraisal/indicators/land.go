package indicators

import (
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

// notableShare of a block makes a use count even below Rates.MinUseM2, as a shop on a small parcel.
const notableShare = 0.2

// land has a plot for each of the site's blocks. A block that takes no part has the zero plot.
type land []plot

type plot struct {
	areaM2    float64
	shares    use.Values // sum to 1
	housingM2 float64
	holds     use.Set // the uses that there is enough of to walk to, or to be bothered by
}

// landOf lays a land use over the town's blocks. Open land takes no part: a field is no park.
func (m *meter) landOf(uses *site.Observed) land {
	l := make(land, len(m.Site.Blocks))
	for i := range min(len(l), len(uses.Areas)) {
		block := &m.Site.Blocks[i]
		areaM2 := block.AreaM2
		useM2 := uses.Areas[i]
		for _, lot := range block.ProtectedLots() {
			if lot.Protection.Open {
				areaM2 -= lot.AreaM2
				useM2[lot.Protection.Use] = max(useM2[lot.Protection.Use]-lot.AreaM2, 0)
			}
		}
		l[i] = newPlot(m.Site.Uses(), areaM2, &useM2, m.rates.MinUseM2)
	}
	return l
}

// addShopfronts counts the shops that a plan puts under homes, which have no land of their own.
func (l land) addShopfronts(s *site.Site) {
	for i := range s.Buildings {
		if b := &s.Buildings[i]; b.Planned && b.GroundUse != b.Use {
			l[b.Block].holds |= use.SetOf(b.GroundUse)
		}
	}
}

// within returns the land on the blocks that take part in another.
func (l land) within(other land) land {
	part := make(land, len(l))
	for i := range l {
		if other[i].areaM2 > 0 {
			part[i] = l[i]
		}
	}
	return part
}

// newPlot spreads the uses over the whole block, as an observed layer may leave part of it bare.
func newPlot(uses use.Table, areaM2 float64, useM2 *use.Values, minUseM2 float64) plot {
	sum := useM2.Sum()
	if sum <= 0 || areaM2 < plane.NoiseM2 {
		return plot{}
	}
	p := plot{areaM2: areaM2}
	for _, u := range uses.All() {
		p.shares[u] = useM2[u] / sum
		if p.isEnough(p.shares[u]*areaM2, minUseM2) {
			p.holds |= use.SetOf(u)
		}
	}
	p.housingM2 = p.shares.Over(uses.With(use.RoleHousing)) * areaM2
	return p
}

func (p *plot) isEnough(useM2, minUseM2 float64) bool {
	return useM2 >= min(minUseM2, notableShare*p.areaM2)-plane.NoiseM2
}

func (p *plot) addTo(useM2 *use.Values) {
	for u, share := range p.shares {
		useM2[u] += share * p.areaM2
	}
}
