// Package geopackage reads a layer of a GeoPackage. The file is a database from a stranger,
// so only stored values of plain tables are read: never a view, a virtual table or a computed column.
package geopackage

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"

	"frontage/internal/geo"
	"frontage/internal/geo/read/collect"
	"frontage/internal/geo/read/source"
	"frontage/internal/geo/read/wellknown"
	"frontage/internal/support/fault"
)

// Magic is how an SQLite database starts.
const Magic = "SQLite format 3\x00"

// Read reads the named layer or, given no name, the only one of the kind wanted.
func Read(ctx context.Context, file source.File, want geo.Kind, name string) (*geo.Dataset, error) {
	db, release, err := open(ctx, file)
	if err != nil {
		return nil, explain(ctx, err)
	}
	defer release()
	layers, err := db.layers(ctx)
	if err != nil {
		return nil, explain(ctx, err)
	}
	chosen, err := db.choose(ctx, layers, want, name)
	if err != nil {
		return nil, explain(ctx, err)
	}
	out := collect.New(ctx)
	if name == "" && len(layers) > 1 {
		out.Note("Of the GeoPackage's %d layers, %s was read.", len(layers), fault.Quote(chosen.table))
	}
	if err := errors.Join(db.readCRS(ctx, chosen, out), db.readFeatures(ctx, chosen, out)); err != nil {
		return nil, explain(ctx, err)
	}
	return out.Dataset()
}

type layer struct {
	table, column, geometryType string
	system                      int64
}

func (db database) layers(ctx context.Context) (layers []layer, err error) {
	const maxLayers = 1000
	if columns, err := db.columns(ctx, "gpkg_geometry_columns"); err != nil {
		return nil, err
	} else if !arePlain(columns) {
		return nil, collect.Unsupported("an SQLite database without GeoPackage features (SpatiaLite, perhaps, or tiles)", "in.sqlite")
	}
	const query = `SELECT substr(table_name, 1, 1000), substr(column_name, 1, 1000), upper(substr(geometry_type_name, 1, 50)), srs_id
		FROM gpkg_geometry_columns NOT INDEXED`
	err = db.each(ctx, query, nil, func(values []any) error {
		if len(layers) == maxLayers {
			return fault.New(fault.TooLarge, "the GeoPackage has more than the limit of 1,000 layers: export the one that you need")
		}
		system, _ := values[3].(int64)
		layers = append(layers, layer{text(values[0]), text(values[1]), text(values[2]), system})
		return nil
	})
	if err == nil && len(layers) == 0 {
		err = fault.New(fault.Unusable, "the GeoPackage has no layer of features")
	}
	return layers, err
}

func (db database) choose(ctx context.Context, layers []layer, want geo.Kind, name string) (layer, error) {
	names := make([]string, len(layers))
	for i, l := range layers {
		names[i] = l.table
		if name != "" && strings.EqualFold(l.table, name) {
			return l, nil
		}
	}
	if name != "" {
		return layer{}, fault.New(fault.Unusable, "%s", fault.Unknown("GeoPackage layer", name, names))
	}
	described := make([]collect.Layer, len(layers))
	for i, l := range layers {
		kinds, err := db.kinds(ctx, l)
		if err != nil {
			return layer{}, err
		}
		described[i] = collect.Layer{Name: l.table, Kinds: kinds}
	}
	chosen, err := collect.Choose("GeoPackage", described, want)
	return layers[chosen], err
}

