package growth

import (
	"context"
	"errors"
	"slices"

	"frontage/internal/engine/form/lots"
	"frontage/internal/engine/form/massing"
	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/engine/use"
)

const (
	minSiteM2, minWidthM = 300, 14
	// maxSiteM2 is the most that is chosen, or put in a phase, at once.
	maxSiteM2 = 15_000
	// gardenM is the land around a home that is taken to be its own, and yardM that around any other building.
	gardenM, yardM = 25, 10
)

// search finds the sites of one block. Each takes its land from those that come after it.
type search struct {
	*survey
	ctx   context.Context
	block int32
	zone  int32 // the one that is being looked at
	sites []Site
	gone  map[int32]bool // buildings that a site has
}

func (s *survey) sitesOf(ctx context.Context, block int32) ([]Site, error) {
	f, b := &search{survey: s, ctx: ctx, block: block, gone: map[int32]bool{}}, &s.Blocks[block]
	var errs []error
	for _, polygon := range b.Added {
		errs = append(errs, f.cut(policy.Added, slices.Concat(b.Free, b.Fields), polygon, f.mayGo))
	}
	if len(b.Free) > 0 && s.isParcel(block) && len(f.sites) == 0 {
		f.takeParcel()
	}
	if len(b.Free) > 0 && !s.isParcel(block) {
		errs = append(errs, f.takeZones(), f.takeUnderused())
		if !s.isUnmapped[block] && !s.isPatchy {
			f.takeGaps(policy.OpenGround, b.Free, []float64{80, 45, 25})
		}
	}
	if len(b.Fields) > 0 && s.Policy.Growth.TakeFarmland {
		f.takeGaps(policy.Farmland, b.Fields, []float64{150, 80, 45})
	}
	// A tangle costs its own site, and not the plan.
	return f.sites, errors.Join(slices.DeleteFunc(errs, func(err error) bool { return errors.Is(err, overlay.ErrTangled) })...)
}

// siteZones are the zones that make sites, in the order in which they claim land.
var siteZones = []struct {
	zone site.ZoneKind
	kind string
}{
	{site.Construction, policy.Committed}, {site.Brownfield, policy.Brownfield}, {site.Garages, policy.Garages},
	{site.CarPark, policy.CarPark}, {site.Grass, policy.OpenGround},
}

func (f *search) takeZones() error {
	land := f.Blocks[f.block].Free
	near := sorted(f.zones, plane.BoundsOf(land))
	var errs []error
	for _, of := range siteZones {
		for _, z := range near {
			if zone := &f.Site.Zones[z]; zone.Kind == of.zone && f.isSpare(zone) {
				f.zone = z
				errs = append(errs, f.cut(of.kind, land, zone.Polygon, func(i int32) bool {
					return f.mayGo(i) && (f.Site.Buildings[i].Ancillary || of.zone == site.Brownfield && !f.isHome(i))
				}))
			}
		}
	}
	return errors.Join(errs...)
}

// isSpare is false of a car park, garages or a lawn that serve some working premises, and of any lawn in a town centre.
func (f *search) isSpare(zone *site.Zone) bool {
	// A station, or premises with this much floor area for each square metre of car park, would need it.
	const servedM, leastRatio = 25, 0.2
	if zone.Kind == site.Construction || zone.Kind == site.Brownfield {
		return true
	}
	if inside := blocks.InteriorPoint(zone.Polygon); f.working.At(inside) >= 0 || zone.Kind == site.Grass && f.isInCentre(inside) {
		return false
	}
	floorM2, box := 0.0, zone.Polygon.Bounds().Grow(servedM)
	for _, i := range sorted(f.buildings, box) {
		if b := &f.Site.Buildings[i]; !b.Ancillary && !f.isHome(i) && gapM(b.Polygons[0][0], zone.Polygon[0]) <= servedM {
			floorM2 += b.FloorAreaM2
		}
	}
	for _, z := range f.zones.Search(box, nil) {
		// A park, a school or a sports ground draws visitors, whatever its floor area.
		other := &f.Site.Zones[z]
		if zone.Kind == site.CarPark && other.Kind == site.Grounds && other.Polygon.Area() > zone.Polygon.Area() &&
			gapM(zone.Polygon[0], other.Polygon[0]) <= servedM {
			return false
		}
	}
	return zone.Kind == site.Grass || floorM2 < leastRatio*zone.Polygon.Area() && !slices.ContainsFunc(f.Site.Places, func(p site.Place) bool {
		return p.Kind == site.Station && box.Distance(p.At) <= 4*servedM
	})
}

