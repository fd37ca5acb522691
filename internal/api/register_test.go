package api_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"frontage/internal/client"
	"frontage/internal/service"
	"frontage/internal/testkit/apitest"
	"frontage/internal/testkit/testenv"
)

// gridRegister has an outline, a point, a commitment far off the map, one with a mistyped coordinate, a point with
// no area, two rows with no position, and a proposed point.
// Its commitments state 30 + 12 + 7 + 5 + 3 = 57 homes.
const gridRegister = `Site ref,Site name,Status,Net dwellings,Hectares,Easting,Northing,WKT
H1,=1+1,Full permission,30,,,,"POLYGON ((110 110,190 110,190 190,110 190,110 110))"
H2,<script>alert(1)</script>,Allocated,12,0.2,50,150,
H3,Far,Outline permission,7,0.1,90000,50,
H4,Mistyped,Under construction,5,0.1,5O,50,
H5,No area,Permitted,3,,150,50,
H6,Nowhere,Rejected,40,,,,
H7,Unplaced,Proposed,20,0.3,,,
H8,Offered,Proposed,20,0.3,50,50,
`

func byRef(features []apitest.Feature) map[string]apitest.Feature {
	rows := map[string]apitest.Feature{}
	for _, f := range features {
		if ref, ok := f.Properties["ref"].(string); ok && f.Properties["source"] != "suggested" {
			rows[ref] = f
		}
	}
	return rows
}

func TestEveryAnswerSurvivesRowsThatAreOnNoMap(t *testing.T) {
	apitest.EachStore(t, func(t *testing.T, config service.Config) {
		s := apitest.Start(t, config)
		bare := s.Create(postGrid())
		refuse(t, s, http.StatusNotFound, client.Get(bare.Links["self"]+"/register"), "has no register")
		first := s.Create(client.Upload(bare.Links["variants"], map[string][]byte{"register": []byte("ref,homes,x,y\nOld,1,50,50")}))
		site := s.Create(client.Upload(first.Links["variants"], map[string][]byte{"register": []byte(gridRegister)}))
		if warnings := strings.Join(site.Warnings, "\n"); site.Register.RowCount != 8 || strings.Count(warnings, "columns were read") != 1 {
			t.Fatalf("%+v: %s", site.Register, warnings)
		}
		run, more := s.Finish(site.Links["runs"], `{"growth": {"dwellings": 1}}`), s.Finish(site.Links["runs"], `{"growth": {"dwellings": 500}}`)
		rows := byRef(s.Features(more.Links["opportunities"]))
		for ref, want := range map[string]float64{"H1": 30, "H2": 12, "H3": 7, "H4": 5, "H5": 3, "H6": 0, "H7": 0, "H8": 20} {
			if row := rows[ref]; row.Number("dwellings") != want || (row.Properties["lot_id"] != nil) != (ref == "H1") {
				t.Errorf("%s: %v", ref, row.Properties)
			}
		}
		if run.Summary.Growth.Dwellings != 57 || more.Summary.Growth.Dwellings != 77 {
			t.Errorf("%+v, and %+v", run.Summary.Growth, more.Summary.Growth)
		}
		if row := rows["H4"]; fmt.Sprint(row.Geometry["coordinates"]) != "[]" || !strings.Contains(row.Properties["reason"].(string), `"5O"`) {
			t.Errorf("the mistyped row is %v", row)
		}
		for _, below := range []string{"indicators", "buildings.glb", "diff/" + run.ID, "lots", "buildings"} {
			s.Body(more.Links["self"] + "/" + below)
		}
		for block := range site.BlockCount {
			s.Body(fmt.Sprintf("%s/blocks/%d/explanation", more.Links["self"], block+1))
		}
		if bytes.Contains(s.Body(more.Links["report"]), []byte("<script>alert")) {
			t.Error("a name is markup in the report")
		}
		study := s.Finish(site.Links["studies"], `{"samples": 6, "base": {"growth": {"dwellings": 70}}}`)
		if got := len(s.Features(study.Links["self"] + "/opportunities")); got < 8 {
			t.Errorf("the study has %d opportunities", got)
		}
		s.Body(study.Links["self"] + "/opportunities?format=csv")
		checkListedLayer(t, s, site.ID, site.Links, "register")
		checkListedLayer(t, s, more.ID, more.Links, "opportunities")
		if config.DatabaseURL != "" {
			checkRegisterViews(t, config.DatabaseURL, site.ID, more.ID)
		}
	})
}

