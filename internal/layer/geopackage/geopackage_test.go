package geopackage

import (
	"database/sql"
	"encoding/xml"
	"fmt"
	"path/filepath"
	"testing"

	"frontage/internal/engine/use"
	"frontage/internal/geo"
	"frontage/internal/layer"
)

// written returns a package of one point, whose every field holds its own position.
func written(t *testing.T, table string, names ...string) *sql.DB {
	t.Helper()
	features := &layer.Layer{
		Uses:     use.Paper(),
		Geometry: layer.Point, Len: 1, ID: func(int) int64 { return 9 }, Shape: func(int) layer.Shape { return layer.Shape{{{{}}}} },
		Values: func(_ int, values []any) {
			for i := range values {
				values[i] = int64(i)
			}
		},
	}
	for _, name := range names {
		features.Fields = append(features.Fields, layer.Field{Name: name, Type: layer.Integer})
	}
	path := filepath.Join(t.TempDir(), "test.gpkg")
	if err := (Package{System: LonLat(&geo.Place{}), Tables: []Table{{Name: table, Layer: features}}}).Write(t.Context(), path); err != nil {
		t.Fatal(err)
	}
	db, err := sql.Open("sqlite", path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { db.Close() })
	return db
}

func selected(t *testing.T, db *sql.DB, query string) (value string) {
	t.Helper()
	if err := db.QueryRowContext(t.Context(), query).Scan(&value); err != nil {
		t.Fatal(err)
	}
	return value
}

func TestAnyNameMakesAColumn(t *testing.T) {
	db := written(t, "things", "id", "FID", "src_fid", "geom", `a"); DROP TABLE things; --`, "select", "?1 $a")
	const query = `SELECT concat(fid, src_src_FID, src_fid, src_geom, [a"); DROP TABLE things; --], [select], [?1 $a]) FROM things`
	if got := selected(t, db, query); got != "9123456" {
		t.Error(got)
	}
}

func TestFieldsBeyondTheColumnLimitAreKept(t *testing.T) {
	names := make([]string, maxFields+1)
	for i := range names {
		names[i] = fmt.Sprint("a", i)
	}
	if got := selected(t, written(t, "things", names...),
		`SELECT a1996 || more_attributes FROM things`); got != `1996{"a1997":1997,"a1998":1998}` {
		t.Error(got)
	}
}

func TestLotsAreColouredByUse(t *testing.T) {
	var style struct {
		Categories []struct {
			Value  string `xml:"value,attr"`
			Symbol int    `xml:"symbol,attr"`
		} `xml:"renderer-v2>categories>category"`
		Symbols []struct {
			Options []struct {
				Name  string `xml:"name,attr"`
				Value string `xml:"value,attr"`
			} `xml:"layer>Option>Option"`
		} `xml:"renderer-v2>symbols>symbol"`
	}
	qml := selected(t, written(t, "lots", "id", "use"), `SELECT styleQML FROM layer_styles WHERE f_table_name = 'lots' AND useAsDefault`)
	if err := xml.Unmarshal([]byte(qml), &style); err != nil {
		t.Fatal(err)
	}
	uses := make(map[string]string)
	for _, category := range style.Categories {
		for _, option := range style.Symbols[category.Symbol].Options {
			if option.Name == "color" && option.Value != "" {
				uses[option.Value] = category.Value
			}
		}
	}
	if len(uses) != 8 || uses["#3F9B6B"] != "green" {
		t.Error(uses)
	}
}
