package layer

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/table"
	st "frontage/internal/testkit/shapetest"
)

func TestDegreesMatchTheStandardLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 10_000 {
		degrees := float64(random.Int64N(36e9)-18e9)/1e8 + 1e-9
		if got, want := string(AppendDegrees(nil, degrees)), strconv.FormatFloat(degrees, 'f', 8, 64); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
	for degrees, want := range map[float64]string{-0.5: "-0.50000000", -1e-12: "0.00000000", 0.999999999: "1.00000000"} {
		if got := string(AppendDegrees(nil, degrees)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestARealNeverLooksLikeAnInteger(t *testing.T) {
	for value, want := range map[float64]string{0: "0.0", 2: "2.0", -3: "-3.0", 0.1: "0.1", 1e-9: "1e-09", 1e20: "1e+20"} {
		if got := string(AppendJSON(nil, value)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestClashingAttributesArePrefixed(t *testing.T) {
	var input []table.Field
	for _, name := range []string{"ID", "use", "src_use", "name", "Name"} {
		input = append(input, table.Field{Name: name})
	}
	var got []string
	for _, field := range appendInputFields([]Field{{Name: "id"}, {Name: "use"}}, input) {
		got = append(got, field.Name)
	}
	if want := []string{"id", "use", "src_ID", "src_src_use", "src_use", "name", "src_Name"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAnOutlineDissolvesSharedEdges(t *testing.T) {
	var blocks []site.Block
	for _, x := range []float64{0, 10, 30} {
		blocks = append(blocks, site.Block{Polygon: plane.Polygon{st.Rect(x, 0, x+10, 10)}})
	}
	outline, err := Outline(t.Context(), blocks, []int32{2, 0, 1})
	if err != nil || len(outline) != 2 || outline[0].Area() != 200 || outline[1].Area() != 100 {
		t.Errorf("got %v, %v", outline, err)
	}
}