// takeUnderused offers the plots of large, low buildings, and whole small blocks if homes may go.
func (f *search) takeUnderused() error {
	const leastFootprintM2, mostStoreys, leastCoverage = 400, 2, 0.15
	land := f.Blocks[f.block].Free
	built, areaM2 := f.Site.Blocks[f.block].Built, overlay.Area(land)
	isSmallAndBuilt := areaM2 <= maxSiteM2 && built != nil && built.FootprintM2 >= leastCoverage*areaM2
	if f.Policy.Growth.DemolishHomes && len(f.sites) == 0 && isSmallAndBuilt {
		if f.takeParcel(); len(f.sites) > 0 {
			return nil
		}
	}
	var errs []error
	for _, i := range sorted(f.buildings, plane.BoundsOf(land)) {
		b := &f.Site.Buildings[i]
		// A guess at two storeys is no evidence, and a works among works is where it should be.
		isLow := b.Storeys == 1 || b.Storeys <= mostStoreys && !b.StoreysEstimated
		isInPlace := f.role(i) == use.RoleTransport || f.role(i) == use.RoleIndustry && f.working.At(f.centres[i]) >= 0
		if b.Block == f.block && b.FootprintM2 >= leastFootprintM2 && isLow && !isInPlace && !b.Ancillary && !f.gone[i] && f.mayGo(i) {
			plot := plane.Polygon{plane.RectangleAround(overlay.Widest(b.Polygons)[0], yardM)}
			errs = append(errs, f.cut(policy.Underused, land, plot, func(other int32) bool { return other == i }))
		}
	}
	return errors.Join(errs...)
}

// takeParcel offers a block whole, if all that stands on it may go.
func (f *search) takeParcel() {
	land, block := f.Blocks[f.block].Free, &f.Site.Blocks[f.block]
	inside := blocks.InteriorPoint(overlay.Widest(land))
	s := Site{Kind: policy.Vacant, Block: f.block, Land: land, AreaM2: overlay.Area(land), At: inside}
	if f.grounds.At(inside) >= 0 || !f.isOnStreet(land, false) || overlay.Width(overlay.Widest(land)) < minWidthM/4 {
		return
	}
	coveredM2 := 0.0
	for _, i := range sorted(f.buildings, plane.BoundsOf(land)) {
		if b := &f.Site.Buildings[i]; b.Block == f.block {
			if s.Demolished, coveredM2 = append(s.Demolished, i), coveredM2+b.FootprintM2; !f.mayGo(i) {
				return
			} else if !b.Ancillary {
				s.Kind = policy.Underused
			}
		}
	}
	// What is left is part of a building next door.
	if block.Built != nil && block.Built.FootprintM2-coveredM2 > 0.05*s.AreaM2 {
		return
	}
	if s.Kind == policy.Vacant {
		if s.Kind = f.kindOfVacant(inside); s.Kind == "" {
			return
		}
	}
	f.add(s)
}

