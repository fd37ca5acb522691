package today

import (
	"math"

	"frontage/internal/support/fault"
)

const (
	// storeyM lies between the storey of a home and that of an office.
	storeyM = 3.3
	// roofShare is how much of a storey under a sloping roof has headroom. It is that of a roof whose ridge is twice the headroom.
	roofShare = 0.5

	kindDoubtfulSize = "doubtful_size"
)

// These are judgements of what can be built. They are wide, so that only a slip passes them.
const (
	leastStoreyM     = 2  // from floor to floor
	mostStoreyM      = 10 // on average, beside mostSpireM
	mostSpireM       = 30
	mostHouseStoreys = 6
	mostSlenderness  = 25 // the height over the width, which the thinnest towers come near
	leastDwellingM2  = 8
)

// elevation is how a building, or a part of one, rises. What it does not state is 0.
type elevation struct {
	base, top float64 // in storeys above the ground
	heightM   float64 // of its top
}

// readElevation takes a feature's storeys from their number, or else from its height.
func (s *surveyor) readElevation(f *Feature, g *gauges, of form, footprintM2 float64) elevation {
	e := elevation{top: s.measure(f, g.storeys), heightM: s.measure(f, g.height)}
	e.base = s.measure(f, g.baseStoreys)
	baseM := s.measure(f, g.baseHeight)
	if e.base == 0 && baseM == 0 {
		s.doubtElevation(f, &e, of, footprintM2)
	}
	isCounted := e.top > 0
	if !isCounted && e.heightM > 0 {
		e.top = of.storeysIn(s.wallsM(f, g, e.heightM))
	}
	if e.base == 0 && baseM > 0 {
		e.base = math.Round(baseM / e.storeyM(isCounted))
	}
	if e.top > 0 && e.base >= e.top { // the storeys were counted from its own floor
		e.top += e.base
		if !isCounted {
			e.top = e.base + 1
		}
	}
	if isCounted {
		e.top += roofShare * s.measure(f, g.roofStoreys)
	}
	return e
}

// storeyM is the height of one of its storeys.
func (e elevation) storeyM(isCounted bool) float64 {
	if isCounted && e.heightM > 0 && e.heightM < mostStoreyM*e.top {
		return max(e.heightM/e.top, leastStoreyM)
	}
	return storeyM
}

// wallsM is a height less its roof's. Some layers give the height of the whole building as that of its roof.
func (s *surveyor) wallsM(f *Feature, g *gauges, heightM float64) float64 {
	if wallsM := heightM - s.measure(f, g.roofHeight); wallsM >= leastStoreyM {
		return wallsM
	}
	return heightM
}

func (f form) storeysIn(heightM float64) float64 {
	if f == hall || f == ancillary {
		return 1
	}
	return max(1, math.Round(heightM/storeyM))
}

// doubtElevation drops storeys or a height that the building cannot have.
func (s *surveyor) doubtElevation(f *Feature, e *elevation, of form, footprintM2 float64) {
	doubt := func(value *float64, format string, args ...any) {
		s.report(kindDoubtfulSize, buildingsLayer, f, format, args...)
		*value = 0
	}
	mostM := math.Inf(1)
	switch {
	case e.top > 0 && e.heightM >= leastStoreyM*e.top && e.heightM <= mostStoreyM*e.top: // each bears the other out
	case of == house:
		mostM = mostHouseStoreys * storeyM
	case of == anyForm:
		mostM = mostSlenderness * math.Sqrt(footprintM2)
	}
	if e.top*storeyM > mostM {
		doubt(&e.top, "Ignored %g storeys, which are too many for a building of its kind and footprint.", e.top)
	}
	if e.heightM > mostM+storeyM { // its roof may be a storey more
		doubt(&e.heightM, "Ignored a height of %.1f m, which is too much for a building of its kind and footprint.", e.heightM)
	}
	if e.top == 0 || e.heightM == 0 {
		return
	}
	// A height that is one storey's, or the number of storeys again, was put in the wrong field or is a default.
	isMisplaced := math.Round(e.heightM/storeyM) <= 1 || e.heightM == e.top
	switch isLow := e.heightM < leastStoreyM*e.top; {
	case isLow && isMisplaced, of <= house && e.heightM > mostStoreyM*e.top+mostSpireM:
		doubt(&e.heightM, "Ignored a height of %.1f m, which does not fit %g storeys.", e.heightM, e.top)
	case isLow:
		doubt(&e.top, "Ignored %g storeys, which do not fit in a height of %.1f m.", e.top, e.heightM)
	}
}

