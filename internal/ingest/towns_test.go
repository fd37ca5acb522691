package ingest_test

import (
	"math"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"slices"
	"testing"

	"github.com/go-json-experiment/json"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/geo"
	"frontage/internal/geo/read"
	"frontage/internal/ingest"
	"frontage/internal/testkit/testenv"
)

// byGDAL returns what GDAL finds in one layer of an extract, on a site's plane.
func byGDAL(t *testing.T, place *geo.Place, path, layer, where string) (lines []plane.Line, polygons []plane.Polygon) {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), testenv.Program(t, "ogr2ogr"), "-f", "GeoJSONSeq",
		"/vsistdout/", path, layer, "-where", where).Output()
	if err != nil {
		t.Fatal(err)
	}
	dataset, err := read.Dataset(t.Context(), out, read.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range dataset.Features {
		for _, line := range slices.Concat(f.Lines, slices.Concat(f.Polygons...)) {
			for i := range line {
				line[i] = place.Frame.ToPlane(line[i])
			}
		}
		lines = append(lines, f.Lines...)
		polygons = append(polygons, f.Polygons...)
	}
	return lines, polygons
}

// holder tests whether any of some polygons holds a point.
func holder(polygons []plane.Polygon) func(plane.Point) bool {
	var boxes []plane.Box
	for _, polygon := range polygons {
		boxes = append(boxes, polygon.Bounds())
	}
	index := plane.NewIndex(boxes)
	return func(p plane.Point) bool {
		return slices.ContainsFunc(index.Search(plane.Box{Min: p, Max: p}, nil), func(i int32) bool { return polygons[i].Contains(p) })
	}
}

func shareOf(points []plane.Point, pass func(plane.Point) bool) float64 {
	all := len(points)
	return 100 * float64(all-len(slices.DeleteFunc(points, pass))) / float64(all)
}

// docs/validation.md reports what this logs.
func TestRawExtractsGiveTrueBlocks(t *testing.T) {
	for _, town := range []string{"helsinki", "munich", "porto", "newport"} {
		t.Run(town, func(t *testing.T) {
			name := town + "/" + town + ".osm.pbf"
			path, place := testenv.DataPath(t, name), mustSite(t, layers{"network": testenv.Data(t, name)}, nil).Place
			var all, free, faces []plane.Polygon
			for _, block := range place.Site.Blocks {
				all = append(all, block.Polygon)
				if block.Protected == nil {
					free = append(free, block.Polygon)
				}
			}
			roads, _ := byGDAL(t, place, path, "lines",
				`highway IN ('motorway','motorway_link','trunk','trunk_link','primary','primary_link','secondary',`+
					`'secondary_link','tertiary','tertiary_link','unclassified','residential','living_street') `+
					`AND (other_tags IS NULL OR other_tags NOT LIKE '%"tunnel"%')`)
			_, buildings := byGDAL(t, place, path, "multipolygons", "building IS NOT NULL AND building <> 'no'")
			_, green := byGDAL(t, place, path, "multipolygons",
				"leisure IN ('park','pitch') OR landuse IN ('allotments','cemetery','forest','recreation_ground') OR natural = 'wood'")
			enclosures, err := overlay.Enclose(t.Context(), roads)
			if err != nil {
				t.Fatal(err)
			}
			for i := range enclosures.Len() {
				faces = append(faces, enclosures.Polygon(i))
			}

			var enclosed, onRoads, onGreen []plane.Point
			isEnclosed, isFree, footprintM2 := holder(faces), holder(free), 0.0
			for _, building := range buildings {
				if p := blocks.InteriorPoint(building); isEnclosed(p) {
					enclosed = append(enclosed, p)
				}
			}
			for _, road := range roads {
				for along := 2.5; along < road.Length(); along += 10 {
					onRoads = append(onRoads, road.PointAt(along))
				}
			}
			for _, piece := range slices.DeleteFunc(green, func(p plane.Polygon) bool { return p.Area() < 5000 }) {
				for box, x := piece.Bounds(), piece.Bounds().Min.X; x < box.Max.X; x += 15 {
					for y := box.Min.Y; y < box.Max.Y; y += 15 {
						if p := (plane.Point{X: x, Y: y}); piece.Contains(p) {
							onGreen = append(onGreen, p)
						}
					}
				}
			}
			for _, b := range place.Site.Buildings {
				footprintM2 += b.FootprintM2
			}
			inBlocks, greenBuilt, roadsBuilt := shareOf(enclosed, holder(all)), shareOf(onGreen, isFree), shareOf(onRoads, isFree)
			footprint := 100 * footprintM2 / overlay.Area(buildings)
			t.Logf("%d blocks; %.1f%% of enclosed buildings in one; "+
				"%.2f%% of green land and %.2f%% of roads open to building; footprint %.1f%% of GDAL's",
				len(all), inBlocks, greenBuilt, roadsBuilt, footprint)
			if !(inBlocks >= 97 && greenBuilt < 2 && roadsBuilt < 0.5 && math.Abs(footprint-100) < 5) {
				t.Fail()
			}
		})
	}
}

func TestHiddenHeightsAreEstimated(t *testing.T) {
	const name = "manhattan/manhattan.osm.pbf"
	out, err := exec.CommandContext(t.Context(), testenv.Program(t, "ogr2ogr"), "-f", "GeoJSON",
		"/vsistdout/", testenv.DataPath(t, name), "multipolygons",
		"-select", "building,other_tags", "-where", "building IS NOT NULL").Output()
	if err != nil {
		t.Fatal(err)
	}
	var layer struct {
		Type     string `json:"type"`
		Features []struct {
			Type       string            `json:"type"`
			Properties map[string]string `json:"properties"`
			Geometry   any               `json:"geometry"`
		} `json:"features"`
	}
	decode(t, out, &layer)
	blocksOf := func() []site.Block {
		buildings, err := json.Marshal(layer)
		if err != nil {
			t.Fatal(err)
		}
		return mustSite(t, layers{"network": testenv.Data(t, name), "buildings": buildings}, nil).Place.Site.Blocks
	}
	known := blocksOf()
	random, sizes := rand.New(rand.NewPCG(1, 2)), regexp.MustCompile(`"(height|building:levels)"=>"[^"]*",?`)
	for _, f := range layer.Features {
		if random.Float64() < 0.8 {
			f.Properties["other_tags"] = sizes.ReplaceAllString(f.Properties["other_tags"], "")
		}
	}
	var misses []float64
	for i, block := range blocksOf() {
		if want := known[i].Built.FloorAreaM2(); want > 0 && known[i].Built.EstimatedM2 < want/10 {
			misses = append(misses, math.Abs(block.Built.FloorAreaM2()/want-1))
		}
	}
	slices.Sort(misses)
	t.Logf("the median of %d blocks is %.1f%% off", len(misses), 100*misses[len(misses)/2])
	if len(misses) < 300 || misses[len(misses)/2] > 0.2 {
		t.Fail()
	}
}

func BenchmarkNewport(b *testing.B) {
	upload := ingest.Upload{Layers: layers{"network": testenv.Data(b, "newport/newport.osm.pbf")}}
	for b.Loop() {
		if _, err := ingest.Site(b.Context(), pool, upload); err != nil {
			b.Fatal(err)
		}
	}
}