// kindOfVacant says what bare land is, or "" if it is not to be had.
func (f *search) kindOfVacant(inside plane.Point) string {
	near := sorted(f.zones, plane.Box{Min: inside, Max: inside})
	for _, of := range siteZones {
		for _, z := range near {
			if zone := &f.Site.Zones[z]; zone.Kind == of.zone && zone.Polygon.Contains(inside) {
				if !f.isSpare(zone) {
					return ""
				}
				f.zone = z
				return of.kind
			}
		}
	}
	isGreen := f.Observed != nil && f.Observed.Areas[f.block].Over(f.Policy.Uses.With(use.RoleGreen, use.RoleSchool,
		use.RoleCivic, use.RoleTransport)) > f.Observed.Areas[f.block].Sum()/2
	if f.isUnmapped[f.block] || isGreen || f.working.At(inside) >= 0 {
		return ""
	}
	return policy.Vacant
}

func (f *search) isOnStreet(land []plane.Polygon, orPath bool) bool {
	return slices.ContainsFunc(lots.Sides(land, f.streetsNear(land, orPath)), func(s lots.Side) bool { return s.Street != nil })
}

func (f *search) streetsNear(land []plane.Polygon, orPaths bool) []lots.Street {
	return slices.DeleteFunc(f.Streets.Near(land), func(s lots.Street) bool { return !orPaths && f.Streets.IsPath(s.Segment) })
}

func (f *search) add(s Site) {
	for _, i := range s.Demolished {
		f.gone[i] = true
	}
	s.zone = f.zone
	f.sites = append(f.sites, s)
}

// cut makes sites of the land in a patch, less what belongs to the buildings that stay.
func (f *search) cut(kind string, land []plane.Polygon, patch plane.Polygon, mayGo func(building int32) bool) error {
	_, leastM2 := leastSite(kind)
	if patch.Area() < leastM2 || !patch.Bounds().Intersects(plane.BoundsOf(land)) {
		return nil
	}
	// Most patches hardly reach the block, and are done with before the many buildings are drawn.
	shared, err := overlay.Arrange(f.ctx, slices.Concat(land...), patch)
	if err != nil {
		return err
	}
	large := slices.DeleteFunc(shared.Polygons(isInBoth), func(p plane.Polygon) bool { return p.Area() < leastM2 })
	if len(large) == 0 {
		return nil
	}
	box := plane.BoundsOf(large)
	// Mapped land is known not to be a garden, so a home needs only its own plot.
	wallM, plotM := 2.0, 8.0
	if kind == policy.Underused || kind == policy.Added {
		plotM = gardenM / 2
	}
	var going []int32
	var others []plane.Line
	for _, i := range sorted(f.buildings, box.Grow(plotM)) {
		if !f.gone[i] && f.Site.Buildings[i].Block == f.block && patch.Contains(f.centres[i]) && mayGo(i) {
			going = append(going, i)
			continue
		}
		for _, polygon := range f.Site.Buildings[i].Polygons {
			switch {
			case f.gone[i]:
			case f.isHome(i) && polygon.Area() < maxSiteM2/30:
				others = append(others, plane.RectangleAround(polygon[0], plotM))
			case polygon.Area() < maxSiteM2/30:
				others = append(others, plane.RectangleAround(polygon[0], wallM))
			default: // its rectangle could cover a whole court
				others = append(others, polygon[0])
			}
		}
	}
	for grounds := range f.grounds.Within(box, len(f.Site.Zones)) {
		others = append(others, grounds.Rings...)
	}
	for i := range f.sites {
		if plane.BoundsOf(f.sites[i].Land).Intersects(box) {
			others = append(others, slices.Concat(f.sites[i].Land...)...)
		}
	}
	a, err := overlay.Arrange(f.ctx, slices.Concat(land...), patch, others)
	if err != nil {
		return err
	}
	parts, err := a.Parts(f.ctx, isInBoth)
	for i := 0; i < len(parts) && err == nil; i++ {
		err = f.addParts(kind, parts[i], going)
	}
	return err
}

// isInBoth is true of land in the first two shapes, and in no other.
func isInBoth(w []overlay.Winding) bool { return len(w) == 2 && w[1].Shape == 1 }

