package read

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"

	"frontage/internal/geo"
	"frontage/internal/support/fault"
	"frontage/internal/testkit/testenv"
)

// extract wraps elements with the nodes of a 10 × 10 grid: node 23 is at longitude 2, latitude 3. Higher ids are missing.
func extract(elements ...string) string {
	text := `<?xml version="1.0" encoding="UTF-8"?><osm version="0.6">` + strings.Join(elements, "\n")
	for id := 99; id >= 0; id-- {
		text += fmt.Sprintf(`<node id="%d" lon="%d" lat="%d"/>`, id, id/10, id%10)
	}
	return text + "</osm>"
}

func tagElements(tags string) (text string) {
	for tag := range strings.FieldsSeq(tags) {
		key, value, _ := strings.Cut(tag, "=")
		text += fmt.Sprintf(`<tag k="%s" v="%s"/>`, key, value)
	}
	return text
}

func way(id int, tags string, nodes ...int) string {
	text := fmt.Sprintf(`<way id="%d">`, id)
	for _, node := range nodes {
		text += fmt.Sprintf(`<nd ref="%d"/>`, node)
	}
	return text + tagElements(tags) + "</way>"
}

func multipolygon(tags string, ways ...int) string {
	text := `<relation id="1"><member type="node" ref="1"/>`
	for _, id := range ways {
		text += fmt.Sprintf(`<member type="way" ref="%d" role=""/>`, id)
	}
	return text + tagElements("type=multipolygon "+tags) + "</relation>"
}

// drawn is a multipolygon as Overpass's out geom writes it: with its ways' positions, and no ids for their nodes.
func drawn(tags string, ways ...[]int) string {
	text := `<relation id="1"><bounds minlat="0" minlon="0" maxlat="9" maxlon="9"/><member type="node" ref="1" role="label" lat="5" lon="5"/>`
	for i, nodes := range ways {
		text += fmt.Sprintf(`<member type="way" ref="%d" role="outer">`, 1+i)
		for _, node := range nodes {
			if node < 100 {
				text += fmt.Sprintf(`<nd lat="%d" lon="%d"/>`, node%10, node/10)
			} else {
				text += "<nd/>"
			}
		}
		text += "</member>"
	}
	return text + tagElements("type=multipolygon "+tags) + "</relation>"
}

var street = way(7, "highway=primary", 12, 34)

const streetWant = line + ` osm_id=7 highway="primary"`

var osmExamples = []example{
	{name: "tags", file: extract(way(7, "highway=primary fixme=x name=A&amp;B layer=-1", 12, 34), way(8, "building=yes", 1, 2)),
		want: line + ` osm_id=7 name="A&B" highway="primary" layer="-1"`, crs: "EPSG:4326"},
	{name: "missing nodes split a way", file: extract(way(7, "highway=primary", 12, 34, 100, 55, 101, 66, 77)),
		want: line + ` L[{6 6} {7 7}] osm_id=7 highway="primary"`, note: "cut there: 1"},
	{name: "deleted in JOSM", file: extract(street, strings.Replace(way(-8, "highway=path", 1, 2), ">", ` action="delete">`, 1)),
		want: streetWant},
	{name: "a way written twice", file: extract(way(7, "", 12, 34), street, way(7, "", 12, 34)), want: streetWant},
	{name: "positions in the way", file: `<osm><way id="7"><nd ref="1" lon="1" lat="2"/><nd ref="2" lon="3" ` +
		`lat="4"/><tag k="highway" v="primary"/></way></osm>`, want: streetWant},
	{name: "a declared encoding", file: strings.Replace(extract(way(7, "highway=\xb3", 12, 34)), "UTF-8", "ISO-8859-2", 1),
		want: line + ` osm_id=7 highway="ł"`},
	{name: "land use", file: extract(street, way(8, "landuse=retail", 0, 10, 11, 0), way(9, "natural=tree_row", 0, 1, 2, 3)),
		polygons: true, want: `A[[{0 0} {1 0} {1 1} {0 0}]] osm_id=8 osm_type="way" landuse="retail"`},
	{
		name: "land use from out geom, at the corners of the globe", polygons: true,
		file: `<osm><relation id="1"><member type="way" ref="1"><nd lon="-180" lat="-90"/><nd ` +
			`lon="180" lat="90"/><nd lon="-0.0000001" lat="37.8123456"/>` +
			`<nd lon="-180" lat="-90"/></member>` + tagElements("type=multipolygon landuse=retail") + "</relation></osm>",
		want: `A[[{-180 -90} {180 90} {-1e-07 37.8123456} {-180 -90}]] osm_id=1 osm_type="relation" landuse="retail"`,
	},

	{name: "no streets", file: extract(), fault: fault.Unusable, want: "highway"},
	{name: "no nodes", file: "<osm>" + street + "</osm>", fault: fault.Unusable, want: "not their nodes"},
	{name: "cut short", file: extract(street)[:500], fault: fault.Unreadable, want: "cut short"},
	{name: "a server that gave up", file: extract(street, "<remark> runtime error: Query timed out </remark>"),
		fault: fault.Unreadable, want: "timed out"},
	{name: "entities", file: `<!DOCTYPE osm [<!ENTITY a "b">]><osm>` + way(7, "highway=&a;", 1, 2) + "</osm>",
		fault: fault.Unreadable, want: "entity &a;"},
	{name: "off the globe", file: `<osm><node id="1" lon="500000" lat="NaN"/></osm>`, fault: fault.Unusable, want: "node 1"},
	{name: "deep", file: "<osm>" + strings.Repeat("<a>", 70), fault: fault.TooLarge, want: "64 levels"},

	{name: "PBF", file: smallPBF, want: streetWant},
	{name: "PBF cut short", file: smallPBF[:len(smallPBF)-3], fault: fault.Unreadable, want: "block 2"},
	{name: "PBF of history", file: pbfBlock("OSMHeader", delimited(4, "HistoricalInformation")), fault: fault.Unusable, want: "time-filter"},
}

