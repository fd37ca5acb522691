package today_test

import (
	"slices"
	"testing"

	"frontage/internal/engine/site"
	"frontage/internal/testkit/plantest"
)

func kindsOf(town *plantest.Town) (kinds []string) {
	for _, place := range town.Site.Places {
		kinds = append(kinds, place.Kind)
	}
	return kinds
}

func TestAnExtractsPlacesHaveKinds(t *testing.T) {
	for tags, want := range map[string][]string{
		"shop=books": {site.Shop}, "amenity=pub": {site.Food}, "amenity=school": {site.School}, "amenity=pharmacy": {site.Health},
		"leisure=park": {site.Park}, "leisure=pitch": {site.Park}, "highway=bus_stop": {site.Stop}, "railway=station": {site.Station},
		"shop=vacant": nil, "amenity=bench": nil, "leisure=pitch access=private": nil,
	} {
		d := twoBlocks()
		d.Point(tags, 50, 50)
		if got := kindsOf(d.Load(t)); !slices.Equal(got, want) {
			t.Errorf("%s gives %q, want %q", tags, got, want)
		}
	}
}

func TestAPlaceThatIsSentHasAKind(t *testing.T) {
	for _, c := range []struct{ fields, kindField, want string }{
		{`"kind": "health"`, "", site.Health},
		{`"category": "Shops"`, "", site.Shop},
		{`"fclass": "bus_stop"`, "", site.Stop},
		{`"amenity": "cafe"`, "", site.Food},
		{`"kind": "shop", "art": "station"`, "art", site.Station},
	} {
		d := twoBlocks()
		if c.kindField != "" {
			d.Options = map[string]string{"places_kind_field": c.kindField}
		}
		d.SendPoint("places", c.fields, 50, 50)
		d.Send("places", c.fields, plantest.Box{110, 10, 190, 90})
		town := d.Load(t)
		if got := kindsOf(town); !slices.Equal(got, []string{c.want, c.want}) {
			t.Fatalf("%+v gives %q", c, got)
		}
		plantest.Near(t, "the point's distance from where it was drawn", town.Site.Places[0].At.Distance(town.At(50, 50)), 0, 0.01)
		about(t, "the polygon's outline", town.Site.Places[1].Outline.Length(), 320)
	}
}

func TestAPlaceOfAnUnknownKindIsReported(t *testing.T) {
	d := twoBlocks()
	d.SendPoint("places", `"kind": "shop"`, 50, 50)
	d.SendPoint("places", `"kind": "lighthouse"`, 60, 50)
	plantest.Mentions(t, d.Load(t).Warnings, `lost 1 feature of unknown kinds: "lighthouse"`)
}
