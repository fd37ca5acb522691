package main

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"database/sql"
	"encoding/binary"
	"fmt"
	"math"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	_ "modernc.org/sqlite" // to write GeoPackages

	"frontage/internal/client"
	"frontage/internal/support/fault"
)

// excess is an upload past one limit, and the words in which the answer must name that limit.
type excess struct {
	name, limit string
	request     func() client.Request
}

// limits sends input past each stated limit to a server that cannot allocate more than 1 GB.
func limits(b *bench) {
	for _, c := range slices.Concat(siteExcesses(), cityExcesses(), layerExcesses(), formatExcesses(b.dir)) {
		request, before := c.request(), childrenCPU()
		s := b.serveCapped()
		var response client.Response
		var err error
		took := seconds(func() { response, err = s.api.Do(context.Background(), request) })
		outcome := "no answer"
		if err == nil {
			outcome = fmt.Sprintf("%.0f MB: %d", s.peakMB(), response.Status)
		}
		b.stopAll()
		outcome = fmt.Sprintf(" s, %.2f CPU-s, %s", childrenCPU()-before, outcome)
		refused := response.Status == http.StatusRequestEntityTooLarge || response.Status == http.StatusUnprocessableEntity
		row("Under a 1 GB cap, "+c.name, "413 or 422, ≤ 3 s", took, outcome,
			took <= 3 && refused && bytes.Contains(response.Body, []byte(c.limit)))
	}
	cappedRuns(b)
}

func (b *bench) serveCapped() server {
	return b.start("prlimit", "--data=1073741824", b.binary, b.newStore(sqlite))
}

