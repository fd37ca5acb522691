// Package town is a site with its land use: as it is today, or as a plan would leave it.
package town

import (
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

// Town is the place that is planned and measured. Nothing changes it: After makes another.
type Town struct {
	Site     *site.Site
	Observed *site.Observed // or nil
	Lots     []Lot          // that a plan has laid out; none today
	ToPlane  func(lonLat plane.Point) plane.Point
	Local    bool // the site came in plain metres, which are the plane's own
}

// Lot is land of one use whose place in its block is known. Observed gives only how much of a block has each.
type Lot struct {
	Block    int32
	Use      use.Use
	Polygons []plane.Polygon
	AreaM2   float64
}

// Overlays returns the layers that rules can pick land from: the site's, and then the observed layer if one was sent.
func (t Town) Overlays() (all []*site.Overlay) {
	for i := range t.Site.Overlays {
		all = append(all, &t.Site.Overlays[i])
	}
	if t.Observed != nil && t.Observed.Layer != nil {
		all = append(all, t.Observed.Layer)
	}
	return all
}

// FloorM2 returns the floor area that is lived or worked in, by use.
func (t Town) FloorM2() (floorM2 use.Values) {
	for i := range t.Site.Blocks {
		if built := t.Site.Blocks[i].Built; built != nil {
			for u, areaM2 := range built.FloorM2 {
				floorM2[u] += areaM2
			}
		}
	}
	return floorM2
}

// BuiltFAR returns the FAR of the blocks that are built on, or 0 if none is.
func (t Town) BuiltFAR() float64 {
	// A block with less of it covered is a field with a barn, and would thin the town out.
	const leastCoverage = 0.05
	var floorM2, landM2 float64
	for i := range t.Site.Blocks {
		b := &t.Site.Blocks[i]
		freeM2 := b.AreaM2 - b.ProtectedM2()
		if b.Built != nil && freeM2 > 0 && b.Built.FootprintM2 >= leastCoverage*freeM2 {
			floorM2 += b.Built.FloorAreaM2()
			landM2 += freeM2
		}
	}
	if floorM2 == 0 {
		return 0
	}
	return floorM2 / landM2
}