// checkListedLayer reads a layer of gridRegister's rows in every form.
func checkListedLayer(t *testing.T, s *apitest.Server, owner string, links map[string]string, name string) {
	text := string(s.Body(links[name] + "?format=csv"))
	if strings.Count(text, `"MULTIPOLYGON EMPTY"`) != 3 || !strings.Contains(text, ",'=1+1,") {
		t.Error(text)
	}
	collection := "/v1/ogc/collections/" + owner + "_" + name
	items := collection + "/items?limit=100"
	if all, placed := byRef(s.Features(items)), byRef(s.Features(items+"&bbox=-1,-1,0.5,1")); len(all) != 8 || len(placed) != 4 {
		t.Errorf("%s has %d rows, and %d by the streets", name, len(all), len(placed))
	}
	if tile := string(s.Body(collection + "/tiles/14/8192/8191")); !strings.Contains(tile, "=1+1") || strings.Contains(tile, "Mistyped") {
		t.Errorf("the tile is %q", tile)
	}
	path := filepath.Join(t.TempDir(), "export.gpkg")
	check(t, os.WriteFile(path, s.Body(links["geopackage"]+"?crs=source"), 0o600))
	query := fmt.Sprintf(`SELECT group_concat(ref, ' ') || ', ' ||
		(SELECT count(*) = (SELECT count(*) - 3 FROM %s) FROM rtree_%[1]s_geom) AS found
		FROM %[1]s WHERE ST_IsEmpty(geom)`, name)
	shows := map[string][]string{"H4 H6 H7, 1": {"-sql", query}, "MULTIPOLYGON EMPTY": {name}, "name (String) = =1+1": {name}}
	for want, args := range shows {
		info, err := exec.Command(testenv.Program(t, "ogrinfo"), append([]string{path}, args...)...).CombinedOutput()
		if err != nil || !strings.Contains(string(info), want) || strings.Contains(string(info), "ERROR") {
			t.Errorf("GDAL does not show %s: %v: %.2000s", want, err, info)
		}
	}
}

func checkRegisterViews(t *testing.T, databaseURL, site, run string) {
	db, err := pgx.Connect(t.Context(), databaseURL)
	check(t, err)
	defer db.Close(t.Context())
	for _, c := range []struct{ query, id, want string }{
		{`SELECT string_agg(ref, ' ' ORDER BY id) FROM frontage_register WHERE site_id = $1 AND ST_IsEmpty(geom)`, site, "H4 H6 H7"},
		{`SELECT string_agg(ref, ' ' ORDER BY id) FROM frontage_opportunities WHERE run_id = $1 AND ST_IsEmpty(geom)`, run, "H4 H6 H7"},
		{`SELECT concat_ws(', ', name, source, status, round(dwellings), round(dph), is_point)
			FROM frontage_opportunities WHERE run_id = $1 AND ref = 'H2'`, run, "<script>alert(1)</script>, register, allocated, 12, 60, t"},
	} {
		var got string
		if err := db.QueryRow(t.Context(), c.query, c.id).Scan(&got); err != nil || got != c.want {
			t.Errorf("%s gives %q: %v", c.query, got, err)
		}
	}
}

// leicesterGrid is streets 500 m apart over the city, in the British National Grid.
func leicesterGrid() []byte {
	lines := "x1,y1,x2,y2\n"
	for step := 0; step <= 10_000; step += 500 {
		lines += fmt.Sprintf("%d,299500,%[1]d,309500\n454000,%d,464000,%[2]d\n", 454_000+step, 299_500+step)
	}
	return []byte(lines)
}

