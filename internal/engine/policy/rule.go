package policy

import (
	"bytes"
	"maps"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/engine/use"
	"frontage/internal/support/document"
	"frontage/internal/support/fault"
)

// Rules that search the site cost time for each block, so there can be only so many.
const (
	maxSearchingRules = 500
	maxAttributes     = 10 // in one rule
	maxVertices       = 50_000
)

// BlockRule locks or caps the blocks that meet all of its selectors.
type BlockRule struct {
	ID     IDs    `json:"id,omitzero"`
	Where  Where  `json:"where,omitzero"`
	Within *Shape `json:"within,omitzero"`

	Use        *use.Use `json:"use,omitzero"`
	FAR        *float64 `json:"far,omitzero"`
	MaxFAR     *float64 `json:"max_far,omitzero"`
	MaxHeightM *float64 `json:"max_height_m,omitzero"`
}

// IsCap reports whether the rule caps a FAR or a height.
func (r BlockRule) IsCap() bool { return r.MaxFAR != nil || r.MaxHeightM != nil }

// IDs are public block ids. In JSON they are one number or a list.
type IDs []int

// MarshalJSON writes a single id bare.
func (ids IDs) MarshalJSON() ([]byte, error) {
	if len(ids) == 1 {
		return json.Marshal(ids[0])
	}
	return json.Marshal([]int(ids))
}

// UnmarshalJSON reads one id or a list of them.
func (ids *IDs) UnmarshalJSON(data []byte) error {
	if bytes.HasPrefix(data, []byte("[")) {
		return document.Decode(data, (*[]int)(ids))
	}
	*ids = IDs{0}
	return document.Decode(data, &(*ids)[0])
}

// Where gives, by attribute, the value or list of values that a block may have. They are kept as
// written, so that a long parcel number loses no digit.
type Where map[string]jsontext.Value

// MarshalJSON writes the attributes in a fixed order.
func (w Where) MarshalJSON() ([]byte, error) {
	return json.Marshal(map[string]jsontext.Value(w), json.Deterministic(true))
}

// UnmarshalJSON reads the attributes. Null is a value here: it picks blocks that lack the attribute.
func (w *Where) UnmarshalJSON(data []byte) error {
	if json.Unmarshal(data, (*map[string]jsontext.Value)(w)) != nil {
		return fault.At("", `must be an object that names each attribute once, such as {"zone": "R-1"}`)
	}
	for name, value := range *w {
		if err := value.Format(); err != nil {
			return err
		}
		(*w)[name] = value
	}
	return nil
}

// Names returns the attributes in a fixed order.
func (w Where) Names() []string { return slices.Sorted(maps.Keys(w)) }

// Values returns the values that an attribute may have.
func (w Where) Values(name string) []jsontext.Value {
	var values []jsontext.Value
	if w[name].Kind() != '[' || json.Unmarshal(w[name], &values) != nil {
		return []jsontext.Value{w[name]}
	}
	return values
}

func (c *checker) rules(rules []BlockRule) {
	searching, vertices := 0, 0
	for i := range rules {
		rule, at := &rules[i], path{list: "blocks", index: i}
		c.selectors(at, rule)
		c.actions(at, rule)
		if rule.Where != nil || rule.Within != nil {
			searching++
		}
		if rule.Within != nil {
			vertices += rule.Within.Vertices()
		}
	}
	if searching > maxSearchingRules {
		c.Add("/blocks", "has %d rules with where or within, and may have %d; join them with lists of values or multipolygons",
			searching, maxSearchingRules)
	}
	if vertices > maxVertices {
		c.Add("/blocks", "has polygons of %d vertices in all, and may have %d; simplify them", vertices, maxVertices)
	}
}

func (c *checker) selectors(at path, rule *BlockRule) {
	switch {
	case rule.ID == nil && rule.Where == nil && rule.Within == nil:
		c.Add(at.String(), "picks no block: give id, where or within")
	case rule.ID != nil && len(rule.ID) == 0:
		c.Add(at.to("id").String(), "must list at least one block")
	case rule.ID != nil && slices.Min(rule.ID) < 1:
		c.Add(at.to("id").String(), "block ids count from 1, so there is no block %d", slices.Min(rule.ID))
	case rule.Where != nil && len(rule.Where) == 0:
		c.Add(at.to("where").String(), `must name at least one attribute, such as {"zone": "R-1"}`)
	case len(rule.Where) > maxAttributes:
		c.Add(at.to("where").String(), "may name at most %d attributes", maxAttributes)
	case rule.Where != nil:
		for _, name := range rule.Where.Names() {
			values := rule.Where.Values(name)
			if len(values) == 0 || slices.ContainsFunc(values, func(v jsontext.Value) bool { return v.Kind() == '{' || v.Kind() == '[' }) {
				c.Add(at.to("where/"+fault.Token(name)).String(), "must be text, a number, true, false or null, or a list of at least one of those")
			}
		}
	}
}

func (c *checker) actions(at path, rule *BlockRule) {
	if rule.Use == nil && rule.FAR == nil && rule.MaxFAR == nil && rule.MaxHeightM == nil {
		c.Add(at.String(), "does nothing: give use, far, max_far or max_height_m")
	}
	if rule.FAR != nil {
		c.between(at.to("far"), *rule.FAR, 0, MaxFAR)
	}
	if rule.MaxFAR != nil {
		c.between(at.to("max_far"), *rule.MaxFAR, 0, MaxFAR)
	}
	if rule.MaxHeightM != nil {
		c.between(at.to("max_height_m"), *rule.MaxHeightM, 0, maxHeightM)
	}
}
