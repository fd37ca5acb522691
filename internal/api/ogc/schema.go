package ogc

import (
	"context"
	"net/http"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/api/reply"
	"frontage/internal/layer"
	"frontage/internal/support/cache"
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
		return featureProperties(features), int64(len(features.Fields)) * bytesPerField, nil
	})
	if err != nil {
		return err
	}
	geometryType := schema{Type: "string"}
	if features.Geometry != layer.Mixed {
		geometryType.Const = string(features.Geometry)
	}
	return writeSchema(w, r, c, "schema", properties{
		{"type", schema{Type: "string", Const: "Feature"}},
		{"id", schema{Type: "integer"}},
		{"geometry", schema{Type: "object", Properties: properties{{"type", geometryType}}}},
		{"properties", schema{Type: "object", Properties: fields}},
	})
}
