package use

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"frontage/internal/support/document"
	"frontage/internal/support/fault"
)

// The bounds of an entry's numbers, which a policy shares.
const (
	MinCoverage      = 0.01
	MinStoreyHeightM = 1
	MaxStoreyHeightM = 100
	MostStoreys      = 1000
	MinRateM2        = 1
	MaxRateM2        = 1_000_000

	maxLabel = 80
	maxTags  = 200
)

// TagKeys are the OpenStreetMap keys that an entry's tags may have. Of two that match, the earlier decides.
func TagKeys() []string {
	return []string{"amenity", "shop", "office", "tourism", "healthcare", "craft", "leisure", "landuse", "natural", "building"}
}

var (
	namePattern   = regexp.MustCompile(`^[a-z][a-z0-9_]{0,39}$`)
	colourPattern = regexp.MustCompile(`^#[0-9a-fA-F]{6}$`)
	valuePattern  = regexp.MustCompile(`^(\*|[a-z0-9_]{1,60})$`)

	// clashes gives the property that a name would take, as <name>_m2 or land_share_<name>.
	clashes = map[string]string{
		"area": "area_m2", "floor_area": "floor_area_m2", "added_floor_area": "added_floor_area_m2", "footprint": "footprint_m2",
		"protected": "protected_m2", "changed": "changed_m2", "deviation": "land_share_deviation",
	}
)

// written is an entry as it was sent.
type written struct {
	Name          string   `json:"name"`
	Label         string   `json:"label"`
	Colour        string   `json:"colour"`
	Role          *Role    `json:"role"`
	LandShare     *float64 `json:"land_share"`
	FloorShare    *float64 `json:"floor_share"`
	Remote        *bool    `json:"remote"`
	OSMTags       []string `json:"osm_tags"`
	JobM2         *float64 `json:"job_m2"`
	Coverage      *float64 `json:"coverage"`
	StoreyHeightM *float64 `json:"storey_height_m"`
	MaxStoreys    *int     `json:"max_storeys"`
}

// ParseTable reads a list of uses and fills in their defaults. Parsing a table's JSON gives the same table.
func ParseTable(data []byte) (Table, error) {
	var list []written
	if err := document.Decode(data, &list); err != nil {
		return nil, err
	}
	if len(list) < 2 || len(list) > Max {
		return nil, fault.At("", "must list 2 to %d uses, not %d; leave it out for the paper's eight", Max, len(list))
	}
	var t Table
	var faults fault.List
	for i := range list {
		c := entryChecker{&faults, fmt.Sprintf("/%d/", i), t}
		t = append(t, c.entry(&list[i]))
	}
	if err := faults.Err(); err != nil {
		return nil, err
	}
	if t.With(RoleHousing) == 0 {
		return nil, fault.At("", `has no housing: give one use "role": "housing", to take the land that the others leave`)
	}
	if first := t.Remainder(); t[first].Remote {
		faults.Add(fmt.Sprintf("/%d/remote", first), "cannot be true for the first housing use, which takes the land that the others leave")
	}
	land := t.shares("land_share", &faults, func(u Use) (*float64, float64) { return list[u].LandShare, roles[t[u].Role].landShare })
	floor := t.shares("floor_share", &faults, func(u Use) (*float64, float64) { return list[u].FloorShare, roles[t[u].Role].floorShare })
	for u := range t {
		t[u].LandShare, t[u].FloorShare = land[u], floor[u]
	}
	return t, faults.Err()
}

type entryChecker struct {
	faults  *fault.List
	pointer string
	earlier Table
}

func (c entryChecker) refuse(field, format string, args ...any) {
	c.faults.Add(c.pointer+field, format, args...)
}

// entry fills in all but the shares, which depend on the other entries.
func (c entryChecker) entry(w *written) Entry {
	c.name(w.Name)
	if w.Role == nil {
		c.refuse("role", "is required: one of %s", strings.Join(RoleNames(), ", "))
		return Entry{Name: w.Name}
	}
	usual := &roles[*w.Role]
	e := Entry{
		Name: w.Name, Role: *w.Role, Label: cmp.Or(strings.TrimSpace(w.Label), labelOf(w.Name)), Colour: cmp.Or(w.Colour, c.colourOf(*w.Role)),
		Remote: *cmp.Or(w.Remote, &usual.remote), OSMTags: c.tags(w.OSMTags),
		JobM2:         cmp.Or(stated(c, "job_m2", w.JobM2, MinRateM2, MaxRateM2), usual.jobM2),
		Coverage:      stated(c, "coverage", w.Coverage, MinCoverage, 1),
		StoreyHeightM: stated(c, "storey_height_m", w.StoreyHeightM, MinStoreyHeightM, MaxStoreyHeightM),
		MaxStoreys:    stated(c, "max_storeys", w.MaxStoreys, 1, MostStoreys),
	}
	stated(c, "land_share", w.LandShare, 0, 100)
	stated(c, "floor_share", w.FloorShare, 0, 100)
	if utf8.RuneCountInString(e.Label) > maxLabel || strings.ContainsFunc(e.Label, isUnprintable) {
		c.refuse("label", "must be one line of at most %d characters", maxLabel)
	}
	if !colourPattern.MatchString(e.Colour) {
		c.refuse("colour", `must be six hexadecimal digits after a #, such as "#f2d974", not %s`, fault.Quote(e.Colour))
	}
	return e
}

