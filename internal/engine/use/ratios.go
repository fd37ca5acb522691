package use

// Matrix is a number for each pair of uses.
type Matrix [Max]Values

// Named gives an object of objects.
func (m Matrix) Named(t Table) any {
	return t.Object(t.Every(), func(u Use) any { return m[u] })
}

// Ratios is a number for each use, or nil where it is undefined.
type Ratios [Max]*float64

// Named gives an object of all the table's uses.
func (r Ratios) Named(t Table) any {
	return t.Object(t.Every(), func(u Use) any { return r[u] })
}

// Ratio returns part over whole, or nil if there is no whole.
func Ratio(part, whole float64) *float64 {
	if whole <= 0 {
		return nil
	}
	return new(part / whole)
}
