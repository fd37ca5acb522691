package diff

import (
	"bytes"
	"fmt"
	"maps"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/engine/policy"
	"frontage/internal/support/fault"
)

// Edit is one place where two policies differ. A side that lacks the member has null.
type Edit struct {
	Pointer string         `json:"pointer"`
	From    jsontext.Value `json:"from"`
	To      jsontext.Value `json:"to"`
}

// policyEdits compares the policies' JSON, member by member. A list is one value, but for tiers of
// the same levels, where a pointer means the same tier on both sides.
func policyEdits(from, to *policy.Policy) ([]Edit, error) {
	// A layout is not for reading, and start_from tells of it.
	from, to = new(*from), new(*to)
	from.StartLayout, to.StartLayout = "", ""
	a, err := json.Marshal(from)
	if err != nil {
		return nil, err
	}
	b, err := json.Marshal(to)
	if err != nil {
		return nil, err
	}
	c := comparer{sameLevels: slices.EqualFunc(from.Tiers, to.Tiers, func(a, b policy.Tier) bool { return a.Level == b.Level })}
	err = c.compare("", a, b)
	return c.edits, err
}

type comparer struct {
	sameLevels bool
	edits      []Edit
}

func (c *comparer) compare(pointer string, from, to jsontext.Value) error {
	if bytes.Equal(from, to) {
		return nil
	}
	if descend := from.Kind() == '{' && to.Kind() == '{' || pointer == "/tiers" && c.sameLevels; !descend {
		c.edits = append(c.edits, Edit{Pointer: pointer, From: orNull(from), To: orNull(to)})
		return nil
	}
	a, err := members(from)
	if err != nil {
		return err
	}
	b, err := members(to)
	if err != nil {
		return err
	}
	either := maps.Clone(a)
	maps.Copy(either, b)
	for _, name := range slices.Sorted(maps.Keys(either)) {
		if err := c.compare(pointer+"/"+fault.Token(name), a[name], b[name]); err != nil {
			return err
		}
	}
	return nil
}

// members returns what an object or a list holds, by name or by position.
func members(value jsontext.Value) (map[string]jsontext.Value, error) {
	named := map[string]jsontext.Value{}
	if value.Kind() == '{' {
		err := json.Unmarshal(value, &named)
		return named, err
	}
	var list []jsontext.Value
	err := json.Unmarshal(value, &list)
	for i, element := range list {
		named[fmt.Sprint(i)] = element
	}
	return named, err
}

func orNull(value jsontext.Value) jsontext.Value {
	if len(value) == 0 {
		return jsontext.Value("null")
	}
	return value
}
