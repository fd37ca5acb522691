package ingest_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/ingest"
	"frontage/internal/support/fault"
)

// extract writes OpenStreetMap XML for the grid of 3 × 3 blocks, from positions in its metres.
type extract struct {
	text strings.Builder
	ids  int
}

func newExtract() *extract {
	x := &extract{}
	for a := 0.0; a <= 300; a += 100 {
		x.way("highway=residential", a, 0, a, 300)
		x.way("highway=residential", 0, a, 300, a)
	}
	return x
}

// element takes tags as "key=value|key=value".
func (x *extract) element(kind, attributes, children, tags string) int {
	x.ids++
	fmt.Fprintf(&x.text, `<%s id="%d"%s>%s`, kind, x.ids, attributes, children)
	for tag := range strings.SplitSeq(tags, "|") {
		if key, value, found := strings.Cut(tag, "="); found {
			fmt.Fprintf(&x.text, `<tag k="%s" v="%s"/>`, key, value)
		}
	}
	fmt.Fprintf(&x.text, "</%s>\n", kind)
	return x.ids
}

func (x *extract) node(tags string, east, north float64) int {
	p := lonLat(plane.Point{X: east, Y: north})
	return x.element("node", fmt.Sprintf(` lon="%.7f" lat="%.7f"`, p.X, p.Y), "", tags)
}

func (x *extract) path(tags string, closed bool, xy ...float64) int {
	var nodes []string
	for pair := range slices.Chunk(xy, 2) {
		nodes = append(nodes, fmt.Sprintf(`<nd ref="%d"/>`, x.node("", pair[0], pair[1])))
	}
	if closed {
		nodes = append(nodes, nodes[0])
	}
	return x.element("way", "", strings.Join(nodes, ""), tags)
}

func (x *extract) way(tags string, xy ...float64) { x.path(tags, false, xy...) }

func (x *extract) box(tags string, west, south, east, north float64) int {
	return x.path(tags, true, west, south, east, south, east, north, west, north)
}

func (x *extract) bytes() []byte { return []byte(`<osm version="0.6">` + x.text.String() + "</osm>") }

func (x *extract) site(t *testing.T) *ingest.Result {
	t.Helper()
	return mustSite(t, layers{"network": x.bytes()}, nil)
}

func (to pen) box(properties string, west, south, east, north float64) string {
	return feature("Polygon", "["+to.path(west, south, east, south, east, north, west, north, west, south)+"]", properties)
}

func (to pen) point(properties string, east, north float64) string {
	return feature("Point", strings.TrimSuffix(to.path(east, north)[1:], "]"), properties)
}

// roughly allows for OpenStreetMap's centimetres.
func roughly(got, want float64) bool { return math.Abs(got-want) <= 0.003*want }

func TestBuildingsAsTheyAreTagged(t *testing.T) {
	for tags, want := range map[string]struct {
		storeys, heightM float64
		use              use.Use
		estimated        bool
	}{
		"building=apartments|building:levels=5":           {5, 16.5, use.Residential, false},
		"building=apartments|building:levels=3;4":         {3.5, 11.55, use.Residential, false},
		"building=office|height=12 m":                     {4, 12, use.Office, false},
		"building=office|height=40'":                      {4, 12.192, use.Office, false},
		"building=office|height=16,5|building:levels=3":   {3, 16.5, use.Office, false},
		"building=warehouse|height=12":                    {1, 12, use.Industrial, false},
		"building=yes|shop=supermarket|building:levels=1": {1, 3.3, use.Business, false},
		"building=yes|amenity=school|building:levels=2":   {2, 6.6, use.Education, false},
		"building=roof|height=5|amenity=fuel":             {0, 5, use.Business, false},
		"building=house":                                  {2, 6.6, use.Residential, true},
		"building=house|building:levels=lots":             {2, 6.6, use.Residential, true},
		"building=house|building:levels=4000":             {2, 6.6, use.Residential, true},
		"building=yes|building:levels=2":                  {2, 6.6, use.Residential, true},
	} {
		x := newExtract()
		x.box(tags, 20, 20, 40, 30)
		s := x.site(t).Place.Site
		b := s.Buildings[0]
		if b.Storeys != want.storeys || !roughly(b.HeightM, want.heightM) || !roughly(b.FloorAreaM2, 200*want.storeys) ||
			b.Use != want.use || (b.StoreysEstimated || b.UseEstimated) != want.estimated ||
			!roughly(s.Blocks[b.Block].Built.FloorAreaM2(), 200*want.storeys) {
			t.Errorf("%s gives %+v", tags, b)
		}
	}
}

