package layer

import (
	"strings"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/geo"
)

func TestACellNeverStartsAFormula(t *testing.T) {
	for value, want := range map[any]string{
		"=1+1": "'=1+1", "+44": "'+44", "-1+1": "'-1+1", "@a": "'@a", "\t=1": "\"'\t=1\"", " =1": "' =1", "＝1": "'＝1",
		"-1": "-1", "-2.5": "-2.5", -2.0: "-2.0", int64(-3): "-3", true: "true", nil: "",
		"a=b": "a=b", "": `""`, `6" pipe`: `"6"" pipe"`, "a;b": `"a;b"`, " a": `" a"`,
	} {
		if got := string(appendCell(nil, value)); got != want {
			t.Errorf("%q: got %s, want %s", value, got, want)
		}
	}
}

func TestCSV(t *testing.T) {
	ring := plane.Line{{}, {X: 111.319491}, {Y: -110.574276}, {}} // a thousandth of a degree each way
	features := source{geometry: MultiPolygon, place: &geo.Place{Site: &site.Site{}}, count: 1, shape: func(int) Shape {
		return Shape{{ring}, {ring}}
	}}.toLayer(
		text("wkt", func(int) string { return "x" }),
		column{`=a "b"`, IntegerList, func(int) any { return []int64{1, 2} }},
	)
	var got strings.Builder
	if err := features.WriteCSV(&got); err != nil {
		t.Fatal(err)
	}
	const part = "((0.00000000 0.00000000,0.00100000 0.00000000,0.00000000 -0.00100000,0.00000000 0.00000000))"
	if want := "\uFEFF" + `id,src_wkt,"'=a ""b""",WKT` + "\r\n" + `1,x,"[1,2]","MULTIPOLYGON (` +
		part + "," + part + ")\"\r\n"; got.String() != want {
		t.Errorf("got %q, want %q", &got, want)
	}
}
