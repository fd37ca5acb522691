package report

import "math"

// scaleBar is a round length on a map.
type scaleBar struct {
	Length int // in units
	Text   string
}

// ScaleBar returns the longest that leaves most of the map's foot to its credit.
func (v view) ScaleBar() scaleBar {
	const mostShare, mPerKM = 0.25, 1000
	lengthM := roundBelow(float64(v.Width) * v.unitM * mostShare)
	length := int(math.Round(lengthM / v.unitM))
	if lengthM >= mPerKM {
		return scaleBar{length, whole(lengthM/mPerKM) + " km"}
	}
	return scaleBar{length, whole(lengthM) + " m"}
}

// roundBelow returns the largest of 1, 2 or 5 times a power of ten that is not above a value.
func roundBelow(value float64) float64 {
	const base = 10
	power := math.Pow(base, math.Floor(math.Log10(value)))
	for _, step := range [...]float64{5, 2} {
		if step*power <= value {
			return step * power
		}
	}
	return power
}