func TestAnExtractGivesTheCity(t *testing.T) {
	x := newExtract()
	// The south-west block: flats round a court with a café in them, and a garage.
	outer, inner := x.box("", 10, 10, 50, 50), x.box("", 20, 20, 40, 40)
	x.element("relation", "", fmt.Sprintf(`<member type="way" ref="%d"/><member type="way" ref="%d"/>`, inner, outer),
		"type=multipolygon|building=apartments|building:levels=4")
	x.node("amenity=cafe|name=&lt;Blue&gt;", 15, 15)
	x.box("building=garage", 60, 10, 70, 20)
	// East of it: a tower on a podium, each part drawn from the ground.
	x.box("building=office|height=66", 110, 10, 150, 50)
	x.box("building:part=yes|building:levels=2", 110, 10, 150, 50)
	x.box("building:part=yes|building:levels=20", 120, 20, 130, 30)
	// North of it: a school in a residential zone.
	x.box("landuse=residential", 0, 100, 100, 300)
	x.box("amenity=school|name=Lowfield", 0, 100, 100, 130)
	x.box("building=yes|building:levels=1", 20, 110, 40, 120)
	x.box("leisure=park", 200, 200, 300, 300)
	x.box("landuse=farmland", 200, 100, 300, 200)
	x.box("building=yes|location=underground", 110, 210, 190, 290)
	x.way("railway=rail", 320, 0, 320, 300)
	x.way("railway=subway|tunnel=yes", 150, 0, 150, 300)
	result := x.site(t)
	s := result.Place.Site

	if len(s.Blocks) != 9 || len(s.Buildings) != 4 || s.Attribution != "© OpenStreetMap contributors" {
		t.Fatalf("got %d blocks and %d buildings, by %q", len(s.Blocks), len(s.Buildings), s.Attribution)
	}
	blockAt := func(east, north float64) int {
		p := result.Place.Frame.ToPlane(lonLat(plane.Point{X: east, Y: north}))
		return slices.IndexFunc(s.Blocks, func(b site.Block) bool { return b.Polygon.Contains(p) })
	}
	flats, tower, school := s.Blocks[blockAt(50, 50)].Built, s.Blocks[blockAt(150, 50)].Built, blockAt(50, 150)
	for what, c := range map[string][2]float64{
		"the flats":          {flats.FloorM2[use.Residential], 4*1200 - 200},
		"the café":           {flats.FloorM2[use.Food], 200},
		"the garage":         {flats.AncillaryM2, 100},
		"their footprint":    {flats.FootprintM2, 1300},
		"the tower":          {tower.FloorM2[use.Office], 1500*2 + 100*20},
		"its height":         {tower.HeightM, 66},
		"the school":         {s.Blocks[school].Built.FloorM2[use.Education], 200},
		"its grounds":        {result.Observed.Areas[school][use.Education], 88 * 24},
		"the zone around it": {result.Observed.Areas[school][use.Residential], 88 * 64},
		"offices by default": {result.Observed.Areas[blockAt(150, 50)][use.Office], 88 * 88},
	} {
		if !roughly(c[0], c[1]) {
			t.Errorf("%s: got %v, want %v", what, c[0], c[1])
		}
	}
	park, field := s.Blocks[blockAt(250, 250)].Protected, s.Blocks[blockAt(250, 150)].Protected
	if park == nil || *park != (site.Protection{Reason: "park", Use: use.Green}) || field == nil || !field.Open {
		t.Errorf("the park is %v, and the field %v", park, field)
	}
	var found []string
	for _, place := range s.Places {
		found = append(found, place.Kind+" "+place.Name)
	}
	for _, scenery := range s.Context {
		found = append(found, scenery.Kind)
	}
	if want := []string{"school Lowfield", "park ", "food <Blue>", "park", "farmland", "railway"}; !slices.Equal(found, want) {
		t.Errorf("the places and the context are %q", found)
	}

	bare := mustSite(t, layers{"network": x.bytes()}, options{"context": "none"})
	if s := bare.Place.Site; len(s.Buildings)+len(s.Places)+len(s.Context) > 0 || bare.Observed != nil || s.Blocks[8].Protected != nil {
		t.Errorf("context=none gives %+v", s)
	}
	given := mustSite(t, layers{"network": x.bytes(), "blocks": file(lonLat.box("", 150, 200, 300, 300))}, nil).Place.Site
	if b := given.Blocks[0]; !given.ProtectOnRequest || !roughly(b.AreaM2, 15_000) ||
		len(b.FixedLots) != 1 || !roughly(b.FixedLots[0].AreaM2, 10_000) {
		t.Errorf("a given block is %+v", b)
	}
	both := mustSite(t, layers{"network": x.bytes(), "protected": file(lonLat.box("", 100, 200, 200, 300))}, nil).Place.Site
	if both.Blocks[blockAt(250, 250)].Protected == nil || both.Blocks[blockAt(150, 250)].Protected.Reason != "protected" {
		t.Error("the protected layer does not join the map's parks")
	}
}

