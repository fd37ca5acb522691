package use

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"frontage/internal/support/fault"
)

// Entry is one land use, with its role's defaults filled in. It is stored, so a cbor key is never
// renumbered or reused.
type Entry struct {
	Name   string `json:"name" cbor:"1,keyasint"`
	Label  string `json:"label" cbor:"2,keyasint"`
	Colour string `json:"colour" cbor:"3,keyasint"`
	Role   Role   `json:"role" cbor:"4,keyasint"`

	LandShare  float64  `json:"land_share" cbor:"5,keyasint"`
	FloorShare float64  `json:"floor_share" cbor:"6,keyasint"`
	Remote     bool     `json:"remote" cbor:"7,keyasint"`
	OSMTags    []string `json:"osm_tags" cbor:"8,keyasint"`        // its own, each key=value or key=*
	JobM2      float64  `json:"job_m2,omitzero" cbor:"9,keyasint"` // floor area; 0 if nobody works there

	// These are 0 unless the entry states them, since the paper's policy follows only what is stated.
	Coverage      float64 `json:"coverage,omitzero" cbor:"10,keyasint"`
	StoreyHeightM float64 `json:"storey_height_m,omitzero" cbor:"11,keyasint"`
	MaxStoreys    int     `json:"max_storeys,omitzero" cbor:"12,keyasint"`
}

// Form returns what the entry states, and its role's figures for the rest.
func (e *Entry) Form() Form {
	usual := roles[e.Role].form
	return Form{cmp.Or(e.Coverage, usual.Coverage), cmp.Or(e.StoreyHeightM, usual.StoreyHeightM), cmp.Or(e.MaxStoreys, usual.MaxStoreys)}
}

// Table is a site's uses, indexed by Use. At least one is housing. It is shared, and never changed.
type Table []Entry

var order = [Max]Use{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}

// All returns every use in order. The slice is shared.
func (t Table) All() []Use { return order[:len(t):len(t)] }

// Every returns the set of all uses.
func (t Table) Every() Set { return Set(uint32(1)<<len(t) - 1) }

// Names returns every use's name in order.
func (t Table) Names() []string {
	names := make([]string, len(t))
	for u := range t {
		names[u] = t[u].Name
	}
	return names
}

// Find returns the use with the given name.
func (t Table) Find(name string) (Use, bool) {
	i := slices.IndexFunc(t, func(e Entry) bool { return e.Name == name })
	return Use(max(i, 0)), i >= 0
}

// Parse is Find, with an error that suggests the nearest name.
func (t Table) Parse(name string) (Use, error) {
	if u, ok := t.Find(name); ok {
		return u, nil
	}
	return 0, errors.New(fault.Unknown("use", name, t.Names()))
}

// Tagged returns the use that has a tag among its own.
func (t Table) Tagged(tag string) (Use, bool) {
	i := slices.IndexFunc(t, func(e Entry) bool { return slices.Contains(e.OSMTags, tag) })
	return Use(max(i, 0)), i >= 0
}

// Meaning returns the use that a word stands for: its own name, a role's, or one of the paper's.
func (t Table) Meaning(word string) (Use, bool) {
	if u, ok := t.Find(word); ok {
		return u, true
	}
	for role := range roles {
		if roles[role].name == word {
			return t.For(Role(role)), true
		}
	}
	like, ok := paper.Find(word)
	if !ok {
		return 0, false
	}
	for _, tag := range paper[like].OSMTags {
		if u, ok := t.Tagged(tag); ok {
			return u, true
		}
	}
	return t.For(paper[like].Role), true
}

// With returns the uses that have any of the roles, which may be none.
func (t Table) With(roles ...Role) (set Set) {
	for u := range t {
		if slices.Contains(roles, t[u].Role) {
			set |= 1 << u
		}
	}
	return set
}

// Serving returns the uses that have a role or, if none has, those of its nearest neighbour.
func (t Table) Serving(role Role) Set {
	set := t.With(role)
	for _, neighbour := range roles[role].neighbours {
		if set == 0 {
			set = t.With(neighbour)
		}
	}
	return cmp.Or(set, t.With(RoleHousing))
}

// For returns the one use that stands for a role: of those Serving it, the first that is not
// narrowed by tags of its own, or else the first.
func (t Table) For(role Role) Use {
	serving := t.Serving(role)
	for u := range serving.All {
		if len(t[u].OSMTags) == 0 {
			return u
		}
	}
	return serving.First()
}

// Remainder returns the use that takes the land that the others leave: the first housing.
func (t Table) Remainder() Use {
	u := Use(0)
	for t[u].Role != RoleHousing {
		u++
	}
	return u
}

// HasOwnShares reports whether the land shares are other than those that its roles would give it.
func (t Table) HasOwnShares() bool {
	var own, usual [len(roles)]float64
	sum := 0.0
	for u := range t {
		role := t[u].Role
		own[role] += t[u].LandShare
		usual[role] = roles[role].landShare
	}
	for _, share := range usual {
		sum += share
	}
	for role := range roles {
		if math.Abs(own[role]-usual[role]/sum) > 1e-6 {
			return true
		}
	}
	return false
}

// Values returns a number from each entry.
func (t Table) Values(of func(*Entry) float64) (values Values) {
	for u := range t {
		values[u] = of(&t[u])
	}
	return values
}
