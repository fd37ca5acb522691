package ingest

import (
	"fmt"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/survey/register"
	"frontage/internal/geo"
	"frontage/internal/geo/crs"
	"frontage/internal/support/fault"
)

// These are judgements.
const (
	districtM      = 30_000    // a council's sites lie this near any of its towns
	leastToRefuse  = 3         // rows, all far away, that make a wrong file likelier than a slip
	farthestKeptM  = 8_000_000 // on the plane, which stretches without bound toward the far side of the globe
	britishGridCRS = "EPSG:27700"
)

// rowPlacer brings a register's rows onto the plane, each by itself, as one file may mix degrees with metres.
type rowPlacer struct {
	ground
	readings []reading // the file's own first
	onto     []conversion
}

// placeRows returns a row for each feature.
func (r *request) placeRows(dataset *geo.Dataset, g ground) ([]register.Row, error) {
	parts := make([][]part, len(dataset.Features))
	for i, feature := range dataset.Features {
		parts[i] = slices.DeleteFunc(everyPart([]geo.Feature{feature}), func(p part) bool { return len(p.paths[0]) == 0 })
	}
	placer, err := r.newRowPlacer(dataset.CRS, parts, g)
	if err != nil {
		return nil, err
	}
	rows := make([]register.Row, len(parts))
	positioned, near, offMap := 0, 0, 0
	for i := range rows {
		if why, isBad := dataset.BadRows[i]; isBad {
			rows[i].Notes = []string{"Part of its row could not be read: " + why + "."}
		}
		if len(parts[i]) == 0 {
			continue
		}
		distance := placer.place(&rows[i], parts[i])
		positioned++
		if distance <= districtM {
			near++
		}
		if distance > meetingM && !math.IsInf(distance, 1) {
			offMap++
		}
	}
	if positioned >= leastToRefuse && near == 0 {
		return nil, fault.New(fault.Unusable, "read in %s, none of its sites lies within %d km of the network. "+
			"Check that both cover one place, or set %s_crs", placer.readings[0], districtM/1000, registerLayer)
	}
	if offMap > 0 {
		r.warn("The %s layer has %s over %d km beyond the streets. Such a site gets no buildings, but a commitment's homes still count.",
			registerLayer, fault.Count(offMap, "row"), meetingM/1000)
	}
	return rows, nil
}

// newRowPlacer takes the reading that brings most rows near the network, and of equals the one with the most authority.
func (r *request) newRowPlacer(statedCRS string, rows [][]part, g ground) (*rowPlacer, error) {
	readings, told, err := r.registerReadings(statedCRS, g)
	if err != nil {
		return nil, err
	}
	p := &rowPlacer{ground: g, readings: readings}
	best, most := 0, 0
	for i, c := range readings {
		p.onto = append(p.onto, c.onto(g.frame))
		near := 0
		for _, parts := range rows {
			if len(parts) > 0 && min(g.distance(parts, p.onto[i]), g.distance(parts, p.onto[i].swapping())) <= districtM {
				near++
			}
		}
		if near > most {
			best = i
			most = near
		}
	}
	if best > 0 && (told || !readings[best].geographic()) {
		r.warn("The %s layer was read in %s, because its sites then lie by the streets. If that is wrong, set %s_crs.",
			registerLayer, readings[best], registerLayer)
	}
	p.readings[0], p.readings[best] = p.readings[best], p.readings[0]
	p.onto[0], p.onto[best] = p.onto[best], p.onto[0]
	return p, nil
}

// registerReadings lists the systems that a register could be in. It reports whether the file or an option states the first.
// Britain's registers are published in its national grid, and seldom say so in a way that a program can read.
func (r *request) registerReadings(statedCRS string, g ground) (readings []reading, told bool, err error) {
	if own := r.files[registerLayer].crs; own != nil {
		if own.local() && !g.reading.local() {
			return nil, false, fault.New(fault.Unusable, "is in plain metres (local), but the network is in %s, and nothing relates the two. "+
				"Give this layer's system as %s_crs=EPSG:n", g.reading, registerLayer)
		}
		return []reading{*own}, true, nil
	}
	stated, err := (&layer{statedCRS: statedCRS}).stated()
	if err != nil {
		return nil, false, fault.New(fault.Unusable, "%v. Or, if the file is wrong about its system, overrule it with %s_crs", err, registerLayer)
	}
	britishGrid, err := crs.Parse(britishGridCRS)
	if err != nil {
		return nil, false, err
	}
	// Degrees go before plain metres, in which they would all lie by the origin.
	likely := []*reading{stated, r.crs, new(lonLatReading()), &g.reading, {text: britishGridCRS, system: britishGrid}}
	if r.crs != nil && r.crs.local() {
		likely[1] = nil
	}
	for _, c := range likely {
		if c != nil && (!c.local() || g.reading.local()) && !slices.ContainsFunc(readings, c.agrees) {
			readings = append(readings, *c)
		}
	}
	return readings, stated != nil || likely[1] != nil, nil
}

// place gives a row its geometry, and returns how far that is from the network. It is infinite if the row has no usable position.
func (p *rowPlacer) place(row *register.Row, parts []part) (distanceM float64) {
	first := parts[0].first()
	if !p.readings[0].local() && boundsOf(parts) == (plane.Box{}) {
		row.Notes = append(row.Notes, "Its coordinates are both 0, which was taken to mean that it has no position.")
		return math.Inf(1)
	}
	to := p.onto[0]
	if p.distance(parts, to) > districtM {
		to = p.rescue(row, parts)
	}
	distanceM = p.distance(parts, to)
	for _, own := range parts {
		own.convert(to)
	}
	if reach(boundsOf(parts), p.box.Centre()) > farthestKeptM {
		row.Notes = append(row.Notes, fmt.Sprintf("Its coordinates, which start at (%.10g, %.10g), are impossible or far across the globe "+
			"in %s, so it has no position.", first.X, first.Y, p.readings[0]))
		return math.Inf(1)
	}
	if distanceM > districtM {
		row.Notes = append(row.Notes, fmt.Sprintf("Its coordinates, which start at (%.10g, %.10g), may be mistyped.", first.X, first.Y))
	}
	for _, own := range parts {
		switch own.kind {
		case geo.Points:
			row.Points = append(row.Points, own.first())
		case geo.Lines:
			row.Lines = append(row.Lines, own.paths[0])
		default:
			row.Polygons = append(row.Polygons, own.paths)
		}
	}
	return distanceM
}

// rescue returns the conversion of a row that is far away as the file is read: another, if that brings it among the streets.
func (p *rowPlacer) rescue(row *register.Row, parts []part) conversion {
	for i, to := range p.onto {
		switch {
		case i > 0 && !p.readings[i].local() && p.meets(parts, to):
			row.Notes = append(row.Notes, fmt.Sprintf("Its coordinates were read in %s, unlike the other rows'.", p.readings[i]))
			return to
		case (i == 0 || !p.readings[i].local()) && p.meets(parts, to.swapping()):
			row.Notes = append(row.Notes, "Its x and y were swapped, as it then lies among the streets.")
			return to.swapping()
		}
	}
	return p.onto[0]
}
