package ogc

import (
	"context"
	"math"
	"net/http"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/api/reply"
	"frontage/internal/cache"
	"frontage/internal/layer"
)

const schemaDialect = "https://json-schema.org/draft/2020-12/schema"

// schema is a JSON Schema. It gives each property one type, though any may be null: GDAL takes a
// union of types for text.
type schema struct {
	Dialect    string     `json:"$schema,omitzero"`
	ID         string     `json:"$id,omitzero"`
	Title      string     `json:"title,omitzero"`
	Type       string     `json:"type"`
	Format     string     `json:"format,omitzero"`
	Const      string     `json:"const,omitzero"`
	Example    int64      `json:"example,omitzero"`
	Items      *schema    `json:"items,omitzero"`
	Properties properties `json:"properties,omitzero"`
}

// properties keep their order, which becomes that of a client's columns.
type properties []property

type property struct {
	name   string
	schema schema
}

func (p properties) MarshalJSONTo(out *jsontext.Encoder) error {
	if err := out.WriteToken(jsontext.BeginObject); err != nil {
		return err
	}
	for _, member := range p {
		if err := out.WriteToken(jsontext.String(member.name)); err != nil {
			return err
		}
		if err := json.MarshalEncode(out, member.schema); err != nil {
			return err
		}
	}
	return out.WriteToken(jsontext.EndObject)
}

var fieldSchemas = map[layer.Type]schema{
	layer.Text: {Type: "string"}, layer.Integer: {Type: "integer"}, layer.Real: {Type: "number"}, layer.Boolean: {Type: "boolean"},
	layer.IntegerList: {Type: "array", Items: &schema{Type: "integer"}},
}

func writeSchema(w http.ResponseWriter, r *http.Request, c collection, name string, members properties) error {
	return document(w, r, schemaType, schema{
		Dialect: schemaDialect, ID: reply.URL(r, c.path()+"/"+name), Title: c.title, Type: "object", Properties: members,
	})
}

func queryables(w http.ResponseWriter, r *http.Request, c collection) error {
	features, err := c.Load(r.Context())
	if err != nil {
		return err
	}
	var members properties
	for _, field := range features.Fields {
		if isQueryable(field) {
			members = append(members, property{field.Name, fieldSchemas[field.Type]})
		}
	}
	return writeSchema(w, r, c, "queryables", members)
}

// schema describes one Feature, which is the form that GDAL reads.
func (s service) schema(w http.ResponseWriter, r *http.Request, c collection) error {
	features, err := c.Load(r.Context())
	if err != nil {
		return err
	}
	fields, err := cache.Get(r.Context(), s.Cache, "schema/"+c.Version, func(context.Context) (properties, int64, error) {
		const bytesPerField = 160
		return surveyFields(features), int64(len(features.Fields)) * bytesPerField, nil
	})
	if err != nil {
		return err
	}
	return writeSchema(w, r, c, "schema", properties{
		{"type", schema{Type: "string", Const: "Feature"}},
		{"id", schema{Type: "integer"}},
		{"geometry", schema{Type: "object", Properties: properties{{"type", schema{Type: "string", Const: string(features.Geometry)}}}}},
		// GDAL adds the id property itself, and would have two if it were listed.
		{"properties", schema{Type: "object", Properties: fields[1:]}},
	})
}

// surveyFields reads every value, to find the integers that need 64 bits and the text that is all dates.
func surveyFields(features *layer.Layer) properties {
	fields := make(properties, len(features.Fields))
	for i, field := range features.Fields {
		fields[i] = property{field.Name, fieldSchemas[field.Type]}
	}
	hasText := make([]bool, len(fields))
	values := make([]any, len(fields))
	for row := range features.Len {
		features.Values(row, values)
		for i, value := range values {
			found := &fields[i].schema
			switch v := value.(type) {
			case int64:
				if v < math.MinInt32 || v > math.MaxInt32 {
					found.Format, found.Example = "int64", v // GDAL takes the width from the example
				}
			case string:
				if !hasText[i] {
					hasText[i], found.Format = true, textFormat(v)
				} else if found.Format != "" && found.Format != textFormat(v) {
					found.Format = ""
				}
			}
		}
	}
	return fields
}

func textFormat(text string) string {
	if _, err := time.Parse(time.DateOnly, text); err == nil {
		return "date"
	}
	if _, err := time.Parse(time.RFC3339, text); err == nil {
		return "date-time"
	}
	return ""
}
