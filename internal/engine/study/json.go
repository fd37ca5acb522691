package study

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
	"frontage/internal/support/document"
	"frontage/internal/support/fault"
)

func kind(data []byte) jsontext.Kind { return jsontext.Value(data).Kind() }

func isWord(data []byte, word string) bool {
	var text string
	return json.Unmarshal(data, &text) == nil && text == word
}

// decodeChoices reads a list to pick from. uses may be nil if it names none.
func decodeChoices[T any](uses use.Table, data []byte, choices *[]T) error {
	var items []jsontext.Value
	if err := document.Decode(data, &items); err != nil {
		return err
	}
	switch {
	case len(items) == 0:
		return fault.At("", "the list is empty; give at least one value, or leave it out to keep the base's")
	case len(items) > maxChoices:
		return fault.At("", "the list has %d values; give at most %d", len(items), maxChoices)
	}
	return uses.Decode(data, choices)
}

// marshalInOrder writes an object by level, in their own order and not the alphabet's.
func marshalInOrder(members map[policy.Level]*Values) ([]byte, error) {
	data := []byte{'{'}
	for i, key := range slices.Sorted(maps.Keys(members)) {
		value, err := json.Marshal(members[key])
		if err != nil {
			return nil, err
		}
		if i > 0 {
			data = append(data, ',')
		}
		data = append(append(strconv.AppendQuote(data, key.String()), ':'), value...)
	}
	return append(data, '}'), nil
}

// policyField reads one member of a policy by the policy's own rules.
func policyField(uses use.Table, name string, data []byte) (policy.Policy, error) {
	p, err := policy.Parse(uses, fmt.Appendf(nil, `{%q: %s}`, name, data))
	f, ok := fault.As(err)
	if !ok || len(f.Fields) == 0 {
		return p, err
	}
	var faults fault.List
	for _, field := range f.Fields {
		faults.Add(strings.TrimPrefix(field.Pointer, "/"+name), "%s", field.Detail)
	}
	return p, faults.Err()
}

// decodeOneOrMany reads a list of lists to pick from, or one list as the only choice.
func decodeOneOrMany[T any](uses use.Table, data []byte, choices *[]T) error {
	if first := kind(data[1:]); first == '[' || first == ']' {
		return decodeChoices(uses, data, choices)
	}
	*choices = make([]T, 1)
	return uses.Decode(data, &(*choices)[0])
}
