package use_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/fxamacker/cbor/v2"
	"github.com/go-json-experiment/json"

	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

func table(t *testing.T, text string) use.Table {
	t.Helper()
	uses, err := use.ParseTable([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return uses
}

const homes = `{"name": "homes", "role": "housing"}`

func TestUsesThatStateNoShareDivideTheRestByRole(t *testing.T) {
	for _, park := range []string{"0.2", "20"} {
		uses := table(t, `[{"name": "low", "role": "housing"}, {"name": "high", "role": "housing"}, {"name": "works", "role": "industry"},
			{"name": "park", "role": "green", "land_share": `+park+`}]`)
		// The paper gives housing 0.333 of the land and 0.35 of the floor, and industry 0.19 and 0.05.
		land, floor := []float64{0.4 * 333 / 523, 0.4 * 333 / 523, 0.8 * 190 / 523, 0.2}, []float64{7.0 / 16, 7.0 / 16, 1.0 / 8, 0}
		for u, e := range uses {
			if math.Abs(e.LandShare-land[u]) > 1e-12 || math.Abs(e.FloorShare-floor[u]) > 1e-12 || e.Remote != (e.Name == "works") {
				t.Errorf("%+v", e)
			}
		}
		if uses[0].Colour == uses[1].Colour || uses[0].Label != "Low" {
			t.Errorf("%+v", uses[:2])
		}
	}
}

func TestATableReadsBackAsItself(t *testing.T) {
	for _, uses := range []use.Table{
		use.Paper(), table(t, `[`+homes+`, {"name": "a", "role": "shops", "max_storeys": 2}, {"name": "b", "role": "civic"}]`),
	} {
		text, err := json.Marshal(uses)
		if again := table(t, string(text)); err != nil || !reflect.DeepEqual(again, uses) {
			t.Errorf("%s gave %+v, %v", text, again, err)
		}
	}
}

func TestARoleFindsItsUse(t *testing.T) {
	uses := table(t, `[{"name": "cafes", "role": "shops", "osm_tags": ["amenity=cafe"]}, `+homes+`,
		{"name": "retail", "role": "shops"}, {"name": "works", "role": "industry", "max_storeys": 3}]`)
	for role, want := range map[use.Role]string{
		use.RoleShops: "retail", use.RoleOffices: "retail", use.RoleSchool: "retail", use.RoleTransport: "works", use.RoleGreen: "homes",
	} {
		if got := uses[uses.For(role)].Name; got != want {
			t.Errorf("%s is served by %s, want %s", role, got, want)
		}
	}
	if got := uses[3].Form(); got != (use.Form{Coverage: 0.5, StoreyHeightM: 7, MaxStoreys: 3}) {
		t.Errorf("%+v", got)
	}
}

func TestBadTables(t *testing.T) {
	for entry, pointer := range map[string]string{
		homes:                                    "/1/name",
		`{"name": "area", "role": "shops"}`:      "/1/name",
		`{"name": "Big shops", "role": "shops"}`: "/1/name",
		`{"role": "shops"}`:                      "/1/name",
		`{"name": "a"}`:                          "/1/role",
		`{"name": "a", "role": "retail"}`:        "/1/role",
		`{"name": "a", "role": "shops", "color": "#ffffff"}`:                                                             "/1/color",
		`{"name": "a", "role": "shops", "colour": "red"}`:                                                                "/1/colour",
		`{"name": "a", "role": "shops", "label": "a\nb"}`:                                                                "/1/label",
		`{"name": "a", "role": "shops", "coverage": 40}`:                                                                 "/1/coverage",
		`{"name": "a", "role": "shops", "land_share": 101}`:                                                              "/1/land_share",
		`{"name": "a", "role": "shops", "osm_tags": ["shop"]}`:                                                           "/1/osm_tags/0",
		`{"name": "a", "role": "shops", "osm_tags": ["cuisine=thai"]}`:                                                   "/1/osm_tags/0",
		`{"name": "a", "role": "shops", "osm_tags": ["shop=*"]}, {"name": "b", "role": "shops", "osm_tags": ["shop=*"]}`: "/2/osm_tags/0",
		`{"name": "a", "role": "shops", "land_share": 0.7}, {"name": "b", "role": "shops", "land_share": 0.6}`:           "/2/land_share",
		strings.Repeat(homes+",", 15) + homes:                                                                            "",
	} {
		wantFault(t, "["+homes+","+entry+"]", pointer)
	}
	wantFault(t, "["+homes+"]", "")
	wantFault(t, `[{"name": "a", "role": "shops"}, {"name": "b", "role": "green"}]`, "")
	wantFault(t, `[{"name": "a", "role": "shops"}, {"name": "b", "role": "housing", "remote": true}]`, "/1/remote")
}

func wantFault(t *testing.T, text, pointer string) {
	t.Helper()
	_, err := use.ParseTable([]byte(text))
	if f, ok := fault.As(err); !ok || f.Kind != fault.Unusable || len(f.Fields) != 1 || f.Fields[0].Pointer != pointer {
		t.Errorf("%s gave %v, want a fault at %q", text, err, pointer)
	}
}

func TestValuesAreStoredAsAPlainArray(t *testing.T) {
	for _, list := range [][]float64{{}, {0, 1.5}, {1, 2, 3, 4, 5, 6, 7, 8}, slices.Repeat([]float64{0.1}, use.Max)} {
		var values, again use.Values
		var plain []float64
		copy(values[:], list)
		data, err := cbor.Marshal(values)
		if err != nil || cbor.Unmarshal(data, &plain) != nil || cbor.Unmarshal(data, &again) != nil ||
			!slices.Equal(plain, list) || again != values {
			t.Errorf("%v is stored as %x, %v", list, data, err)
		}
	}
}
