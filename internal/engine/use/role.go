package use

import (
	"errors"
	"slices"

	"frontage/internal/support/fault"
)

// Role is what a use does in a town. It is all that the engine knows of it. The numbers are stored.
type Role uint8

// The roles.
const (
	RoleHousing Role = iota
	RoleShops
	RoleOffices
	RoleIndustry
	RoleSchool
	RoleCivic
	RoleGreen
	RoleTransport
)

// Form is how a use is built.
type Form struct {
	Coverage      float64 // footprint over lot area
	StoreyHeightM float64
	MaxStoreys    int
}

// roles holds each role's defaults. The shares are the paper's, which has no civic use; the rest
// are round figures, from no survey.
var roles = [...]struct {
	name, colour          string
	landShare, floorShare float64
	remote                bool
	jobM2                 float64
	form                  Form
	neighbours            []Role // that stand in for it, the nearest first; after them comes housing
}{
	RoleHousing:   {"housing", "#F7E27A", 0.333, 0.35, false, 0, Form{0.4, 3, 8}, nil},
	RoleShops:     {"shops", "#C8102E", 0.232, 0.35, false, 35, Form{0.7, 4, 4}, []Role{RoleOffices, RoleCivic, RoleIndustry}},
	RoleOffices:   {"offices", "#1F4E9C", 0.059, 0.10, false, 20, Form{0.5, 3.6, 12}, []Role{RoleShops, RoleCivic, RoleIndustry}},
	RoleIndustry:  {"industry", "#9B6FB8", 0.190, 0.05, true, 70, Form{0.5, 7, 2}, []Role{RoleTransport, RoleOffices, RoleShops}},
	RoleSchool:    {"school", "#56B4E9", 0.047, 0.10, false, 60, Form{0.3, 3.6, 3}, []Role{RoleCivic, RoleOffices, RoleShops}},
	RoleCivic:     {"civic", "#D98CB3", 0.030, 0.04, false, 45, Form{0.4, 4, 5}, []Role{RoleOffices, RoleSchool, RoleShops}},
	RoleGreen:     {"green", "#3F9B6B", 0.065, 0, false, 0, Form{0.05, 3, 1}, []Role{RoleCivic, RoleSchool}},
	RoleTransport: {"transport", "#7A7A7A", 0.074, 0.05, true, 150, Form{0.3, 5, 2}, []Role{RoleIndustry, RoleCivic, RoleOffices, RoleShops}},
}

// RoleNames returns every role's name in order.
func RoleNames() []string {
	names := make([]string, len(roles))
	for r := range roles {
		names[r] = roles[r].name
	}
	return names
}

func (r Role) String() string { return roles[r].name }

// MarshalText gives the role's name.
func (r Role) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

// UnmarshalText reads a role's name.
func (r *Role) UnmarshalText(text []byte) error {
	i := slices.Index(RoleNames(), string(text))
	if i < 0 {
		return errors.New(fault.Unknown("role", string(text), RoleNames()))
	}
	*r = Role(i)
	return nil
}
