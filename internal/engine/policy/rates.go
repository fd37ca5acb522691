package policy

import "frontage/internal/engine/site"

// The gross floor areas of a home and of a resident, unless a policy states others.
const (
	DefaultDwellingM2 = site.DwellingM2
	DefaultResidentM2 = site.ResidentM2
)

// HomeRates returns the floor areas of a home and of a resident. Every figure of a plan takes them from here.
func (p *Policy) HomeRates() (dwellingM2, residentM2 float64) {
	if p.Growth != nil {
		return p.Growth.DwellingM2, p.Growth.ResidentM2
	}
	return DefaultDwellingM2, DefaultResidentM2
}
