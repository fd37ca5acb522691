package census

import (
	"context"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
)

// mostRatio is how far a count and the map may differ and still agree. It is a judgement: wrong storeys and
// sizes of homes explain that much, and more suggests missing buildings or the wrong column.
const mostRatio = 2

func differ(a, b float64) bool { return a > mostRatio*b || b > mostRatio*a }

// holder is a building, or some land whose buildings are not on the map.
type holder struct {
	at        plane.Point
	block     int32
	values    [figureCount]float64
	isCounted [figureCount]bool // by an area of the census
	isStated  bool              // its dwellings
}

func holdersOf(buildings []site.Building) []holder {
	holders := make([]holder, len(buildings))
	for i := range buildings {
		b := &buildings[i]
		holders[i] = holder{at: centroidOf(b.Polygons), block: b.Block, isStated: b.DwellingsStated}
		holders[i].values = [figureCount]float64{b.Dwellings, b.Residents, b.Jobs}
	}
	return holders
}

// centroidOf is the point by which a building belongs to an area, as it would in a GIS.
func centroidOf(polygons []plane.Polygon) plane.Point {
	centroid, areaM2 := polygons[0].Centroid(), polygons[0].Area()
	for _, polygon := range polygons[1:] {
		areaM2 += polygon.Area()
		centroid = centroid.Toward(polygon.Centroid(), polygon.Area()/areaM2)
	}
	return centroid
}

// sum parts what some holders have into what was stated for them, and what was guessed.
func (c *counter) sum(f figure, members []int) (stated, guessed float64) {
	for _, i := range members {
		if h := &c.holders[i]; h.isStated && f == dwellings {
			stated += h.values[f]
		} else {
			guessed += h.values[f]
		}
	}
	return stated, guessed
}

// scale makes some holders sum to a count. Stated figures stay if the count leaves room for them.
func (c *counter) scale(f figure, members []int, count float64) {
	stated, guessed := c.sum(f, members)
	hasRoom := stated <= count && guessed > 0
	for _, i := range members {
		switch h := &c.holders[i]; {
		case h.values[f] == 0:
		case !hasRoom:
			h.values[f] *= count / (stated + guessed)
		case !h.isStated || f != dwellings:
			h.values[f] *= (count - stated) / guessed
		}
	}
}

// fill is scale, but where the map plainly lacks buildings, those that it has keep their figures and the land takes the rest.
func (c *counter) fill(ctx context.Context, f figure, members []int, count float64, within region) error {
	stated, guessed := c.sum(f, members)
	if count-stated > mostRatio*guessed {
		plots, err := c.land.unmapped(ctx, f, within, guessed == 0)
		if err != nil {
			return err
		}
		if len(plots) > 0 {
			c.settle(f, plots, count-stated-guessed)
			return nil
		}
	}
	c.scale(f, members, count)
	return nil
}

// settle spreads a count over some land.
func (c *counter) settle(f figure, plots []plot, count float64) {
	for _, p := range plots {
		h := holder{at: p.at, block: p.block}
		h.values[f] = count * p.share
		h.isCounted[f] = true
		c.holders = append(c.holders, h)
	}
}

// onBlocks returns what the site's blocks have of a figure, from some holder on.
func (c *counter) onBlocks(f figure, first int) (counted, uncounted float64) {
	for _, h := range c.holders[first:] {
		switch {
		case h.block == site.NoBlock:
		case h.isCounted[f]:
			counted += h.values[f]
		default:
			uncounted += h.values[f]
		}
	}
	return counted, uncounted
}