func leastSite(kind string) (widthM, areaM2 float64) {
	// Roadworks are mapped as building sites too, and verges as grass.
	if kind == policy.Committed || kind == policy.OpenGround {
		return 1.5 * minWidthM, 3 * minSiteM2
	}
	return minWidthM, minSiteM2
}

func (f *search) addParts(kind string, part plane.Polygon, going []int32) error {
	widthM, leastM2 := leastSite(kind)
	if part.Area() < leastM2 {
		return nil
	}
	wide, err := overlay.WithoutStrips(f.ctx, part, widthM)
	for _, polygon := range wide {
		needsStreet := kind != policy.Committed && kind != policy.Added && polygon.Area() < maxSiteM2
		if polygon.Area() < leastM2 || (needsStreet || kind == policy.OpenGround) &&
			!f.isOnStreet([]plane.Polygon{polygon}, kind != policy.OpenGround) {
			continue
		}
		f.addPieces(kind, polygon, going)
	}
	return err
}

func (f *search) addPieces(kind string, polygon plane.Polygon, going []int32) {
	const mostPieces = 1000
	pieces := []plane.Polygon{polygon}
	if !slices.ContainsFunc(going, func(i int32) bool { return !f.Site.Buildings[i].Ancillary }) || kind != policy.Underused {
		pieces = lots.AppendHalves(nil, polygon, maxSiteM2, mostPieces)
	}
	for _, piece := range pieces {
		if piece.Area() >= minSiteM2 {
			demolished := slices.DeleteFunc(slices.Clone(going), func(i int32) bool { return f.gone[i] || !piece.Contains(f.centres[i]) })
			f.add(Site{
				Kind: kind, Block: f.block, Land: []plane.Polygon{piece}, AreaM2: piece.Area(), At: blocks.InteriorPoint(piece), Demolished: demolished,
			})
		}
	}
}

// takeGaps offers the land along the streets that belongs to no building, and that no zone puts to use.
func (f *search) takeGaps(kind string, land []plane.Polygon, depthsM []float64) {
	const leastFrontageM = 20
	box := plane.BoundsOf(land)
	var avoid []massing.Obstacle
	for _, i := range sorted(f.buildings, box.Grow(gardenM)) {
		clearM := float64(yardM)
		if f.isHome(i) {
			clearM = gardenM
		}
		for _, polygon := range f.Site.Buildings[i].Polygons {
			// A house across the street has no garden on this side.
			if f.Site.Buildings[i].Block == f.block || slices.ContainsFunc(land, func(p plane.Polygon) bool {
				return p.Bounds().Intersects(polygon.Bounds()) && p.Contains(f.centres[i])
			}) {
				avoid = append(avoid, massing.Obstacle{Line: polygon[0], ClearM: clearM, IsSolid: true})
			}
		}
	}
	var used []plane.Polygon
	for _, z := range sorted(f.zones, box) {
		if zone := &f.Site.Zones[z]; zone.Kind != site.Homes && zone.Kind != site.Grass {
			used = append(used, zone.Polygon)
		}
	}
	for i := range f.sites {
		used = append(used, f.sites[i].Land...)
	}
	for _, ring := range slices.Concat(used...) {
		avoid = append(avoid, massing.Obstacle{Line: ring, ClearM: 0.1})
	}
	isFree := func(p plane.Point) bool {
		return !slices.ContainsFunc(used, func(polygon plane.Polygon) bool { return polygon.Contains(p) })
	}
	if kind == policy.OpenGround && f.Site.Blocks[f.block].Built == nil {
		kind = policy.Vacant
	}
	for _, gap := range massing.Gaps(land, f.streetsNear(land, false), avoid, depthsM, leastFrontageM, isFree) {
		if valid, _, _ := overlay.MakeValid(f.ctx, plane.Polygon{gap}); len(valid) == 1 &&
			(kind == policy.Farmland || f.looksVacant(valid[0].Centroid())) {
			f.addPieces(kind, valid[0], nil)
		}
	}
}
