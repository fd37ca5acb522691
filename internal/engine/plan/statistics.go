package plan

import "math"

// Moments are the sums from which Statistics follow. Each is weighted by area.
type Moments struct {
	AreaM2, Sum, Squares float64
	Min, Max             float64
}

// NoMoments returns those of no lots.
func NoMoments() Moments { return Moments{Min: math.Inf(1)} }

// Add counts one lot.
func (m *Moments) Add(areaM2, value float64) {
	m.AreaM2 += areaM2
	m.Sum += areaM2 * value
	m.Squares += areaM2 * value * value
	m.Min = min(m.Min, value)
	m.Max = max(m.Max, value)
}

// Statistics returns the bounds, the mean and the deviation.
func (m *Moments) Statistics() Statistics {
	if m.AreaM2 == 0 {
		return Statistics{}
	}
	// The bounds undo rounding, which shows when all lots are alike.
	mean := min(max(m.Sum/m.AreaM2, m.Min), m.Max)
	deviation := math.Sqrt(max(m.Squares/m.AreaM2-mean*mean, 0))
	return Statistics{Min: m.Min, Mean: mean, Max: m.Max, StdDev: min(deviation, (m.Max-m.Min)/2)}
}

// StatisticsOf describes a measure of the lots that are built on.
func (r *Result) StatisticsOf(measure func(*Lot) float64) Statistics {
	m := NoMoments()
	for i := range r.Lots {
		if lot := &r.Lots[i]; lot.FloorAreaM2 > 0 {
			m.Add(lot.AreaM2, measure(lot))
		}
	}
	return m.Statistics()
}
