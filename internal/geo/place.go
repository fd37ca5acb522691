package geo

import (
	"frontage/internal/engine/measure/transit"
	"frontage/internal/engine/site"
	"frontage/internal/engine/town"
	"frontage/internal/geo/crs"
)

// Local is the CRS of a site that came in plain metres, which its plane keeps as they were.
const Local = "local"

// Place is a site and where on the globe it lies. It is stored.
type Place struct {
	Site  *site.Site `cbor:"1,keyasint"`
	Frame crs.Frame  `cbor:"2,keyasint"`
	// CRS is the network's coordinate system as it came in: Local, or text that crs.Parse reads.
	CRS      string   `cbor:"3,keyasint"`
	Cleaning Cleaning `cbor:"4,keyasint"`
	// Transit is kept so that a variant's streets can be walked to the same stops. It is nil without a feed.
	Transit *transit.Service `cbor:"5,keyasint,omitempty"`
}

// Cleaning is how a site's network was cleaned, so that streets added later are treated alike.
type Cleaning struct {
	SnapM float64 `cbor:"1,keyasint"`
	Merge bool    `cbor:"2,keyasint"`
}

// Town returns the site with a land use, which may be nil.
func (p *Place) Town(observed *site.Observed) town.Town {
	return town.Town{Site: p.Site, Observed: observed, ToPlane: p.Frame.ToPlane, Local: p.IsLocal()}
}

// IsLocal reports whether the site came in plain metres.
func (p *Place) IsLocal() bool { return p.CRS == Local }

// System returns the coordinate system of a site that is not local, with the datum shift that
// brought it in, so that coordinates go back out as they came.
func (p *Place) System() (*crs.System, error) {
	system, err := crs.Parse(p.CRS)
	if err != nil {
		return nil, err
	}
	return system.Near(p.Frame.AnchorLonLat), nil
}
