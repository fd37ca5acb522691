package ingest

import (
	"fmt"

	"frontage/internal/geo/crs"
	"frontage/internal/support/fault"
)

// choose settles how a layer's coordinates are read, from its own option, its file and crs, in that
// order. Where they disagree, it says which it followed. It returns nil if none of them says.
func (r *request) choose(l *layer, extent rawExtent) (*reading, error) {
	stated, err := l.stated()
	switch {
	case l.ownCRS != nil:
		if err != nil || stated != nil && !stated.agrees(*l.ownCRS) {
			r.warn("The %s layer was read in %s, as %s_crs says, though its file states another coordinate system.", l.name, l.ownCRS, l.name)
		}
		return l.ownCRS, nil
	case err != nil && r.crs != nil:
		return nil, fault.New(fault.Unusable, "%v. Or, if the file is wrong about its system, overrule it with %s_crs", err, l.name)
	case err != nil:
		return nil, err
	case stated == nil:
		return r.crs, nil
	case r.crs == nil || stated.agrees(*r.crs):
		return stated, nil
	}
	return r.settle(l, *stated, extent)
}

func (l *layer) stated() (*reading, error) {
	if l.statedCRS == "" || crs.IsUndefined(l.statedCRS) {
		return nil, nil
	}
	system, err := crs.Parse(l.statedCRS)
	if err != nil {
		return nil, err
	}
	return &reading{text: l.statedCRS, system: system}, nil
}

// settle decides between a file's coordinate system and a different one in crs.
func (r *request) settle(l *layer, stated reading, extent rawExtent) (*reading, error) {
	// Tools stamp WGS 84 on whatever they save, and a .prj gets copied beside the wrong file.
	degrees := extent.looksLikeDegrees() || stated.geographic() && l.mayBeVast(extent)
	impossible := stated.geographic() != degrees && r.crs.geographic() == degrees
	takenAsIs := r.crs.local() && (l.name == networkLayer && stated.geographic() || stated.system.InTrueMetres())
	switch {
	case impossible, takenAsIs:
		r.warn("The %s layer was read in %s, as crs says, though its file states %s.", l.name, r.crs, stated)
		return r.crs, nil
	case r.crs.local() && !stated.geographic():
		return nil, fault.New(fault.Unusable,
			"the file states %s, whose units are not metres on the ground, but crs is local. Leave crs out, or insist with %s_crs=local",
			stated, l.name)
	}
	r.warn("The %s layer was read in %s, as its file states: crs is for files that state none, and %s_crs overrides a file.",
		l.name, stated, l.name)
	return &stated, nil
}

// mayBeVast reports whether a layer could be in degrees though it spans many: a country's lakes or zones.
func (l *layer) mayBeVast(extent rawExtent) bool {
	return (l.name == exclusionsLayer || l.name == boundaryLayer || l.name == observedLayer ||
		l.name == protectedLayer || l.name == placesLayer || l.name == censusLayer || isOverlay(l.name)) && extent.fitsLonLat()
}

// chooseForNetwork is choose for the layer that has nothing else to be checked against.
func (r *request) chooseForNetwork(layers map[string]*layer) (reading, error) {
	l := layers[networkLayer]
	extent := rawExtentOf(l.parts)
	chosen, err := r.choose(l, extent)
	switch {
	case err != nil:
		return reading{}, err
	case chosen == nil:
		return lonLatReading(), checkDegrees(extent, nil)
	case chosen.geographic():
		return *chosen, checkDegrees(extent, chosen)
	case !extent.looksLikeDegrees() && !(chosen.local() && rawExtent(boundsOf(l.parts)).across() < leastNetworkM):
		return *chosen, r.checkAreaOfUse(l, *chosen)
	case chosen == r.crs && !chosen.local() && anyProjected(layers):
		r.warnLonLat(l, *chosen)
		return lonLatReading(), checkDegrees(extent, nil)
	}
	return reading{}, inDegrees(l, extent, *chosen)
}

// anyProjected reports whether crs could be meant for some layer, which the network must then meet.
func anyProjected(layers map[string]*layer) bool {
	for _, l := range layers {
		if len(l.parts) > 0 && !rawExtentOf(l.parts).looksLikeDegrees() {
			return true
		}
	}
	return false
}

func (r *request) warnLonLat(l *layer, instead reading) {
	r.warn("The %s layer was read as longitude and latitude, not in %s, because its coordinates are plainly degrees.", l.name, instead)
}

func inDegrees(l *layer, extent rawExtent, chosen reading) error {
	return fault.New(fault.Unusable,
		"is only %.3g units across in %s, so its coordinates are probably degrees. "+
			"For longitude and latitude, leave crs out or set %s_crs=EPSG:4326",
		extent.across(), chosen, l.name)
}

// checkDegrees refuses coordinates that cannot be the longitudes and latitudes that they are taken for.
func checkDegrees(extent rawExtent, chosen *reading) error {
	example := fmt.Sprintf("(%.10g, %.10g)", extent.Max.X, extent.Max.Y)
	switch {
	case extent.fitsLonLat() || chosen != nil && chosen.system.Holds(extent.Min) && chosen.system.Holds(extent.Max):
		return nil
	case extent.looksLikeDegrees():
		return fault.New(fault.Unusable,
			"coordinates such as %s have the latitude first. The order must be longitude, latitude: swap them, "+
				"as with ogr2ogr -ct '+proj=axisswap +order=2,1' -s_srs EPSG:4326 -t_srs EPSG:4326 out.gpkg FILE", example)
	case chosen != nil:
		return fault.New(fault.Unusable,
			"coordinates such as %s are not degrees, as they would be in %s. Give their real system as crs=EPSG:n, or crs=local for plain metres",
			example, chosen)
	}
	return fault.New(fault.Unusable,
		"coordinates such as %s are not longitude and latitude, and the file states no coordinate system. "+
			"Give it as crs=EPSG:n, or crs=local for plain metres", example)
}

// checkAreaOfUse catches the wrong system, or northings first, by where the network would lie.
func (r *request) checkAreaOfUse(l *layer, chosen reading) error {
	if chosen.local() {
		return nil
	}
	system := chosen.system
	at := middle(l.parts, system.ToLonLat)
	if system.MeantFor(at) {
		return nil
	}
	if system.MeantFor(middle(l.parts, conversion(system.ToLonLat).swapping())) {
		return fault.New(fault.Unusable,
			"lies far outside the area of %s, and would lie inside it with x and y swapped. "+
				"The order must be easting, northing: swap them, or correct the crs", chosen)
	}
	if !isNowhere(at) {
		r.warn("The network lies at longitude %.2f, latitude %.2f, far outside the area that %s is meant for. "+
			"If that is not where it is, the coordinate system is wrong, and so are lengths and areas.",
			at.X, at.Y, chosen)
	}
	return nil
}
