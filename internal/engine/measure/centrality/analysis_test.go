package centrality_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/support/fault"
)

func TestAnalysisEchoes(t *testing.T) {
	const defaults = `{"radii_m":[400,800,1600],"costs":["metric","angular"],"integration_form":"hillier","sample_origins":0,"seed":0}`
	for request, want := range map[string]string{
		``: defaults, `{}`: defaults,
		`{"name":"a","radii_m":[800,-0,800,0],"costs":["angular","angular"],"integration_form":"nain",` +
			`"sample_origins":9,"seed":3}`: `{"name":"a","radii_m":[800,0],"costs":["angular"],` +
			`"integration_form":"nain","sample_origins":9,"seed":3}`,
	} {
		a, err := centrality.ParseAnalysis([]byte(request))
		if err != nil {
			t.Fatal(err)
		}
		echo, err := json.Marshal(a)
		if err != nil || string(echo) != want {
			t.Errorf("%s: the echo is %s (%v), want %s", request, echo, err, want)
		}
		if again, err := centrality.ParseAnalysis(echo); err != nil || !reflect.DeepEqual(a, again) {
			t.Errorf("%s: the echo reads as %+v (%v)", request, again, err)
		}
	}
}

func TestBadAnalysesNameTheField(t *testing.T) {
	for request, pointer := range map[string]string{
		`{"radii_m":[]}`:        "/radii_m",
		`{"radii_m":[400,-1]}`:  "/radii_m/1",
		`{"radii_m":[0.4]}`:     "/radii_m/0",
		`{"radii_m":[1e300]}`:   "/radii_m/0",
		`{"radii":[400]}`:       "/radii",
		`{"costs":[]}`:          "/costs",
		`{"costs":["angle"]}`:   "/costs/0",
		`{"sample_origins":-1}`: "/sample_origins",

		`{"integration_form":"nach"}`:                     "/integration_form",
		`{"name":"` + strings.Repeat("n", 201) + `"}`:     "/name",
		`{"radii_m":[` + strings.Repeat("1,", 16) + `1]}`: "/radii_m",
	} {
		_, err := centrality.ParseAnalysis([]byte(request))
		if f, ok := fault.As(err); !ok || f.Kind != fault.Unusable || len(f.Fields) != 1 || f.Fields[0].Pointer != pointer {
			t.Errorf("%s: got %v, want a fault at %s", request, err, pointer)
		}
	}
}

func TestAnalysisSamplesOnlyGreatRadii(t *testing.T) {
	a := centrality.Analysis{RadiiM: []float64{3000, 3001, 0}, Costs: bothCosts[:1], SampleOrigins: 50, Seed: 2}
	want := needsOf(centrality.Everywhere, a.Costs, a.RadiiM...)
	for i := 1; i < 3; i++ {
		want[i].Key.Origins, want[i].Key.Seed = 50, 2
	}
	if got := a.Needs(); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFormulas(t *testing.T) {
	m := &centrality.Measures{NodeCount: []int32{32, 1, 0}, TotalDepth: []float64{7, 0, 0}, Choice: []float64{999, 0, 0}}
	for form, want := range map[centrality.Form]float64{centrality.Hillier: 128, centrality.NAIN: 8, centrality.Closeness: 1.0 / 7} {
		if got := m.Integration(0, form); !near(got, want) || m.Integration(1, form) != 0 || m.Integration(2, form) != 0 {
			t.Errorf("%s is %v, want %v, and 0 where nothing is reached", form, got, want)
		}
	}
	if math.Abs(m.NACH(0)-3) > 1e-12 || m.NACH(1) != 0 {
		t.Errorf("NACH is %v and %v, want 3 and 0", m.NACH(0), m.NACH(1))
	}
}
