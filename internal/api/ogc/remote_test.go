package ogc_test

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/mvt"
	"github.com/paulmach/orb/encoding/wkt"
	"github.com/paulmach/orb/maptile"

	"frontage/internal/client"
	"frontage/internal/testkit/apitest"
	"frontage/internal/testkit/testenv"
)

func TestGDALReadsDownloadsInPlace(t *testing.T) {
	s := apitest.Start(t, apitest.SQLite(t))
	run := "/v1/runs/" + s.Finish(newSite(s, "EPSG:32610").Links["runs"], `{}`).ID
	want := fmt.Sprintf("Feature Count: %d\n", len(s.Features(run+"/blocks")))
	for _, path := range []string{run + "/geopackage", run + "/blocks"} {
		// GDAL remarks that the address does not end in .gpkg.
		got := string(execute(t, "ogrinfo", "--config", "CPL_LOG", os.DevNull, "-ro", "-al", "/vsicurl/"+s.Client.URL+path))
		if !strings.Contains(got, want) {
			t.Errorf("%s: %.500s", path, got)
		}
		part := s.Expect(http.StatusPartialContent, client.Get(path).With("Range", "bytes=100-").With("Accept-Encoding", "gzip")).Body
		if string(part) != string(s.Body(path)[100:]) {
			t.Errorf("%s: a part differs from the whole", path)
		}
		s.Expect(http.StatusRequestedRangeNotSatisfiable, client.Get(path).With("Range", "bytes=999999999-"))
	}
}

func TestEveryPathTakesHEADAndSaysSo(t *testing.T) {
	s := apitest.Start(t, apitest.SQLite(t))
	for _, path := range []string{"/v1/ogc", "/v1/ogc/", "/v1/ogc/collections", "/healthz"} {
		s.Expect(http.StatusOK, client.Request{Method: http.MethodHead, Path: path})
		if got := s.Expect(http.StatusMethodNotAllowed, client.Post(path, "")).Header.Get("Allow"); got != "GET, HEAD" {
			t.Errorf("%s allows %s", path, got)
		}
	}
}

func TestGEOSFindsTheTilesOfARealCityValid(t *testing.T) {
	needModule(t, "osgeo")
	s := apitest.Start(t, apitest.SQLite(t))
	site := s.Create(client.Upload("/v1/sites", map[string][]byte{"network": testenv.Data(t, "helsinki/helsinki.osm.pbf")}))
	run := s.Finish(site.Links["runs"], `{}`).ID
	var shapes strings.Builder
	for _, id := range []string{run + "_lots", run + "_basins", site.ID + "_blocks", site.ID + "_buildings", site.ID + "_context"} {
		for _, zoom := range []maptile.Zoom{9, 11, 13, 15, 17} {
			from, to := maptile.At(orb.Point{24.935, 60.179}, zoom), maptile.At(orb.Point{24.955, 60.164}, zoom)
			for x := from.X; x <= to.X; x++ {
				for y := from.Y; y <= to.Y; y++ {
					layers, err := mvt.Unmarshal(s.Do(client.Get(fmt.Sprintf("/v1/ogc/collections/%s/tiles/%d/%d/%d", id, zoom, x, y))).Body)
					if err != nil {
						t.Fatal(err)
					}
					for _, layer := range layers {
						for _, feature := range layer.Features {
							fmt.Fprintln(&shapes, wkt.MarshalString(feature.Geometry))
						}
					}
				}
			}
		}
	}
	file := filepath.Join(t.TempDir(), "shapes.wkt")
	if err := os.WriteFile(file, []byte(shapes.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	execute(t, python, "-c", `import sys; from osgeo import ogr
shapes = [ogr.CreateGeometryFromWkt(line) for line in open(sys.argv[1])]
invalid = [shape.ExportToWkt() for shape in shapes if not shape.IsValid()]
assert len(shapes) > 3000 and not invalid, (len(shapes), len(invalid), min(invalid, key=len, default=""))`, file)
}
