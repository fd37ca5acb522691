package crs

import (
	"bytes"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os/exec"
	"slices"
	"testing"

	"github.com/go-json-experiment/json"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo/crs/epsg"
	"frontage/internal/testkit/testenv"
)

var everyCode = flag.Bool("every-code", false, "compare every supported code with PROJ, and list the exceptions instead of failing")

// wellKnown has each method, unit, axis direction and prime meridian, and the grids most in use.
var wellKnown = []int{
	2227, 2263, 26910, 32610, 32756, 25832, 27700, 2154, 3857, 3310, 3577, 5070, 28992, 2056, 21781, 23700, 5514, 5513, 2065,
	27572, 31370, 31467, 31256, 2048, 2193, 3006, 2039, 2100, 3067, 2136, 6201, 102643, 4807, 4277, 4230, 4267, 4283,
	3035, 3395, 3068, 3002, 3994, 2314, 28191,
}

type question struct {
	Code, WKT string
	Points    []plane.Point
}

type answer struct {
	OwnDatum, WGS84, ThroughOurWKT []plane.Point
	Dialects                       map[string]string
	Error                          string
}

func askPROJ(t *testing.T, questions []question) []answer {
	t.Helper()
	// GDAL's Python module is installed for the system's interpreter.
	command := exec.CommandContext(t.Context(), testenv.Program(t, "/usr/bin/python3"), "testdata/oracle.py")
	var in, problems bytes.Buffer
	for _, q := range questions {
		if err := json.MarshalWrite(&in, q); err != nil {
			t.Fatal(err)
		}
		in.WriteByte('\n')
	}
	command.Stdin, command.Stderr = &in, &problems
	out, err := command.Output()
	if err != nil {
		testenv.Unavailable(t, "GDAL's Python module does not run: %v\n%s", err, &problems)
	}
	var answers []answer
	for line := range bytes.Lines(out) {
		var a answer
		if err := json.Unmarshal(line, &a); err != nil {
			t.Fatal(err)
		}
		answers = append(answers, a)
	}
	if len(answers) != len(questions) {
		t.Fatalf("PROJ answered %d of %d questions", len(answers), len(questions))
	}
	return answers
}

func pointsInArea(s *System) (points []plane.Point) {
	random, area := rand.New(rand.NewPCG(1, uint64(s.code))), s.definition.Area
	lon := int(s.definition.Projection.Lon * 100)
	if area == epsg.World() && !s.Geographic() {
		area = epsg.Area{West: lon - 300, South: -60_00, East: lon + 300, North: 60_00} // the dataset gives none
	}
	width := float64(area.Size()) / float64(area.North-area.South)
	for range 3 {
		points = append(points, plane.Point{
			X: wrapLongitude((float64(area.West) + width*(0.1+0.8*random.Float64())) / 100),
			Y: (float64(area.South) + float64(area.North-area.South)*(0.1+0.8*random.Float64())) / 100,
		})
	}
	return points
}

func questionFor(s *System) question {
	q := question{Code: label(s.code), WKT: s.WKT()}
	for _, lonLat := range pointsInArea(s) {
		q.Points = append(q.Points, s.FromLonLat(lonLat))
	}
	return q
}

func metresApart(a, b plane.Point) float64 {
	return math.Hypot(wrapLongitude(a.X-b.X)*math.Cos(a.Y*degree), a.Y-b.Y) * degree * wgs84Radius
}

func worst(points []plane.Point, convert func(plane.Point) plane.Point, want []plane.Point) (metres float64) {
	for i, p := range points {
		metres = max(metres, metresApart(convert(p), want[i]))
	}
	return metres
}

// disagreements returns what is out of tolerance, by the name of the check.
func disagreements(s *System, q question, a answer) map[string]string {
	found := map[string]string{}
	if a.Error != "" {
		return map[string]string{"PROJ fails": a.Error}
	}
	check := func(name string, metres, tolerance float64) {
		if !within(metres, 0, tolerance) {
			found[name] = fmt.Sprintf("%.3f m", metres)
		}
	}
	check("projection", worst(q.Points, s.unproject, a.OwnDatum), 0.01)
	// Where PROJ finds no shift for an old datum it leaves the point as it is, which is no answer to compare with.
	var shifted, want []plane.Point
	for i, p := range q.Points {
		if s.ellipsoid.like(wgs84Ellipsoid, 1) || metresApart(a.OwnDatum[i], a.WGS84[i]) > 1e-3 || s.Unshifted(a.WGS84[i]) {
			shifted = append(shifted, p)
			want = append(want, a.WGS84[i])
		} else if *everyCode {
			found["shifted where PROJ does not"] = ""
		}
	}
	check("datum", worst(shifted, s.ToLonLat, want), 3)
	check("our WKT in GDAL", worst(q.Points, s.unproject, a.ThroughOurWKT), 0.01)
	a.Dialects["ours"] = q.WKT
	for dialect, text := range a.Dialects {
		parsed, err := Parse(text)
		if err != nil {
			found[dialect] = err.Error()
			continue
		}
		check(dialect+" projection", worst(q.Points, parsed.unproject, a.OwnDatum), 0.01)
		if found["datum"] == "" {
			check(dialect+" datum", worst(shifted, parsed.ToLonLat, want), 3)
		}
	}
	return found
}

func TestAgreesWithPROJ(t *testing.T) {
	codes := slices.Sorted(maps.Keys(epsg.Load().Systems))
	if !*everyCode {
		rand.New(rand.NewPCG(1, 2)).Shuffle(len(codes), func(i, j int) { codes[i], codes[j] = codes[j], codes[i] })
		codes = append(codes[:40], wellKnown...)
	}
	var questions []question
	for _, code := range codes {
		questions = append(questions, questionFor(mustParse(t, label(code))))
	}
	report, counts := t.Errorf, map[string]int{}
	if *everyCode {
		report = t.Logf
	}
	for i, a := range askPROJ(t, questions) {
		s := mustParse(t, questions[i].Code)
		for check, what := range disagreements(s, questions[i], a) {
			counts[check]++
			report("%s\t%s\t%s\tdeprecated=%t", check, what, s, s.definition.Deprecated)
		}
	}
	t.Logf("of %d systems, out of tolerance: %v", len(codes), counts)
}

func mustParse(t *testing.T, text string) *System {
	t.Helper()
	s, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return s
}
