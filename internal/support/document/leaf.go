package document

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strconv"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/support/fault"
)

// leaf reads a value that the reader does not walk into, and words what is wrong with it.
func (r *reader) leaf(v reflect.Value, raw jsontext.Value) error {
	if read := r.helped(v); read != nil {
		return read(raw)
	}
	target := v.Addr().Interface()
	if own, ok := target.(json.Unmarshaler); ok {
		return own.UnmarshalJSON(raw)
	}
	if !readsItself(v) && raw.Kind() == '0' {
		raw = plainInteger(v, raw)
	}
	err := json.Unmarshal(raw, target)
	if err == nil {
		return nil
	}
	_, isText := target.(encoding.TextUnmarshaler)
	semantic, ok := errors.AsType[*json.SemanticError](err)
	switch {
	case isText && raw.Kind() != '"':
		return fmt.Errorf("must be text in quotes, not %s", describe(raw))
	case readsItself(v) && ok && semantic.Err != nil:
		return semantic.Err
	case errors.Is(err, jsontext.ErrDuplicateName):
		return errors.New("has a member that is given twice; keep one")
	case errors.Is(err, strconv.ErrRange):
		return fmt.Errorf("%s is too large", describe(raw))
	}
	return fmt.Errorf("must be %s, not %s", wanted(v), describe(raw))
}

// plainInteger rewrites 7700.0 or 1e4 for an integer field, as many programs write them so.
func plainInteger(v reflect.Value, raw jsontext.Value) jsontext.Value {
	number, err := strconv.ParseFloat(string(raw), 64)
	if (v.CanInt() || v.CanUint()) && err == nil && number == math.Trunc(number) && math.Abs(number) < 1<<53 {
		return strconv.AppendInt(nil, int64(number), 10)
	}
	return raw
}

func wanted(v reflect.Value) string {
	switch {
	case v.CanInt():
		return "a whole number"
	case v.CanUint():
		return "a whole number, 0 or more"
	case v.CanFloat():
		return "a number"
	}
	switch v.Kind() {
	case reflect.Bool:
		return "true or false"
	case reflect.String:
		return "text in quotes"
	case reflect.Slice:
		return "a list, [...]"
	case reflect.Array:
		return fmt.Sprintf("a list of %d values of the right type", v.Len())
	default:
		return "an object, {...}"
	}
}

func describe(raw jsontext.Value) string {
	switch raw.Kind() {
	case '{':
		return "an object"
	case '[':
		return "a list"
	case '"':
		text, _ := jsontext.AppendUnquote(nil, raw) // the document is well-formed
		return "the text " + fault.Quote(string(text))
	default:
		return string(raw[:min(len(raw), maxToken)])
	}
}