// childrenCPU returns the seconds of processor time that the processes which have been stopped took, from their start.
func childrenCPU() float64 {
	var usage syscall.Rusage
	fault.Must(0, syscall.Getrusage(syscall.RUSAGE_CHILDREN, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
}

func siteExcesses() []excess {
	const mb = 1 << 20
	return []excess{
		{"a body of 300 MB", "256 MB", func() client.Request { return asNetwork(make([]byte, 300*mb)) }},
		{"a body of 300 MB, sent gzipped", "256 MB", func() client.Request {
			return asNetwork(repeated("", " ", 300*mb, "")).With("Content-Encoding", "gzip")
		}},
		{"1,020,000 segments", "1,000,000 segments", func() client.Request { return asNetwork(shapes(1_020_000, gridEdge)) }},
		{"2,400,000 segments", "1,000,000 segments", func() client.Request { return asNetwork(shapes(2_400_000, gridEdge)) }},
		{"as many segments in a form of 220 MB", "1,000,000 segments", func() client.Request {
			return client.Upload("/v1/sites",
				map[string][]byte{"network": table(2_400_000, func(i int) string { return fmt.Sprintf("%-90s", gridEdge(i)) })}, "crs=local")
		}},
		{"2,000 lines that cross into 2,000,000 segments", "1,000,000 segments", func() client.Request {
			return asNetwork(shapes(2000, longLine))
		}},
		{"streets around 240,000 blocks", "200,000 blocks", func() client.Request { return asNetwork(shapes(480_000, gridEdge)) }},
		{"210,000 blocks", "200,000 blocks", func() client.Request { return asBlocks(shapes(210_000, square)) }},
		{"2,400,000 blocks", "200,000 blocks", func() client.Request { return asBlocks(shapes(2_400_000, square)) }},
		{"a pile of 3,000 crossing blocks", "limit of work", func() client.Request { return asBlocks(shapes(3000, spoke)) }},
		{"a site 900 km wide", "400 km", func() client.Request {
			return asNetwork(shapes(10, func(i int) string { return line(i*100_000, 0, i*100_000, 100) }))
		}},
		{"a coordinate system of 100 KB", "64 KB", func() client.Request {
			return client.Upload("/v1/sites", map[string][]byte{"network": shapes(9, longLine)}, `crs=GEOGCS["`+strings.Repeat("a", 100<<10)+`"]`)
		}},
	}
}

func layerExcesses() []excess {
	const (
		street     = `"geometry":{"type":"LineString","coordinates":[[0,0],[0,9]]}`
		streetRow  = "0,0,0,9"
		header     = "x1,y1,x2,y2"
		multiLine  = `{"type":"MultiLineString","coordinates":[`
		collection = `{"type":"GeometryCollection","geometries":[`
	)
	file := func(head, item string, count int, tail string) func() client.Request {
		return func() client.Request { return asNetwork(repeated(head, item, count, tail)) }
	}
	return []excess{
		{"a gzip of 1.1 GB", "1 GB", file("[", " ", 1100<<20, "]")},
		{"2,600,000 features", "2,500,000 features", file("", "{"+street+"}\n", 2_600_000, "")},
		{"5,100,000 parts", "5,000,000 parts", file("", multiLine+strings.Repeat("[[0,0],[0,9]],", 99)+"[[0,0],[0,9]]]}\n", 51_000, "")},
		{"21,000,000 vertices", "20,000,000 vertices", file("WKT\n", `"LINESTRING(`+strings.Repeat("0 0,", 9)+"0 9)\"\n", 2_100_000, "")},
		{"a feature of 5,100,000 vertices", "5,000,000 vertices", file(multiLine+"[", "[0,0],", 5_100_000, "[0,9]]]}")},
		{"3,000 fields", "2,000 attribute fields", file("{"+street+`,"properties":{`, `"a":1,`, 3000, `"a":1}}`)},
		{"21,000,000 attribute values", "20,000,000 attribute values",
			file(header+strings.Repeat(",a", 10)+"\n", streetRow+strings.Repeat(",1", 10)+"\n", 2_100_000, "")},
		{"as many values in a form of 250 MB", "20,000,000 attribute values", func() client.Request {
			row := streetRow + strings.Repeat(",0123456789", 10) + "\n"
			return client.Upload("/v1/sites",
				map[string][]byte{"network": []byte(header + strings.Repeat(",a", 10) + "\n" + strings.Repeat(row, 2_100_000))})
		}},
		{"300 MB of attribute text", "256 MB of text", file(header+",a\n", streetRow+","+strings.Repeat("a", 300)+"\n", 1<<20, "")},
		{"collections nested 100,000 deep", "64 levels", file("", collection, 100_000, "")},
		{"a JSON value of 200 MB", "16 MB", file(`{"name":"`, "a", 200<<20, `"}`)},
		{"a CSV row of 200 MB", "16 MB", file(header+",a\n"+streetRow+",a\n"+streetRow+",", "a", 200<<20, "\n")},
		{"a CSV row of 20,000 cells", "16,384 cells", file(header+"\n"+streetRow+"\n"+streetRow, ",a", 20_000, "\n")},
		{"110,000,000 CSV cells", "100,000,000 cells", file(header+"\n", streetRow+strings.Repeat(",", 996)+"\n", 110_000, "")},
		{"an XML tag of 200 MB", "1 MB", file(`<osm><node user="`, "a", 200<<20, `"/></osm>`)},
		{"a KML text of 200 MB", "16 MB", file("<kml><Placemark><name>", "a", 200<<20, "</name></Placemark></kml>")},
		{"a DXF line of 200 MB", "1 MB", file("0\nSECTION\n2\nENTITIES\n0\nLINE\n8\n", "a", 200<<20, "\n0\nENDSEC\n0\nEOF\n")},
		{"XML nested 100,000 deep", "64 levels", file("<osm>", "<a>", 100_000, "")},
	}
}

func formatExcesses(dir string) []excess {
	const series = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i+1 FROM n WHERE i < 1100) "
	return []excess{
		{"a zip of 1.1 GB", "1 GB", func() client.Request { return asNetwork(zipped(1, 1100)) }},
		{"a zip of 11,000 files", "10,000 files", func() client.Request { return asNetwork(zipped(11_000, 0)) }},
		{"a file gzipped five times", "limit of 4", func() client.Request {
			return asNetwork(gzipped(gzipped(gzipped(gzipped(shapes(9, longLine))))))
		}},
		{"21,000,000 OpenStreetMap nodes", "20,000,000 nodes", func() client.Request {
			const dense, ids, lats, lons = 2, 1, 8, 9
			steps := bytes.Repeat([]byte{2}, 10_000)
			return asNetwork(pbf(2100, field(dense, field(ids, steps), field(lats, steps), field(lons, steps))))
		}},
		{"4,100,000 OpenStreetMap ways", "4,000,000 ways", func() client.Request { return asNetwork(pbf(410, ways(10_000, 2))) }},
		{"140 MB of OpenStreetMap members", "128 MB", func() client.Request { return asNetwork(pbf(140, ways(1024, 1024))) }},
		{"a coast in 20,000 loose pieces", "500,000,000 steps", func() client.Request { return asNetwork(brokenCoast(20_000)) }},
		{"a GeoPackage of 1,100 layers", "1,000 layers", func() client.Request {
			return asNetwork(geoPackage(dir, series+"INSERT INTO gpkg_geometry_columns SELECT 'a'||i, 'geom', 'LINESTRING', 0 FROM n"))
		}},
		{"a GeoPackage with 9 MB of definitions", "8 MB", func() client.Request {
			return asNetwork(geoPackage(dir, "CREATE TABLE b(a DEFAULT '"+strings.Repeat("a", 9<<20)+"')"))
		}},
		{"a GeoPackage value of 140 MB", "128 MB", func() client.Request {
			return asNetwork(geoPackage(dir, "INSERT INTO streets VALUES (1, zeroblob(140 << 20))"))
		}},
	}
}

func asNetwork(file []byte) client.Request {
	return client.Request{Method: http.MethodPost, Path: "/v1/sites?crs=local", Body: file}
}

func asBlocks(file []byte) client.Request {
	return client.Upload("/v1/sites", map[string][]byte{"network": shapes(9, longLine), "blocks": file}, "crs=local")
}

// repeated returns gzipped text. Gzip files can be joined end to end, so a long run is packed only once.
func repeated(head, item string, count int, tail string) []byte {
	run := 1 + (1<<20)/len(item)
	return slices.Concat(gzipped([]byte(head)), bytes.Repeat(gzipped(bytes.Repeat([]byte(item), run)), count/run),
		gzipped([]byte(strings.Repeat(item, count%run)+tail)))
}

func shapes(count int, wkt func(i int) string) []byte { return gzipped(table(count, wkt)) }

// table returns a CSV of WKT.
func table(count int, wkt func(i int) string) []byte {
	text := []byte("WKT\n")
	for i := range count {
		text = append(text, `"`+wkt(i)+"\"\n"...)
	}
	return text
}

const (
	gridColumns = 1000
	gridStepM   = 50
)

func line(x1, y1, x2, y2 int) string { return fmt.Sprintf("LINESTRING(%d %d,%d %d)", x1, y1, x2, y2) }

func gridEdge(i int) string {
	x, y, north := i/2%gridColumns*gridStepM, i/2/gridColumns*gridStepM, i%2
	return line(x, y, x+(1-north)*gridStepM, y+north*gridStepM)
}

func longLine(i int) string {
	at, end := i/2*gridStepM, 1000*gridStepM
	if i%2 == 0 {
		return line(at, -10, at, end)
	}
	return line(-10, at, end, at)
}

func square(i int) string {
	x, y := i%gridColumns*gridStepM, i/gridColumns*gridStepM
	return fmt.Sprintf("POLYGON((%d %d,%d %[2]d,%[3]d %[4]d,%[1]d %[4]d,%[1]d %[2]d))", x, y, x+40, y+40)
}

// spoke is a long triangle that crosses every other.
func spoke(i int) string {
	corner := func(turn float64) string {
		y, x := math.Sincos(float64(i) + turn)
		return fmt.Sprintf("%.3f %.3f", 1000*x, 1000*y)
	}
	return fmt.Sprintf("POLYGON((%s,%s,%s,%[1]s))", corner(0), corner(3), corner(3.02))
}

func gzipped(content []byte) []byte {
	var packed bytes.Buffer
	w := fault.Must(gzip.NewWriterLevel(&packed, gzip.BestSpeed))
	fault.Must(w.Write(content))
	fault.Must(0, w.Close())
	return packed.Bytes()
}

func zipped(files, megabytesEach int) []byte {
	var packed bytes.Buffer
	archive, blank := zip.NewWriter(&packed), bytes.Repeat([]byte{' '}, 1<<20)
	for i := range files {
		w := fault.Must(archive.Create(fmt.Sprintf("%d.geojson", i)))
		fault.Must(w.Write([]byte(`{"type":"FeatureCollection","features":[]}`)))
		for range megabytesEach {
			fault.Must(w.Write(blank))
		}
	}
	fault.Must(0, archive.Close())
	return packed.Bytes()
}

// field returns a protocol buffer's field of bytes.
func field(number byte, content ...[]byte) []byte {
	joined := slices.Concat(content...)
	return append(binary.AppendUvarint([]byte{number<<3 | 2}, uint64(len(joined))), joined...)
}

// pbf returns a gzipped OpenStreetMap PBF that repeats one group of elements.
func pbf(blocks int, group []byte) []byte {
	const sizeTag = 3 << 3
	block := func(kind string, content []byte) string {
		blob := field(1, content)
		header := binary.AppendUvarint(append(field(1, []byte(kind)), sizeTag), uint64(len(blob)))
		return string(slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(header))), header, blob))
	}
	return repeated(block("OSMHeader", field(4, []byte("DenseNodes"))),
		block("OSMData", append(field(1, field(1)), field(2, group)...)), blocks, "")
}

