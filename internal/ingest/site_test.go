package ingest_test

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fxamacker/cbor/v2"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/geo"
	"frontage/internal/ingest"
	"frontage/internal/support/fault"
	"frontage/internal/testkit/testenv"
)

func TestSpoiledGrids(t *testing.T) {
	var cases []struct {
		Name    string                    `json:"name"`
		Request map[string]jsontext.Value `json:"request"`
		Expect  map[string]any            `json:"expect"`
	}
	decode(t, testenv.Case(t, "sites.json"), &cases)
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			result, err := ingest.Site(t.Context(), pool, uploadOf(t, c.Request))
			if words, refused := c.Expect["mentions_one_of"].([]any); refused {
				if !fault.Is(err, fault.Unusable) || !slices.ContainsFunc(words, func(word any) bool {
					return strings.Contains(err.Error(), word.(string))
				}) {
					t.Errorf("got %v; want a fault with one of %q", err, words)
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			wantFigures(t, result.Place.Site, c.Expect)
			if upload := uploadOf(t, c.Request); upload.Options["crs"] == geo.Local {
				delete(upload.Options, "crs")
				for _, to := range []pen{at(151.2, -33.9), at(179.999, -16.8)} {
					wantFigures(t, mustSite(t, turned(upload.Layers, to), upload.Options).Place.Site, c.Expect)
				}
			}
		})
	}
}

func wantFigures(t *testing.T, s *site.Site, expect map[string]any) {
	t.Helper()
	got := map[string]float64{
		"segment_count": float64(len(s.Network.Segments)), "network_length_m": s.Network.LengthM(),
		"block_count": float64(len(s.Blocks)), "block_area_m2": s.AreaM2(),
	}
	for name, want := range expect {
		wantNear(t, name, got[name], want.(float64))
	}
}

var position = regexp.MustCompile(`\[\s*(-?[\d.]+),\s*(-?[\d.]+)`)

// turned mirrors and rotates GeoJSON layers, and writes them in longitude and latitude to seven decimals.
func turned(files layers, to pen) layers {
	moved := layers{}
	for name, data := range files {
		moved[name] = position.ReplaceAllFunc(data, func(text []byte) []byte {
			match := position.FindStringSubmatch(string(text))
			x, _ := strconv.ParseFloat(match[1], 64)
			y, _ := strconv.ParseFloat(match[2], 64)
			p := to(plane.Point{X: 0.6*x + 0.8*y, Y: 0.8*x - 0.6*y})
			return fmt.Appendf(nil, "[%.7f,%.7f", p.X, p.Y)
		})
	}
	return moved
}

func TestWorkedExampleKeepsItsCoordinates(t *testing.T) {
	var example struct {
		Site map[string]jsontext.Value `json:"site"`
	}
	decode(t, testenv.Case(t, "worked-example.json"), &example)
	upload := uploadOf(t, example.Site)
	s := mustSite(t, upload.Layers, upload.Options).Place.Site

	streets, blocks := coordinates[[][2]float64](t, upload.Layers["network"]), coordinates[[][][2]float64](t, upload.Layers["blocks"])
	if len(s.Network.Segments) != len(streets) || len(s.Blocks) != len(blocks) {
		t.Fatalf("got %d segments and %d blocks", len(s.Network.Segments), len(s.Blocks))
	}
	pairs := func(line plane.Line) (xy [][2]float64) {
		for _, p := range line {
			xy = append(xy, [2]float64{p.X, p.Y})
		}
		return xy
	}
	for i, segment := range s.Network.Segments {
		if !slices.Equal(pairs(segment.Line), streets[i]) {
			t.Errorf("segment %d is %v, want %v", i, segment.Line, streets[i])
		}
	}
	for i, block := range s.Blocks {
		ring := pairs(block.Polygon[0])
		if len(ring) != len(blocks[i][0]) || slices.ContainsFunc(ring, func(p [2]float64) bool { return !slices.Contains(blocks[i][0], p) }) {
			t.Errorf("block %d is %v, want %v", i, ring, blocks[i][0])
		}
	}
}

