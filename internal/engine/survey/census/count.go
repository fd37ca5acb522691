package census

import (
	"cmp"
	"context"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/stock"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
)

// Layer is the name that repairs and faults are put under.
const Layer = "census"

// Notes is what the user is told of some work.
type Notes struct {
	Repairs  []site.Repair
	Warnings []string
}

// figure is one of the things that are counted.
type figure int

const (
	dwellings figure = iota
	residents
	jobs
	figureCount
)

func (f figure) String() string { return [...]string{"dwellings", "residents", "jobs"}[f] }

func (f figure) in(figures site.Figures) *float64 {
	return [...]*float64{figures.Dwellings, figures.Residents, figures.Jobs}[f]
}

// counter is the work of one Count.
type counter struct {
	pool    *parallel.Pool
	site    *site.Site
	land    *land
	holders []holder // the buildings in order, and then land that holds what they do not
	// shares is the part of each area's dwellings that lies within the map. Its residents take the same part.
	shares    map[int]float64
	uncounted [figureCount]float64 // what a census leaves to the map
	Notes
}

// Count scales a site to what is Known of it. It starts from the map's own figures, so it can be done again.
// The site gets Buildings and Blocks of its own. seen may be nil.
//
//  1. Homes are scaled to each area's count, and then to the total.
//  2. People start from those homes, and are scaled in the same way.
//  3. So are jobs, which start from floor area.
//  4. The blocks sum their buildings, and add what no building holds.
func Count(ctx context.Context, pool *parallel.Pool, s *site.Site, seen *site.Observed) (Notes, error) {
	if len(s.Blocks) == 0 {
		return Notes{}, fault.At(pointerTo(s.Known),
			"the site has no blocks to count on: upload it with blocks, or with streets that enclose some")
	}
	resetToMap(s)
	c := &counter{pool: pool, site: s, holders: holdersOf(s.Buildings), shares: map[int]float64{}}
	err := overlay.Bounded(ctx, "the census", c.vertexCount(), func(ctx context.Context) error {
		c.land = newLand(ctx, s, seen)
		return c.countAll(ctx)
	})
	if err != nil {
		return Notes{}, fault.Under(pointerTo(s.Known), err)
	}
	c.writeBack()
	return c.Notes, stock.PlaceAgain(ctx, pool, s)
}

func pointerTo(known *site.Known) string {
	for f := range figureCount {
		if len(known.Areas) == 0 && f.in(known.Totals) != nil {
			return "/known_" + f.String()
		}
	}
	return "/" + Layer
}

// resetToMap undoes earlier counts. A site of an earlier release has no figures but its floor area.
func resetToMap(s *site.Site) {
	s.Buildings = slices.Clone(s.Buildings)
	s.Blocks = slices.Clone(s.Blocks)
	for i := range s.Buildings {
		b := &s.Buildings[i]
		b.Dwellings = b.MapDwellings
		if s.Basis == nil {
			b.Dwellings = b.CountByFloor(s.Uses()).Dwellings
		}
	}
	for i := range s.Blocks {
		s.Blocks[i].Unmapped = site.Count{}
	}
	s.Basis = FromMap(s.Uses(), s.Buildings)
}

func (c *counter) vertexCount() int {
	count := len(c.site.Buildings)
	for _, area := range c.site.Known.Areas {
		count += int(figureCount) * overlay.VertexCount(slices.Concat(area.Polygons...))
	}
	for i := range c.site.Blocks {
		count += overlay.VertexCount(c.site.Blocks[i].Polygon)
	}
	return count
}

func (c *counter) countAll(ctx context.Context) (err error) {
	known := c.site.Known
	basis := c.site.Basis
	rate := c.residentsPerDwelling()
	homesOf := func(figures site.Figures) *float64 {
		if figures.Dwellings == nil && figures.Residents != nil {
			return new(*figures.Residents / cmp.Or(rate, site.DefaultResidentsPerDwelling))
		}
		return figures.Dwellings
	}
	hasHomes := slices.ContainsFunc(known.Areas, func(area site.CensusArea) bool { return area.Figures.Dwellings != nil })
	totalHomes := known.Totals.Dwellings
	if !hasHomes {
		totalHomes = homesOf(known.Totals)
	}
	if basis.Dwellings, err = c.count(ctx, dwellings, homesOf, totalHomes); err != nil {
		return err
	}
	if !hasHomes && known.Totals.Dwellings == nil && basis.Dwellings != site.FromMap {
		basis.DwellingsFromResidents = true
		c.warn("The counts give residents but no dwellings, so the homes are an estimate, at %g people each. "+
			"Send dwellings or households too, or known_dwellings.", site.DefaultResidentsPerDwelling)
	}

	for i := range c.holders {
		c.holders[i].values[residents] = c.holders[i].values[dwellings] * cmp.Or(rate, site.DefaultResidentsPerDwelling)
	}
	if basis.Residents, err = c.count(ctx, residents, residents.in, known.Totals.Residents); err != nil {
		return err
	}
	basis.Jobs, err = c.count(ctx, jobs, jobs.in, known.Totals.Jobs)
	return err
}

// residentsPerDwelling is that of the areas that give both, or 0.
func (c *counter) residentsPerDwelling() float64 {
	var homes, people float64
	for _, area := range c.site.Known.Areas {
		if f := area.Figures; f.Dwellings != nil && f.Residents != nil {
			homes += *f.Dwellings
			people += *f.Residents
		}
	}
	if homes == 0 {
		return 0
	}
	return people / homes
}

// count scales one figure to the areas and then to the total, which may be nil. It returns the figure's basis.
func (c *counter) count(ctx context.Context, f figure, countOf func(site.Figures) *float64, total *float64) (string, error) {
	t, err := c.scaleToAreas(ctx, f, countOf)
	if err != nil {
		return "", err
	}
	c.report(f, t, total != nil)
	if total != nil {
		return site.FromTotal, c.scaleToTotal(ctx, f, *total, t)
	}
	if t.areas == 0 {
		return site.FromMap, nil
	}
	c.uncounted[f] = t.uncounted
	return site.FromCensus, nil
}

// scaleToTotal leaves the census's areas as they are if the rest of the site can plausibly make up the total.
func (c *counter) scaleToTotal(ctx context.Context, f figure, total float64, t *tally) error {
	var all, uncounted []int
	for i := range c.holders {
		if c.holders[i].block == site.NoBlock {
			continue
		}
		all = append(all, i)
		if !c.holders[i].isCounted[f] {
			uncounted = append(uncounted, i)
		}
	}
	if t.areas > 0 && t.uncounted > 0 && !differ(total-t.counted, t.uncounted) {
		c.scale(f, uncounted, total-t.counted)
		return nil
	}
	c.reportTotal(f, total, t)
	return c.fill(ctx, f, all, total, c.land.ofBlocks())
}

func (c *counter) writeBack() {
	s := c.site
	s.Basis.UncountedDwellings = c.uncounted[dwellings]
	s.Basis.UncountedJobs = c.uncounted[jobs]
	workplace := s.Uses().For(use.RoleOffices)
	for i, h := range c.holders {
		if i < len(s.Buildings) {
			b := &s.Buildings[i]
			b.Dwellings = h.values[dwellings]
			b.Residents = h.values[residents]
			b.Jobs = h.values[jobs]
		} else if h.block != site.NoBlock {
			count := site.Count{Dwellings: h.values[dwellings], Residents: h.values[residents]}
			count.Jobs[workplace] = h.values[jobs]
			s.Blocks[h.block].Unmapped.Add(count, 1)
		}
	}
}