// kinds returns a layer's declared kind or, if it declares none, those of its first features. An empty layer has none.
func (db database) kinds(ctx context.Context, l layer) (kinds []geo.Kind, err error) {
	declared, isDeclared := wellknown.KindOf(l.geometryType)
	if columns, err := db.columns(ctx, l.table); err != nil {
		return nil, err
	} else if !slices.ContainsFunc(columns, l.isGeometry) {
		if isDeclared { // a view: if it is the one wanted, reading it says what to do
			kinds = append(kinds, declared)
		}
		return kinds, nil
	}
	sample := 200
	if isDeclared {
		sample = 1
	}
	scratch := collect.New(ctx)
	query := fmt.Sprintf(`SELECT %s FROM %s NOT INDEXED LIMIT %d`, quote(l.column), quote(l.table), sample)
	err = db.each(ctx, query, nil, func(values []any) error {
		if isDeclared {
			kinds = append(kinds, declared)
			return nil
		}
		feature, err := geometry(scratch, values[0])
		kinds = append(kinds, geo.Kinds(feature)...)
		if fault.Is(err, fault.TooLarge) {
			return err
		}
		return nil // a broken geometry matters only if its layer is chosen
	})
	slices.Sort(kinds)
	return slices.Compact(kinds), err
}

func (l layer) isGeometry(c column) bool { return !c.computed && strings.EqualFold(c.name, l.column) }

func (db database) readFeatures(ctx context.Context, l layer, out *collect.Collector) error {
	columns, err := db.columns(ctx, l.table)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(columns, l.isGeometry) {
		return fault.New(fault.Unusable, "the GeoPackage's layer %s is a view or is missing, and only stored tables are read: "+
			"copy it with `ogr2ogr -f GPKG out.gpkg in.gpkg LAYER`", fault.Quote(l.table))
	}
	selected := []string{quote(l.column)}
	var attributes []column
	var fields []int
	for _, c := range columns {
		switch {
		case l.isGeometry(c):
		case c.computed || strings.HasPrefix(c.declared, "BLOB"):
			out.Note("The field %s is binary or computed, and was left out.", fault.Quote(c.name))
		default:
			// The plus hides the declared type from the driver, which would rewrite dates.
			selected = append(selected, "+"+quote(c.name))
			attributes = append(attributes, c)
			fields = append(fields, 0)
			if !c.key {
				fields[len(fields)-1] = out.Attributes.NewField(c.name)
			}
		}
	}
	query := fmt.Sprintf(`SELECT %s FROM %s NOT INDEXED`, strings.Join(selected, ", "), quote(l.table))
	return db.each(ctx, query, nil, func(values []any) error {
		for i, c := range attributes {
			value := attribute(out, c, values[i+1])
			if c.key {
				out.SetID(c.name, value)
			} else {
				out.Attributes.Set(fields[i], value)
			}
		}
		feature, err := geometry(out, values[0])
		if syntax, ok := errors.AsType[wellknown.SyntaxError](err); ok {
			err = fault.New(fault.Unreadable, "feature %d of the GeoPackage's layer %s cannot be read: %s",
				out.Count(), fault.Quote(l.table), syntax)
		}
		if out.Forgives(err) {
			feature = geo.Feature{}
		} else if err != nil {
			return err
		}
		return out.Add(feature)
	})
}

func attribute(out *collect.Collector, c column, value any) any {
	switch v := value.(type) {
	case int64:
		if c.declared == "BOOLEAN" {
			return v != 0
		}
	case string:
		return out.Attributes.Text([]byte(v))
	case []byte:
		return out.Attributes.Text(v)
	}
	return value
}

// geometry reads a stored geometry: a short header, perhaps a bounding box, and then WKB.
func geometry(out *collect.Collector, value any) (geo.Feature, error) {
	const headerBytes = 8
	if value == nil {
		return geo.Feature{}, nil
	}
	boxBytes := [...]int{0, 32, 48, 48, 64}
	if blob, _ := value.([]byte); len(blob) >= headerBytes && string(blob[:2]) == "GP" {
		if box := int(blob[3] >> 1 & 7); box < len(boxBytes) && len(blob) >= headerBytes+boxBytes[box] {
			feature, _, err := wellknown.Binary(out, blob[headerBytes+boxBytes[box]:])
			return feature, err
		}
	}
	return geo.Feature{}, wellknown.SyntaxError("its geometry has no GeoPackage header")
}

func text(value any) string {
	var s sql.NullString
	_ = s.Scan(value) // every value that SQLite has converts
	return strings.ToValidUTF8(s.String, "\uFFFD")
}