func coordinates[Shape any](t *testing.T, geojson []byte) (shapes []Shape) {
	t.Helper()
	var collection struct {
		Features []struct {
			Geometry struct {
				Coordinates Shape `json:"coordinates"`
			} `json:"geometry"`
		} `json:"features"`
	}
	decode(t, geojson, &collection)
	for _, f := range collection.Features {
		shapes = append(shapes, f.Geometry.Coordinates)
	}
	return shapes
}

func TestSampleTown(t *testing.T) {
	result := mustSite(t, nil, options{"sample": "true"})
	s := result.Place.Site
	if !strings.Contains(result.Name, "made up") || len(s.Blocks) < 150 ||
		len(result.Observed.Areas) != len(s.Blocks) || !result.Place.IsLocal() {
		t.Errorf("got %q with %d blocks", result.Name, len(s.Blocks))
	}
	wantWarning(t, result.Warnings, "Storeys were estimated for 6%")

	data, err := cbor.Marshal(result.Place)
	if err != nil {
		t.Fatal(err)
	}
	var stored geo.Place
	if err := cbor.Unmarshal(data, &stored); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(result.Place, &stored, cmpopts.EquateEmpty()); diff != "" {
		t.Error(diff)
	}
}

func TestDebrisIsReported(t *testing.T) {
	point := feature("Point", "[-122.28,37.81]", "")
	const empty = `{"type":"Feature","properties":{},"geometry":null}`
	result := mustSite(t, layers{
		"network": lonLat.streets(point, empty, lonLat.square(""), metres.line(0, 0, 0, 0.001), metres.line(-122.28, 37.81, 0, 999)),
		"blocks": file(lonLat.square(""), point, lonLat.line(0, 0, 50, 50), at(0, 0).square(""),
			lonLat.line(100, 0, 200, 0, 200, 100, 100, 100, 100, 0)),
		"boundary": file(lonLat.line(-10, -10, 310, -10, 310, 310, -10, 310, -10, -9)),
	}, nil)
	s := result.Place.Site
	wantNear(t, "length", s.Network.LengthM(), 2400)
	wantNear(t, "area", s.AreaM2(), 20_000)
	wantWarning(t, result.Warnings, "network layer lost 2 parts")
	counts := repairCounts(result)
	for kind, want := range map[string]int{
		"network wrong_geometry": 2, "network no_geometry": 1, "network out_of_range": 2,
		"blocks wrong_geometry": 2, "blocks out_of_range": 1, "blocks closed_line": 1, "boundary closed_line": 1,
	} {
		if counts[kind] != want {
			t.Errorf("%s: got %d, want %d", kind, counts[kind], want)
		}
	}
	for _, repair := range s.Repairs {
		if p := result.Place.Frame.ToLonLat(repair.At); math.IsNaN(p.X + p.Y) {
			t.Errorf("%v has no position", repair)
		}
	}
}

func TestLayersOfTheWrongKindAreRefused(t *testing.T) {
	roundabout := lonLat.line(0, 0, -20, 0, -20, -20, 0, -20, 0, 0)
	for _, c := range []struct {
		layers         layers
		pointer, words string
	}{
		{nil, "/network", "required"},
		{layers{"network": file()}, "/network", "no geometry at all"},
		{layers{"network": []byte("{")}, "/network", "JSON"},
		{layers{"network": lonLat.block(), "blocks": lonLat.streets()}, "/network", "swapped"},
		{layers{"network": lonLat.streets(), "blocks": lonLat.streets(roundabout)}, "/blocks", "only 25 lines"},
		{layers{"network": lonLat.streets(), "boundary": file(feature("Point", "[1,2]", ""))}, "/boundary", "only 1 point"},
	} {
		_, err := ingest.Site(t.Context(), pool, ingest.Upload{Layers: c.layers})
		wantFault(t, err, c.pointer, c.words)
	}
}