func TestLayersThatAreSent(t *testing.T) {
	streets, local := metres.streets(), options{"crs": "local"}
	for properties, want := range map[string]float64{ // the floor area on 200 m²
		`"Floors": 3, "USE": "Office"`:                                  600,
		`"num_floors": "3", "class": "office"`:                          600,
		`"height_ft": 33, "type": "offices"`:                            600,
		`"GFA": "1,250", "use": "office"`:                               1250,
		`"floor_area_sqft": 10000, "subtype": "civic"`:                  929.03,
		`"storeys": 0, "height": 10, "use": "office"`:                   600,
		`"other_tags": "\"building:levels\"=>\"3\",\"office\"=>\"it\""`: 600,
	} {
		s := mustSite(t, layers{"network": streets, "buildings": file(metres.box(properties, 20, 20, 40, 30))}, local).Place.Site
		wantNear(t, properties, s.Blocks[0].Built.FloorM2[use.Office], want)
	}

	terrace := file(metres.box(`"n": 2, "levels": 9, "what": "R1"`, 10, 10, 50, 20), metres.box(`"n": 2`, 10, 10, 50, 20))
	parcels := file(metres.box("", 10, 10, 20, 40), metres.box("", 20, 10, 50, 40))
	result := mustSite(t, layers{"network": streets, "blocks": parcels, "buildings": terrace},
		options{"crs": "local", "buildings_storeys_field": "N", "buildings_use_field": "what"})
	wantWarning(t, result.Warnings, `not understood, and were estimated: "r1"`)
	if s := result.Place.Site; s.Buildings[0].Block != 1 || repairCounts(result)["buildings repeated_building"] != 1 {
		t.Errorf("the terrace is %+v", s.Buildings)
	} else {
		wantNear(t, "the narrow parcel's share", s.Blocks[0].Built.FloorAreaM2(), 200)
	}

	places := file(metres.point(`"kind": "School"`, 5, 5), metres.point(`"amenity": "pub"`, 9, 5),
		metres.box(`"fclass": "park"`, 0, 0, 90, 90), metres.point(`"kind": "bench"`, 1, 1))
	result = mustSite(t, layers{"network": streets, "places": places}, local)
	wantWarning(t, result.Warnings, `"bench"`)
	if got := result.Place.Site.Places; len(got) != 3 || got[0].Kind != "school" || got[1].Kind != "food" || got[2].Outline == nil {
		t.Errorf("the places are %+v", got)
	}
	csv := mustSite(t, layers{"network": streets, "places": []byte("name;x;y;sort\nMill;10;20;shops\n")},
		options{"crs": "local", "places_kind_field": "sort"})
	if got := csv.Place.Site.Places; len(got) != 1 || got[0].Kind != "shop" || got[0].Name != "Mill" {
		t.Errorf("the places in a CSV are %+v", got)
	}

	for _, c := range []struct {
		layer          string
		data           []byte
		option         string
		pointer, words string
	}{
		{"buildings", terrace, "buildings_height_field", "/buildings_height_field", "levels"},
		{"buildings", streets, "", "/buildings", "needs polygons"},
		{"places", file(metres.point(`"kind": "bench"`, 1, 1)), "", "/places", "shop, food"},
		{"unlinks", parcels, "", "/unlinks", "needs points"},
		{"protected", file(metres.moved(9000, 0).square("")), "", "/protected", "km from the network"},
	} {
		o := options{"crs": "local"}
		if c.option != "" {
			o[c.option] = "level"
		}
		_, err := ingest.Site(t.Context(), pool, ingest.Upload{Layers: layers{"network": streets, c.layer: c.data}, Options: o})
		wantFault(t, err, c.pointer, c.words)
	}
}

func TestASquareMayBeAPolygon(t *testing.T) {
	s := mustSite(t, layers{"network": metres.streets(metres.box(`"highway": "pedestrian"`, 0, 0, 100, 100))},
		options{"crs": "local"}).Place.Site
	if got := s.Blocks[0].Protected; got == nil || got.Reason != "square" {
		t.Errorf("the block under the square is protected as %v", got)
	}
}

func TestPastTheLimitOnBuildings(t *testing.T) {
	sent := "WKT\n" + strings.Repeat("\"POLYGON((0 0,1 0,1 1,0 0))\"\n", site.MaxBuildings+1)
	_, err := ingest.Site(t.Context(), pool,
		ingest.Upload{Layers: layers{"network": metres.streets(), "buildings": []byte(sent)}, Options: options{"crs": "local"}})
	if !fault.Is(err, fault.TooLarge) || !strings.Contains(err.Error(), "500,000 buildings") {
		t.Errorf("a layer gave %v", err)
	}
	x := newExtract()
	x.box("building=yes", 20, 20, 40, 30)
	x.box("leisure=park", 200, 200, 300, 300)
	x.text.WriteString(strings.Repeat(`<way id="0"><tag k="building" v="yes"/></way>`, site.MaxBuildings))
	result := x.site(t)
	wantWarning(t, result.Warnings, "buildings were left out")
	if len(result.Place.Site.Buildings) > 0 || len(result.Place.Site.Places) != 1 {
		t.Errorf("an extract gave %+v", result.Place.Site)
	}
}

func TestASiteIsNamedAfterItsFile(t *testing.T) {
	for file, want := range map[string]string{
		"newport.osm.pbf": "newport", `C:\maps\St. Ives.GeoJSON.gz`: "St. Ives", "a\x00b\n.zip": "ab", "-": "",
	} {
		result, err := ingest.Site(t.Context(), pool,
			ingest.Upload{Layers: layers{"network": lonLat.streets()}, FileNames: map[string]string{"network": file}})
		if err != nil || result.Name != want {
			t.Errorf("%q gives %v, %v", file, result, err)
		}
	}
}