func TestLeicestersRegisterIsAccountedFor(t *testing.T) {
	file := testenv.Data(t, "formats/leicester-brownfield-register.csv")
	reader := csv.NewReader(bytes.NewReader(file))
	reader.LazyQuotes = true
	records, err := reader.ReadAll()
	check(t, err)
	cell := func(record []string, name string) string { return record[slices.Index(records[0], name)] }

	s := start(t)
	site := s.Create(client.Upload("/v1/sites", map[string][]byte{"network": leicesterGrid(), "register": file},
		"network_crs=EPSG:27700", "max_block_m2=300000"))
	run := s.Finish(site.Links["runs"], `{"growth": {"dwellings": 100000}}`)
	rows := byRef(s.Features(run.Links["opportunities"]))
	homes := map[string]float64{}
	for _, record := range records[1:] {
		stated, err := strconv.ParseFloat(cell(record, "MinNetDwellings"), 64)
		check(t, err)
		hectares, err := strconv.ParseFloat(cell(record, "Hectares"), 64)
		check(t, err)
		status := map[string]string{"permissioned": "permitted", "not permissioned": "proposed"}[cell(record, "PlanningStatus")]
		homes[status] += stated
		row, ok := rows[cell(record, "SiteReference")]
		if !ok || row.Properties["status"] != status || math.Abs(row.Number("dwellings")-stated) > 1e-6 ||
			math.Abs(row.Number("area_m2")-hectares*1e4) > 1e-6 || row.Properties["is_point"] != true {
			t.Errorf("%s has %v homes on %v ha, but gives %v", cell(record, "SiteReference"), stated, hectares, row.Properties)
		}
	}
	got := run.Summary.Growth.DwellingsBySource
	t.Log(len(rows), homes, site.Warnings)
	if len(rows) != 66 || math.Abs(got["committed"]-homes["permitted"]) > 1e-6 || math.Abs(got["proposed"]-homes["proposed"]) > 1e-6 {
		t.Errorf("%d rows give %v, and the file has %v", len(rows), got, homes)
	}
}

func TestAPointWithNoAreaCountsOnlyWhatItStates(t *testing.T) {
	s := start(t)
	const register = "ref,status,homes,x,y\nA,allocated,,50,50\nB,proposed,,150,50\nC,proposed,9,50,150\nD,allocated,,,\nE,allocated,4,,\n"
	site := s.Create(client.Upload("/v1/sites", map[string][]byte{"network": []byte(grid), "register": []byte(register)}, "crs=local"))
	rows := byRef(s.Features(s.Finish(site.Links["runs"], `{"growth": {"dwellings": 100}}`).Links["opportunities"]))
	for ref, want := range map[string]float64{"A": 0, "B": 0, "C": 9, "D": 0, "E": 4} {
		if rows[ref].Number("dwellings") != want {
			t.Errorf("%s: %v", ref, rows[ref].Properties)
		}
	}
}

func TestARowAcrossTheGlobeIsExportedInTheSitesOwnSystem(t *testing.T) {
	s := start(t)
	const register = "ref,status,homes,ha,lon,lat\nA,allocated,10,1,-1.13,52.63\nB,allocated,10,1,-71.3,32.6\nC,allocated,10,1,178,-52\n"
	plain := s.Create(client.Upload("/v1/sites", map[string][]byte{"network": leicesterGrid()}, "crs=EPSG:27700", "max_block_m2=300000"))
	site := s.Create(client.Upload("/v1/sites", map[string][]byte{"network": leicesterGrid(), "register": []byte(register)},
		"crs=EPSG:27700", "max_block_m2=300000"))
	if !bytes.Equal(s.Body(plain.Links["segments"]), s.Body(site.Links["segments"])) {
		t.Error("the register moved the streets")
	}
	run := s.Finish(site.Links["runs"], `{"growth": {"dwellings": 1}}`)
	path := filepath.Join(t.TempDir(), "run.gpkg")
	check(t, os.WriteFile(path, s.Body(run.Links["geopackage"]+"?crs=source"), 0o600))
	info, err := exec.Command(testenv.Program(t, "ogrinfo"), path, "register").CombinedOutput()
	shapes := regexp.MustCompile(`MULTIPOLYGON (EMPTY|\(\(\(-?\d)`).FindAllString(string(info), -1)
	if err != nil || run.Summary.Growth.Dwellings != 30 || len(shapes) != 3 || shapes[2] != "MULTIPOLYGON EMPTY" {
		t.Errorf("%+v, %v: %q", run.Summary.Growth, err, shapes)
	}
}
