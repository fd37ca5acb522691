// Command generate writes package epsg's table from PROJ's database.
package main

import (
	"bytes"
	"compress/gzip"
	"database/sql"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"strconv"

	"github.com/fxamacker/cbor/v2"
	_ "modernc.org/sqlite"

	"frontage/internal/geo/crs/epsg"
)

func main() {
	in := flag.String("db", "/usr/share/proj/proj.db", "PROJ's database")
	out := flag.String("out", "table.cbor.gz", "the file to write")
	flag.Parse()
	if err := run(*in, *out); err != nil {
		log.Fatal(err)
	}
}

func run(in, out string) error {
	db, err := sql.Open("sqlite", "file:"+in+"?mode=ro")
	if err != nil {
		return err
	}
	defer db.Close()
	g := &generator{db: db, units: map[int]float64{}, areas: map[string]epsg.Area{}, offshore: map[string]bool{}, Table: epsg.Table{
		Datums: map[int]*epsg.Datum{}, Systems: map[int]*epsg.System{}, Horizontal: map[int]int{}, Unsupported: map[int]epsg.Unsupported{},
	}}
	g.readBasics()
	g.readDatums()
	g.readShifts()
	g.readGeographic()
	g.readProjected()
	if g.err != nil {
		return fmt.Errorf("reading %s: %w", in, g.err)
	}
	return write(out, &g.Table)
}

func write(path string, table *epsg.Table) error {
	mode, err := cbor.CoreDetEncOptions().EncMode()
	if err != nil {
		return err
	}
	var packed bytes.Buffer
	packer, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	if err := mode.NewEncoder(packer).Encode(table); err != nil {
		return err
	}
	if err := packer.Close(); err != nil {
		return err
	}
	return os.WriteFile(path, packed.Bytes(), 0o644)
}

type generator struct {
	epsg.Table
	db       *sql.DB
	err      error                // the first one; later queries do nothing
	units    map[int]float64      // in metres, radians or unity
	areas    map[string]epsg.Area // by "table code"
	offshore map[string]bool      // likewise
}

// row is a result's columns as text, by name. Null is empty.
type row map[string]string

func (r row) number(column string) float64 {
	value, _ := strconv.ParseFloat(r[column], 64)
	return value
}

func (r row) code(column string) int { return int(r.number(column)) }

func (g *generator) query(text string) (all []row) {
	if g.err == nil {
		all, g.err = query(g.db, text)
	}
	return all
}

func query(db *sql.DB, text string) (all []row, err error) {
	rows, err := db.Query(text)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	columns, err := rows.Columns()
	if err != nil {
		return nil, err
	}
	for rows.Next() {
		cells := make([]any, len(columns))
		for i := range cells {
			cells[i] = new(sql.NullString)
		}
		if err := rows.Scan(cells...); err != nil {
			return nil, err
		}
		r := row{}
		for i, column := range columns {
			r[column] = cells[i].(*sql.NullString).String
		}
		all = append(all, r)
	}
	return all, rows.Err()
}

func (g *generator) readBasics() {
	for _, r := range g.query(`select value from metadata where key = 'EPSG.VERSION'`) {
		g.Version = r["value"]
	}
	for _, r := range g.query(`select code, conv_factor from unit_of_measure where auth_name = 'EPSG'`) {
		g.units[r.code("code")] = r.number("conv_factor")
	}
	// Of an object's several areas, the first stays.
	for _, r := range g.query(`
		select object_table_name || ' ' || object_code as object, west_lon, south_lat, east_lon, north_lat,
			e.description like '%offshore%' and e.description not like '%onshore%' as offshore
		from usage u join extent e on e.auth_name = u.extent_auth_name and e.code = u.extent_code
		where west_lon is not null and (object_auth_name = 'EPSG' or object_auth_name = 'ESRI' and object_code + 0 >= 100000)
		order by u.code desc`) {
		g.offshore[r["object"]] = r["offshore"] == "1"
		side := func(column string) int { return int(math.Round(r.number(column) * 100)) }
		g.areas[r["object"]] = epsg.Area{West: side("west_lon"), South: side("south_lat"), East: side("east_lon"), North: side("north_lat")}
	}
}

func (g *generator) area(table, code string) epsg.Area {
	if area, ok := g.areas[table+" "+code]; ok {
		return area
	}
	return epsg.World()
}

// degrees converts an angle. EPSG's unit 9110 packs minutes and seconds into the decimals: DDD.MMSSsss.
func (g *generator) degrees(value float64, unit int) float64 {
	if unit != 9110 {
		return value * tidy(g.units[unit]*180/math.Pi)
	}
	digits := int64(math.Round(math.Abs(value) * 1e12))
	return math.Copysign(float64(digits/1e12)+float64(digits/1e10%100)/60+float64(digits%1e10)/1e8/3600, value)
}

// tidy rounds off the noise of a conversion, which would also compress badly.
func tidy(value float64) float64 {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 12, 64), 64)
	return value
}
