package document

import (
	"encoding"
	"errors"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/support/fault"
)

// maxToken bounds how much of an unknown name a pointer repeats.
const maxToken = 80

// maxFaults is where reading stops, since wording a fault costs far more than reading a field.
const maxFaults = 20

var errEnough = errors.New("enough faults")

// reader walks a well-formed document beside a Go value. Unlike json.Unmarshal, it goes on after a
// bad field, and knows which names an object could have held.
type reader struct {
	in     *jsontext.Decoder
	faults fault.List
	bad    int // values reported
	// helped returns the way to read an Unmarshaler, or nil for any other value.
	helped func(reflect.Value) func([]byte) error
}

func (r *reader) value(v reflect.Value, pointer string) error {
	kind := r.in.PeekKind()
	if kind == 'n' {
		return r.in.SkipValue()
	}
	switch {
	case v.Kind() == reflect.Pointer:
		if v.IsNil() {
			v.Set(reflect.New(v.Type().Elem()))
		}
		return r.value(v.Elem(), pointer)
	case readsItself(v), r.helped(v) != nil:
	case kind == '{' && v.Kind() == reflect.Struct:
		return r.structure(v, pointer)
	case kind == '{' && v.Kind() == reflect.Map:
		return r.mapping(v, pointer)
	case kind == '[' && v.Kind() == reflect.Slice:
		return r.list(v, pointer)
	}
	raw, err := r.in.ReadValue()
	if err == nil {
		r.report(pointer, r.leaf(v, raw))
	}
	return err
}

func readsItself(v reflect.Value) bool {
	switch v.Addr().Interface().(type) {
	case json.Unmarshaler, json.UnmarshalerFrom, encoding.TextUnmarshaler:
		return true
	}
	return false
}

func (r *reader) report(pointer string, err error) {
	if err == nil {
		return
	}
	r.bad++
	f, ok := fault.As(err)
	if !ok || len(f.Fields) == 0 {
		r.faults.Add(pointer, "%v", err)
		return
	}
	for _, field := range f.Fields {
		r.faults.Add(pointer+field.Pointer, "%s", field.Detail)
	}
}

// members calls read for each member of an object, with the decoder at the member's value.
func (r *reader) members(pointer string, read func(name, pointer string) error) error {
	seen := map[string]bool{}
	return r.elements('}', func() error {
		token, err := r.in.ReadToken()
		if err != nil {
			return err
		}
		name := token.String()
		at := pointer + "/" + fault.Token(strings.ToValidUTF8(name[:min(len(name), maxToken)], ""))
		if seen[name] {
			return r.refuse(at, errors.New("is given twice; keep one"))
		}
		seen[name] = true
		return read(name, at)
	})
}

func (r *reader) elements(end jsontext.Kind, read func() error) error {
	_, err := r.in.ReadToken()
	for err == nil && r.in.PeekKind() != end {
		if r.bad >= maxFaults {
			return errEnough
		}
		err = read()
	}
	if err == nil {
		_, err = r.in.ReadToken()
	}
	return err
}

// refuse reports the next value, and passes over it.
func (r *reader) refuse(pointer string, reason error) error {
	r.report(pointer, reason)
	return r.in.SkipValue()
}

func (r *reader) structure(v reflect.Value, pointer string) error {
	names, fields := fieldsOf(v)
	return r.members(pointer, func(name, at string) error {
		if i := slices.Index(names, name); i >= 0 {
			return r.value(fields[i], at)
		}
		return r.refuse(at, errors.New(fault.Unknown("field", name, names)))
	})
}

// fieldsOf lists a struct's fields by JSON name, those of embedded structs among them. A field hides
// any later one of the same name.
func fieldsOf(v reflect.Value) (names []string, fields []reflect.Value) {
	add := func(name string, field reflect.Value) {
		if !slices.Contains(names, name) {
			names = append(names, name)
			fields = append(fields, field)
		}
	}
	for i := range v.NumField() {
		field := v.Type().Field(i)
		name, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		switch {
		case name == "" && field.Type.Kind() == reflect.Struct && (field.Anonymous || options == "inline"):
			innerNames, innerFields := fieldsOf(v.Field(i))
			for j, name := range innerNames {
				add(name, innerFields[j])
			}
		case field.IsExported() && name != "" && name != "-":
			add(name, v.Field(i))
		}
	}
	return names, fields
}

func (r *reader) mapping(v reflect.Value, pointer string) error {
	if v.IsNil() {
		v.Set(reflect.MakeMap(v.Type()))
	}
	return r.members(pointer, func(name, at string) error {
		key, element := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
		quoted, err := jsontext.AppendQuote(nil, name)
		if err == nil {
			err = r.leaf(key, quoted)
		}
		if err != nil {
			return r.refuse(at, err)
		}
		if r.in.PeekKind() == 'n' {
			return r.in.SkipValue()
		}
		err = r.value(element, at)
		v.SetMapIndex(key, element)
		return err
	})
}

// maxElements bounds a list, whose elements may take far more room in memory than as text.
const maxElements = 200_000

func (r *reader) list(v reflect.Value, pointer string) error {
	v.Set(reflect.MakeSlice(v.Type(), 0, 0))
	count := 0
	err := r.elements(']', func() error {
		count++
		if count > maxElements {
			return r.in.SkipValue()
		}
		at := pointer + "/" + strconv.Itoa(v.Len())
		v.Grow(1)
		v.SetLen(count)
		element := v.Index(count - 1)
		if r.in.PeekKind() == 'n' && element.Kind() != reflect.Pointer && element.Kind() != reflect.Interface {
			return r.refuse(at, errors.New("must not be null; remove it from the list"))
		}
		return r.value(element, at)
	})
	if count > maxElements {
		r.faults.Add(pointer, "has %d items; a list may have at most %d", count, maxElements)
	}
	return err
}
