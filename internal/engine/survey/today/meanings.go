package today

import "strings"

// meanings says what the values of some keys mean. The first key that has a meaning decides.
type meanings[T any] struct {
	keys  []string
	byTag map[[2]string]T
}

// add takes rules such as "amenity=cafe,pub shop=*".
func (m *meanings[T]) add(meaning T, rules string) *meanings[T] {
	if m.byTag == nil {
		m.byTag = map[[2]string]T{}
	}
	for rule := range strings.FieldsSeq(rules) {
		key, values, _ := strings.Cut(rule, "=")
		for value := range strings.SplitSeq(values, ",") {
			m.byTag[[2]string{key, value}] = meaning
		}
	}
	return m
}

func by[T any](keys ...string) *meanings[T] { return &meanings[T]{keys: keys} }

func (m *meanings[T]) of(tags Tags) (meaning T, ok bool) {
	for _, key := range m.keys {
		value := tags.get(key)
		if value == "" || value == "vacant" {
			continue
		}
		meaning, ok = m.byTag[[2]string{key, value}]
		if !ok {
			meaning, ok = m.byTag[[2]string{key, "*"}]
		}
		if ok {
			break
		}
	}
	return meaning, ok
}

// ofValue finds the meaning of a value whose key is not known, as in a layer's own field.
func (m *meanings[T]) ofValue(value string) (meaning T, ok bool) {
	value = foldName(value)
	for i := 0; i < len(m.keys) && !ok; i++ {
		meaning, ok = m.byTag[[2]string{m.keys[i], value}]
	}
	return meaning, ok
}

// addUnder gives some values one meaning under every key.
func (m *meanings[T]) addUnder(meaning T, values string) *meanings[T] {
	for _, key := range m.keys {
		m.add(meaning, key+"="+values)
	}
	return m
}