func TestOSM(t *testing.T) { check(t, osmExamples) }

func delimited(number byte, content string) string {
	return string(binary.AppendUvarint([]byte{number<<3 | 2}, uint64(len(content)))) + content
}

func pbfBlock(kind, content string) string {
	blob := delimited(1, content)
	header := binary.AppendUvarint([]byte(delimited(1, kind)+"\x18"), uint64(len(blob)))
	return string(binary.BigEndian.AppendUint32(nil, uint32(len(header)))) + string(header) + blob
}

// smallPBF has one plain node, one dense node and a way, with a granularity of a whole degree.
var smallPBF = pbfBlock("OSMHeader", delimited(4, "DenseNodes")) + pbfBlock("OSMData",
	delimited(1, delimited(1, "")+delimited(1, "highway")+delimited(1, "primary"))+
		delimited(2, delimited(1, "\x08\x02\x40\x04\x48\x02"))+
		delimited(2, delimited(2, delimited(1, "\x04")+delimited(8, "\x08")+delimited(9, "\x06")))+
		delimited(2, delimited(3, "\x08\x07"+delimited(2, "\x01")+delimited(3, "\x02")+delimited(8, "\x02\x02")))+
		string(binary.AppendUvarint([]byte{0x88, 0x01}, 1e9)))

func TestWater(t *testing.T) {
	town := way(1, "highway=residential", 33, 34) + way(2, "highway=residential", 43, 44) + way(3, "highway=residential", 53, 54)
	for _, c := range []struct {
		name, elements, note string
		area                 float64
	}{
		{"a pond", way(10, "natural=water", 0, 20, 22, 2, 0), "", 4},
		{"a fountain", way(10, "natural=water amenity=fountain", 0, 20, 22, 2, 0), "", 0},
		{"a lake in pieces, with an island", way(10, "", 0, 90, 99) + way(11, "", 0, 9, 99) + way(12, "", 22, 72, 77, 27, 22) +
			multipolygon("natural=water", 12, 10, 11), "", 81 - 25},
		{"a lake that runs off the edge", way(10, "natural=water", 100, 0, 2, 22, 20, 101, 100), "straight lines: 1", 4},
		{"two banks of a river", way(10, "", 7, 97) + way(11, "", 9, 99) + multipolygon("waterway=riverbank", 10, 11, 500),
			"straight lines: 1", 18},
		{"a shore around the town", way(10, "", 20, 27, 77, 70) + multipolygon("natural=water", 10, 500), "left out: 1", 0},
		{"a lake with an island, from Overpass's out geom",
			drawn("natural=water", []int{22, 72, 77, 27, 22}, []int{0, 90, 99}, []int{0, 9, 99}, []int{0, 9, 99}), "", 81 - 25},
		{"out geom within a box", drawn("natural=water", []int{100, 0, 2, 22, 20, 101}), "straight lines: 1", 4},
		{"a bay", way(10, "natural=coastline", 99, 97) + way(11, "natural=coastline", 97, 77, 79), "straight lines: 1", 4},
		{"a coast that bends round the town", way(10, "natural=coastline", 0, 70, 77, 99), "straight lines: 1", 9*2 - 2},
		{"a headland", way(10, "natural=coastline", 79, 77, 97, 99), "", 0},
	} {
		d := mustRead(t, extract(town, c.elements), lines)
		if _, area := measure(d.Water); area != c.area || !hasNote(d, c.note) {
			t.Errorf("%s: got area %g and notes %q, want %g and %q", c.name, area, d.Notes, c.area, c.note)
		}
	}
}

// GDAL joins a way across its missing nodes, so only the ways that we find whole are compared.
func TestOSMAgreesWithGDAL(t *testing.T) {
	for name, streets := range map[string]int{"formats/west-oakland-small.osm": 30, "helsinki/helsinki.osm.pbf": 2400} {
		path := testenv.DataPath(t, name)
		peer := mustRead(t, convert(t, "out.geojson", path, "lines", "-where", "highway IS NOT NULL", "-select", "osm_id,highway,name"), lines)
		rows := map[any]int{}
		for i := range peer.Features {
			rows[peer.Attributes.Value(i, peer.Attributes.Index("osm_id"))] = i
		}
		ours, compared := mustRead(t, load(t, path), lines), 0
		for i, f := range ours.Features {
			j, ok := rows[fmt.Sprint(ours.Attributes.Value(i, 0))]
			if !ok || len(f.Lines[0]) != len(peer.Features[j].Lines[0]) {
				continue
			}
			compared++
			got, _ := measure([]geo.Feature{f})
			want, _ := measure(peer.Features[j : j+1])
			if math.Abs(got-want) > 1e-9 || f.Lines[0][0].Distance(peer.Features[j].Lines[0][0]) > 1e-9 ||
				ours.Attributes.Value(i, ours.Attributes.Index("name")) != peer.Attributes.Value(j, peer.Attributes.Index("name")) {
				t.Fatalf("%s: way %v differs", name, ours.Attributes.Value(i, 0))
			}
		}
		if compared < streets {
			t.Errorf("%s: only %d ways agree", name, compared)
		}
	}
}