func TestANetworkWithoutBlocksIsASite(t *testing.T) {
	result := mustSite(t, layers{"network": file(lonLat.line(0, 0, 100, 0)), "exclusions": file()}, nil)
	wantWarning(t, result.Warnings, "no blocks")
	wantNear(t, "length", result.Place.Site.Network.LengthM(), 100)
}

func TestOpenStreetMapWaterIsExcluded(t *testing.T) {
	var nodes, ways strings.Builder
	way := func(id int, tag string, west, east float64) {
		fmt.Fprintf(&ways, `<way id="%d">`, id)
		for i, corner := range []plane.Point{{X: west}, {X: east}, {X: east, Y: 100}, {X: west, Y: 100}} {
			fmt.Fprintf(&nodes, `<node id="%d" lon="%.9f" lat="%.9f"/>`, 10*id+i, lonLat(corner).X, lonLat(corner).Y)
			fmt.Fprintf(&ways, `<nd ref="%d"/>`, 10*id+i)
		}
		fmt.Fprintf(&ways, `<nd ref="%d"/><tag %s/></way>`, 10*id, tag)
	}
	way(1, `k="highway" v="residential"`, 0, 100)
	way(2, `k="natural" v="water"`, 50, 200)
	s := mustSite(t, layers{"network": fmt.Appendf(nil, `<osm version="0.6">%s%s</osm>`, &nodes, &ways)}, nil).Place.Site
	wantNear(t, "area", s.AreaM2(), 44*88)
}

func TestOnlyUsedAttributeRowsAreKept(t *testing.T) {
	s := mustSite(t, layers{"network": file(
		feature("LineString", "[[0,0],[50,0]]", `"name":"first"`), feature("LineString", "[[50,0],[99,0]]", `"name":"merged away"`),
	)}, options{"crs": "local"}).Place.Site
	if first, second := s.SegmentAttributes.Value(0, 0), s.SegmentAttributes.Value(1, 0); first != "first" || second != nil {
		t.Errorf("the rows hold %v and %v", first, second)
	}
}

// osmTown is one block between four streets, all of it residential, with a pond of 20 m by 20 m.
func osmTown() []byte {
	text, node := "<osm>", 0
	square := func(id int, low, high float64, key, value string) {
		text += fmt.Sprintf(`<way id="%d">`, id)
		for i, p := range []plane.Point{{X: low, Y: low}, {X: high, Y: low}, {X: high, Y: high}, {X: low, Y: high}, {X: low, Y: low}} {
			text += fmt.Sprintf(`<nd ref="%d" lon="%v" lat="%v"/>`, node+i%4, lonLat(p).X, lonLat(p).Y)
		}
		text += fmt.Sprintf(`<tag k=%q v=%q/></way>`, key, value)
		node += 4
	}
	square(1, 0, 100, "highway", "residential")
	square(2, 1, 99, "landuse", "residential")
	square(3, 40, 60, "natural", "water")
	return []byte(text + "</osm>")
}

func TestOpenStreetMapAsEachLayer(t *testing.T) {
	result := mustSite(t, layers{"network": lonLat.streets(), "blocks": lonLat.block(), "exclusions": osmTown()}, nil)
	wantNear(t, "area", result.Place.Site.AreaM2(), 10_000-400)
	wantWarning(t, result.Warnings, "Only the bodies of water were taken from the OpenStreetMap file: 1.")

	result = mustSite(t, layers{"network": osmTown(), "exclusions": osmTown(), "observed": osmTown()}, options{"observed_field": "landuse"})
	wantNear(t, "residential land", result.Observed.Areas[0][use.Residential], 88*88-400)

	dry := bytes.ReplaceAll(osmTown(), []byte("water"), []byte("wood"))
	wantNear(t, "dry area", mustSite(t, layers{"network": dry, "exclusions": dry}, nil).Place.Site.AreaM2(), 88*88)

	for _, name := range []string{"blocks", "boundary"} {
		_, err := ingest.Site(t.Context(), pool, ingest.Upload{Layers: layers{"network": osmTown(), name: osmTown()}})
		wantFault(t, err, "/"+name, "does not say which of its areas")
	}
}