func ways(count, nodesEach int) []byte {
	const way, idTag, nodes = 3, 1 << 3, 8
	return bytes.Repeat(field(way, []byte{idTag, 1}, field(nodes, bytes.Repeat([]byte{2}, nodesEach))), count)
}

func brokenCoast(pieces int) []byte {
	text := []byte("<osm>")
	for i := range pieces {
		text = fmt.Appendf(text, `<way id="%d"><nd ref="%d" lon="%g" lat="0"/><nd ref="%d" lon="%[3]g" lat="0.1"/>`+
			`<tag k="natural" v="coastline"/><tag k="highway" v="path"/></way>`, i, 2*i, float64(i)/1e5, 2*i+1)
	}
	return append(text, "</osm>"...)
}

// geoPackage returns a gzipped GeoPackage with an empty layer of streets, after a statement has changed it.
func geoPackage(dir, statement string) []byte {
	path := filepath.Join(fault.Must(os.MkdirTemp(dir, "gpkg-")), "in.gpkg")
	defer os.Remove(path)
	db := fault.Must(sql.Open("sqlite", path))
	fault.Must(db.ExecContext(context.Background(), `
		CREATE TABLE gpkg_spatial_ref_sys(srs_id, organization, organization_coordsys_id, definition);
		CREATE TABLE gpkg_geometry_columns(table_name, column_name, geometry_type_name, srs_id);
		CREATE TABLE streets(fid INTEGER PRIMARY KEY, geom);
		INSERT INTO gpkg_geometry_columns VALUES ('streets', 'geom', 'LINESTRING', 0);`+statement))
	fault.Must(0, db.Close())
	return gzipped(fault.Must(os.ReadFile(path)))
}
