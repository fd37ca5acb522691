package rules

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
	"frontage/internal/support/table"
	st "frontage/internal/testkit/shapetest"
)

// squares is a site of blocks in rows of 250, 10 m apart, with ten attributes that cycle through 0, 1 and 2.
func squares(count int) town.Town {
	s := &site.Site{}
	for field := range 10 {
		s.BlockAttributes.Fields = append(s.BlockAttributes.Fields, table.Field{Name: fmt.Sprint("f", field), Type: table.Integer})
	}
	for i := range count {
		x, y := float64(i%250*10), float64(i/250*10)+float64(i%7)/7
		s.Blocks = append(s.Blocks, site.Block{Polygon: plane.Polygon{st.Rect(x, y, x+8, y+8)}, Source: int32(i)})
		var row []table.Cell
		for field := range int32(10) {
			row = append(row, table.Cell{Field: field, Value: int64(i % 3)})
		}
		s.BlockAttributes.Rows = append(s.BlockAttributes.Rows, row)
	}
	return town.Town{Site: s, Local: true}
}

func TestWithinAgreesWithTestingEachBlock(t *testing.T) {
	g, random := squares(3000), rand.New(rand.NewPCG(1, 2))
	for range 10 {
		rings := []plane.Line{st.Scribble(random, 12, 40, 3.37), st.Star(random, plane.Point{X: 300, Y: 60}, 30, 20, 200)}
		written := joined(len(rings), func(r int) string {
			return "[[" + joined(len(rings[r]), func(i int) string { return fmt.Sprintf("[%v,%v]", rings[r][i].X, rings[r][i].Y) }) + "]]"
		})
		rule := `{"where": {"f0": [0, 2]}, "within": {"type": "MultiPolygon", "coordinates": [` + written + `]}, "use": "green"}`
		var want []int32
		for i := range g.Site.Blocks {
			at := blocks.InteriorPoint(g.Site.Blocks[i].Polygon)
			if i%3 != 1 && (rings[0].Winding(at)%2 != 0 || rings[1].Winding(at)%2 != 0) {
				want = append(want, int32(i))
			}
		}
		if got := (&picker{town: g}).blocks("/blocks/0", &parse(t, `{"blocks": [`+rule+`]}`).Blocks[0]); len(want) < 20 ||
			!slices.Equal(got, want) {
			t.Fatalf("picked %v, want %v", got, want)
		}
	}
}

func joined(count int, item func(i int) string) string {
	items := make([]string, count)
	for i := range items {
		items[i] = item(i)
	}
	return strings.Join(items, ",")
}

func BenchmarkRulesAtTheirLimits(b *testing.B) {
	g := squares(50_000)
	zigzag := func(vertices int) string {
		return `"within": {"type": "Polygon", "coordinates": [[` +
			joined(vertices-1, func(i int) string { return fmt.Sprintf("[%d,%d]", i*7919%2500, i%2*2000) }) + "]]}"
	}
	spikes := `"within": {"type": "MultiPolygon", "coordinates": [` +
		joined(12_500, func(i int) string { return fmt.Sprintf("[[[%d,0],[%d,0],[%d,2000]]]", i/5, i/5+9, i*7919%2500) }) + "]}"
	where := `"where": {` + joined(10, func(i int) string { return fmt.Sprintf(`"f%d": [2, 0, 1]`, i) }) + "}"
	for name, selectors := range map[string][]string{
		"where": slices.Repeat([]string{where}, 500), "zigzags": slices.Repeat([]string{zigzag(100)}, 500),
		"one zigzag": {zigzag(50_000)}, "spikes": {spikes},
	} {
		p := parse(b, `{"blocks": [`+joined(len(selectors), func(i int) string { return fmt.Sprintf(`{%s, "far": %d}`, selectors[i], i%5) })+"]}")
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Of(g, p); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func parse(tb testing.TB, text string) *policy.Policy {
	tb.Helper()
	return new(fault.Must(policy.Parse(use.Paper(), []byte(text))))
}
