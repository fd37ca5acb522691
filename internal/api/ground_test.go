package api_test

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/peterstace/simplefeatures/geom"

	"frontage/internal/client"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo/crs"
	"frontage/internal/testkit/apitest"
	"frontage/internal/testkit/testenv"
)

// groundCase is a trouble that people report with other tools, made again on a small grid.
type groundCase struct {
	Name   string            `json:"name"`
	Upload map[string]string `json:"upload"`
	Expect struct {
		Segments     *int         `json:"segments"`
		Parts        *int         `json:"parts"`
		DeadEnds     *int         `json:"dead_ends"`
		LeastLengthM float64      `json:"least_length_m"`
		BuiltBlocks  *int         `json:"built_blocks"`
		BuiltM2      float64      `json:"built_m2"`
		NoFloor      [][4]float64 `json:"no_floor"` // west, south, east, north, from (500000, 5500000) in EPSG:32632
		Warning      string       `json:"warning"`
		Number       string       `json:"number"`
		RefusedWith  string       `json:"read_or_refused_with"`
	} `json:"expect"`
}

func TestGroundCases(t *testing.T) {
	s := start(t)
	var cases []groundCase
	if err := json.Unmarshal(testenv.Case(t, "ground/cases.json"), &cases, json.RejectUnknownMembers(true)); err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			s, files, options := s.In(t), map[string][]byte{}, []string(nil)
			for name, value := range c.Upload {
				if name == "crs" {
					options = append(options, name+"="+value)
				} else {
					files[name] = testenv.Case(t, "ground/"+value)
				}
			}
			response := s.Do(client.Upload("/v1/sites", files, options...))
			if response.Status != http.StatusCreated {
				if c.Expect.RefusedWith == "" || !strings.Contains(string(response.Body), c.Expect.RefusedWith) {
					t.Fatalf("refused with %s", response.Body)
				}
				return
			}
			site := apitest.Decode[struct {
				Links    map[string]string `json:"links"`
				Warnings []string          `json:"warnings"`
			}](t, response.Body)
			if !strings.Contains(strings.Join(site.Warnings, " "), c.Expect.Warning) {
				t.Errorf("no warning has %q: %q", c.Expect.Warning, site.Warnings)
			}
			c.checkNetwork(t, s.Features(site.Links["segments"]))
			if c.Expect.BuiltBlocks != nil {
				run := s.Finish(site.Links["runs"], `{"land_shares": {"residential": 1}, "floor_shares": {"residential": 1}}`)
				c.checkPlan(t, s.Features(run.Links["lots"]))
			}
		})
	}
}

func (c *groundCase) checkNetwork(t *testing.T, segments []apitest.Feature) {
	neighbours, lengthM, numbers := map[float64][]float64{}, 0.0, 0
	for _, segment := range segments {
		from, to := segment.Number("from_node"), segment.Number("to_node")
		neighbours[from] = append(neighbours[from], to)
		neighbours[to] = append(neighbours[to], from)
		lengthM += segment.Number("length_m")
		if _, ok := segment.Properties[c.Expect.Number].(float64); ok {
			numbers++
		}
	}
	parts, deadEnds, seen := 0, 0, map[float64]bool{}
	var visit func(node float64)
	visit = func(node float64) {
		if !seen[node] {
			seen[node] = true
			for _, next := range neighbours[node] {
				visit(next)
			}
		}
	}
	for node, around := range neighbours {
		if len(around) == 1 {
			deadEnds++
		}
		if !seen[node] {
			parts++
			visit(node)
		}
	}
	wantCount(t, "segments", len(segments), c.Expect.Segments)
	wantCount(t, "parts", parts, c.Expect.Parts)
	wantCount(t, "dead ends", deadEnds, c.Expect.DeadEnds)
	if lengthM < c.Expect.LeastLengthM || c.Expect.Number != "" && numbers == 0 {
		t.Errorf("the network is %.0f m long, and %d segments have a number in %q", lengthM, numbers, c.Expect.Number)
	}
}

func wantCount(t *testing.T, what string, got int, want *int) {
	t.Helper()
	if want != nil && got != *want {
		t.Errorf("got %d %s, want %d", got, what, *want)
	}
}

func (c *groundCase) checkPlan(t *testing.T, lots []apitest.Feature) {
	utm, err := crs.Parse("EPSG:32632")
	if err != nil {
		t.Fatal(err)
	}
	lots = slices.DeleteFunc(lots, func(lot apitest.Feature) bool { return lot.Number("floor_area_m2") == 0 })
	builtM2 := 0.0
	for _, lot := range lots {
		builtM2 += lot.Number("area_m2")
		text, _ := json.Marshal(lot.Geometry)
		shape, err := geom.UnmarshalGeoJSON(text)
		if err != nil {
			t.Fatal(err)
		}
		shape = shape.TransformXY(func(p geom.XY) geom.XY {
			at := utm.FromLonLat(plane.Point(p))
			return geom.XY{X: at.X - 500_000, Y: at.Y - 5_500_000}
		})
		for _, box := range c.Expect.NoFloor {
			if geom.Intersects(shape, geom.NewEnvelope(geom.XY{X: box[0], Y: box[1]}, geom.XY{X: box[2], Y: box[3]}).AsGeometry()) {
				t.Errorf("lot %d is built on %v", lot.ID, box)
			}
		}
	}
	wantCount(t, "built blocks", len(lots), c.Expect.BuiltBlocks)
	near(t, "the built area", builtM2, c.Expect.BuiltM2, 0.03*c.Expect.BuiltM2)
}