// readSize takes what a building states of its size.
func (s *surveyor) readSize(b *building, g *gauges) {
	e := s.readElevation(b.feature, g, b.form, b.FootprintM2)
	b.base = e.base
	b.HeightM = e.heightM
	if e.top > 0 && b.form != roof {
		b.Storeys = e.top - e.base
	}
	b.FloorAreaM2 = s.measure(b.feature, g.floorArea)
	b.Dwellings, b.DwellingsStated = s.stated(b.feature, g.dwellings)
	if !b.DwellingsStated && (!b.hasUse || s.isHousing(b.Use)) {
		b.Dwellings, b.DwellingsStated = s.stated(b.feature, g.units)
	}
}

// settleSize checks a whole building's floor area and dwellings against its footprint, and takes storeys from the floor area.
func (s *surveyor) settleSize(b *building) {
	if b.FloorAreaM2 > 0 {
		s.doubtFloorArea(b)
	}
	if b.FloorAreaM2 > 0 && b.Storeys == 0 {
		b.Storeys = max(1, math.Round(b.FloorAreaM2/b.FootprintM2))
	}
	b.hasStoreys = b.Storeys > 0 || b.form == roof
	roomM2 := b.FootprintM2 * mostStoreys
	if b.Storeys > 0 {
		roomM2 = max(b.FloorAreaM2, b.FootprintM2*b.Storeys)
	}
	if b.Dwellings*leastDwellingM2 > roomM2 {
		s.report(kindDoubtfulSize, buildingsLayer, b.feature, "Ignored %g dwellings, which do not fit in the building.", b.Dwellings)
		b.Dwellings = 0
		b.DwellingsStated = false
	}
	if b.Dwellings > 0 && !b.hasUse {
		b.Use = s.housing()
		b.hasUse = true
	}
}

// doubtFloorArea reads 1.250 as a thousand and more where only that fits the building, as the number alone cannot tell.
func (s *surveyor) doubtFloorArea(b *building) {
	const (
		thousand = 1000
		// A stated floor area may be net, or one flat's, or hold basements. These shares of footprint times storeys allow for that.
		leastShare, mostShare = 0.02, 5
	)
	statedM2 := b.FloorAreaM2
	shellM2 := b.FootprintM2 * max(b.Storeys, 1)
	switch {
	case statedM2 < leastShare*shellM2 && statedM2*thousand > leastShare*shellM2:
		b.FloorAreaM2 = statedM2 * thousand
		s.report(kindDoubtfulSize, buildingsLayer, b.feature, "Read a floor area of %.3f m² as %.0f m², to fit a footprint of %.0f m².",
			statedM2, b.FloorAreaM2, b.FootprintM2)
	case statedM2 < leastShare*shellM2 || statedM2 > mostStoreys*b.FootprintM2:
		b.FloorAreaM2 = 0
		s.report(kindDoubtfulSize, buildingsLayer, b.feature, "Ignored a floor area of %.0f m², which does not fit a footprint of %.0f m².",
			statedM2, b.FootprintM2)
	case b.Storeys > 0 && statedM2 > mostShare*shellM2:
		s.report(kindDoubtfulSize, buildingsLayer, b.feature, "Kept a floor area of %.0f m², though its storeys hold only %.0f m². "+
			"If it is in square feet, end the field's name with sqft.", statedM2, shellM2)
	}
}

// warnOfSizes points to the repairs of sizes, and to a height that may be a default.
func (s *surveyor) warnOfSizes(all []building) {
	const leastAlike = 20 // a judgement: a row of so many may well be of one height
	doubts := 0
	for _, repair := range s.Repairs {
		if repair.Kind == kindDoubtfulSize {
			doubts++
		}
	}
	if doubts > 0 {
		s.warn("The storeys, height, floor area or dwellings that a building states did not fit it in %s. "+
			"The repairs layer says what was taken, under %s.", fault.Count(doubts, "case"), kindDoubtfulSize)
	}
	for i := range all {
		if all[i].HeightM == 0 || all[i].HeightM != all[0].HeightM {
			return
		}
	}
	if len(all) > leastAlike {
		s.warn("Every building states a height of %.1f m. If that is a placeholder, remove it, and storeys will be estimated.", all[0].HeightM)
	}
}