// isUnprintable is true of what XML, or one line, cannot hold.
func isUnprintable(r rune) bool { return unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF }

func (c entryChecker) name(name string) {
	_, repeated := c.earlier.Find(name)
	switch {
	case !namePattern.MatchString(name):
		c.refuse("name", `must be up to 40 lower-case letters, digits and underscores, a letter first, `+
			`such as "low_rise", not %s; any text can go in label`, fault.Quote(name))
	case repeated:
		c.refuse("name", "%s is listed twice; give each use its own name", name)
	case clashes[name] != "":
		c.refuse("name", "would clash with the property %s; choose another", clashes[name])
	case strings.HasPrefix(name, "observed_"):
		c.refuse("name", "would clash with the properties observed_<use>_m2; choose another")
	}
}

func (c entryChecker) tags(tags []string) []string {
	if len(tags) > maxTags {
		c.refuse("osm_tags", "may list at most %d tags", maxTags)
		return nil
	}
	for i, tag := range tags {
		field := fmt.Sprintf("osm_tags/%d", i)
		key, value, _ := strings.Cut(tag, "=")
		other, taken := c.earlier.Tagged(tag)
		switch {
		case !valuePattern.MatchString(value):
			c.refuse(field, `must be one tag in lower case, such as "amenity=clinic" or "shop=*", not %s`, fault.Quote(tag))
		case !slices.Contains(TagKeys(), key):
			c.refuse(field, "%s", fault.Unknown("key", key, TagKeys()))
		case taken:
			c.refuse(field, "%s is also a tag of %s; keep one", tag, c.earlier[other].Name)
		}
	}
	return append([]string(nil), tags...)
}

// stated returns a number that is within bounds, or 0 if it was left out.
func stated[T int | float64](c entryChecker, field string, value *T, low, high T) T {
	if value == nil {
		return 0
	}
	if *value < low || *value > high {
		c.refuse(field, "must be from %g to %.0f, not %g", float64(low), float64(high), float64(*value))
	}
	return *value
}

func labelOf(name string) string {
	if !namePattern.MatchString(name) {
		return ""
	}
	return strings.ToUpper(name[:1]) + strings.ReplaceAll(name[1:], "_", " ")
}

// colourOf darkens a role's colour by a step for each earlier use that has the role.
func (c entryChecker) colourOf(role Role) string {
	var r, g, b uint8
	_, _ = fmt.Sscanf(roles[role].colour, "#%02X%02X%02X", &r, &g, &b) // our own text
	shade := math.Pow(0.78, float64(c.earlier.With(role).Len()))
	return fmt.Sprintf("#%02X%02X%02X", int(float64(r)*shade), int(float64(g)*shade), int(float64(b)*shade))
}

// shares keeps those that are stated. The other uses divide the rest in proportion to their roles'
// shares, each of which is split evenly among the uses that have the role.
func (t Table) shares(field string, faults *fault.List, of func(Use) (stated *float64, ofRole float64)) Values {
	var shares, rest Values
	last := Use(0)
	for _, u := range t.All() {
		if share, ofRole := of(u); share != nil {
			shares[u], last = *share, u
		} else {
			rest[u] = ofRole / float64(t.With(t[u].Role).Len())
		}
	}
	sum, whole := shares.Sum(), 1.0
	if slices.Max(shares[:]) > 1 {
		whole = 100
	}
	if left, restSum := whole-sum, rest.Sum(); left > ShareNoise*whole && restSum > 0 {
		for u, share := range rest {
			shares[u] += math.Round(left*share/restSum*1e14) / 1e14
		}
	}
	shares, ok := AsShares(shares)
	if !ok {
		faults.Add(fmt.Sprintf("/%d/%s", last, field),
			"the stated shares sum to %.6g, and must sum to 1 or to 100, or leave the rest to a use that states none", sum)
	}
	return shares
}
