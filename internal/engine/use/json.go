package use

import (
	"errors"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/support/document"
)

// In JSON a use is its name, which only its table knows.

// Named is a type whose JSON depends on the table.
type Named interface {
	// Named returns what to write in its place.
	Named(Table) any
}

// Naming returns a value that marshals as the given one does, with the uses in it named.
func (t Table) Naming(value any) json.MarshalerTo { return naming{t, value} }

type naming struct {
	table Table
	value any
}

func (n naming) MarshalJSONTo(out *jsontext.Encoder) error {
	return json.MarshalEncode(out, n.value, json.Deterministic(true), json.WithMarshalers(
		json.MarshalToFunc(func(out *jsontext.Encoder, value Named) error { return json.MarshalEncode(out, value.Named(n.table)) })))
}

// Decode is document.Decode for a document that names uses.
func (t Table) Decode(data []byte, v any) error { return document.DecodeWith(t, data, v) }

// Object returns a JSON object with a member for each of some uses, in order.
func (t Table) Object(uses Set, member func(Use) any) json.MarshalerTo {
	return object{t, uses, member}
}

type object struct {
	table  Table
	uses   Set
	member func(Use) any
}

func (o object) MarshalJSONTo(out *jsontext.Encoder) error {
	err := out.WriteToken(jsontext.BeginObject)
	for u := range o.uses.All {
		if err == nil {
			err = out.WriteToken(jsontext.String(o.table[u].Name))
		}
		if err == nil {
			err = json.MarshalEncode(out, o.member(u))
		}
	}
	if err != nil {
		return err
	}
	return out.WriteToken(jsontext.EndObject)
}

// Named gives the use's name.
func (u Use) Named(t Table) any { return t[u].Name }

// UnmarshalWith reads a use's name.
func (u *Use) UnmarshalWith(t Table, data []byte) (err error) {
	var name string
	if err = document.Decode(data, &name); err == nil {
		*u, err = t.Parse(name)
	}
	return err
}

// MarshalJSON refuses to write a bare number, where Table.Naming was forgotten.
func (Use) MarshalJSON() ([]byte, error) { return nil, errUnnamed }

// MarshalJSON refuses likewise.
func (Values) MarshalJSON() ([]byte, error) { return nil, errUnnamed }

var errUnnamed = errors.New("uses cannot be written without their table")

// Named gives an object of all the table's uses.
func (v Values) Named(t Table) any { return t.Object(t.Every(), func(u Use) any { return v[u] }) }

// UnmarshalWith reads an object of numbers by use. A use that is left out gets 0.
func (v *Values) UnmarshalWith(t Table, data []byte) error {
	var given map[Use]float64
	err := t.Decode(data, &given)
	*v = Values{}
	for u, value := range given {
		v[u] = value
	}
	return err
}
