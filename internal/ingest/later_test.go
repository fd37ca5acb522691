package ingest_test

import (
	"bytes"
	"testing"

	"github.com/fxamacker/cbor/v2"

	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/ingest"
)

func greenM2(observed *site.Observed) (area float64) {
	for _, areas := range observed.Areas {
		area += areas[use.Green]
	}
	return area
}

func TestObservedFindsItsField(t *testing.T) {
	place := mustSite(t, layers{"network": lonLat.streets()}, nil).Place
	observe := func(properties string, o options) (float64, []string, error) {
		result, warnings, err := ingest.Observed(t.Context(), pool, place, ingest.Upload{
			Layers: layers{"observed": file(lonLat.square(properties))}, Options: o,
		})
		if err != nil {
			return 0, nil, err
		}
		return greenM2(result), warnings, nil
	}
	for _, c := range []struct{ properties, field, crosswalk, warning string }{
		{`"zone":"R10"`, "zone", "zone;use\nR1;food\nR;green", ""},
		{`"zone":"R1-2"`, "zone", `{"R1":"green"}`, ""},
		{`"use":"green"`, "", "", ""},
		{`"ZONE":"OS-1","use":"food"`, "zone", `{"OS":"green"}`, ""},
		{`"id":3,"code":1100`, "code", `{"1100":"green"}`, ""},
		{`"id":3,"zone":"OS","name":"Park"`, "", `{"OS":"green"}`, `the field "zone"`},
	} {
		green, warnings, err := observe(c.properties, options{"observed_field": c.field, "crosswalk": c.crosswalk})
		if err != nil {
			t.Fatal(err)
		}
		wantNear(t, c.properties, green, 88*88)
		wantWarning(t, warnings, c.warning)
	}
	for _, c := range []struct{ properties, field, pointer, words string }{
		{`"now":"green","planned":"food"`, "", "/observed_field", `"now", "planned"`},
		{`"id":3,"zone":"OS"`, "", "/observed_field", `"id", "zone"`},
		{`"id":3,"zone":"OS"`, "zoning", "/observed_field", "Known: id, zone"},
		{`"zone":"OS"`, "", "/crosswalk", `"OS"`},
		{``, "", "/observed", "no attributes"},
	} {
		_, _, err := observe(c.properties, options{"observed_field": c.field})
		wantFault(t, err, c.pointer, c.words)
	}
}

func TestObservedOnALocalSite(t *testing.T) {
	place := mustSite(t, layers{"network": metres.streets()}, options{"crs": "local"}).Place
	for _, to := range []pen{metres, at(0, 0)} {
		for _, system := range []string{"", "local"} {
			result, _, err := ingest.Observed(t.Context(), pool, place, ingest.Upload{
				Layers: layers{"observed": file(to.square(`"use":"green"`))}, Options: options{"crs": system},
			})
			if err != nil {
				t.Fatal(err)
			}
			wantNear(t, "green", greenM2(result), 88*88)
		}
	}
}

func stored(t *testing.T, value any) []byte {
	t.Helper()
	data, err := cbor.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestVariantKeepsBlocksAndLeavesItsBaseAlone(t *testing.T) {
	base := mustSite(t, layers{"network": metres.streets()}, options{"crs": "local", "origin": "-122.28,37.81", "merge": "false"}).Place
	before := stored(t, base)
	for name, c := range map[string]struct {
		layers  layers
		options options
		length  float64
	}{
		"add in degrees": {layers{"add": file(lonLat.line(50, 0, 50, 100))}, nil, 2500},
		"add in metres":  {layers{"add": file(metres.line(50, 0, 50, 100))}, options{"crs": "local"}, 2500},
		"add in feet":    {layers{"add": file(statePlane.line(50, 0, 50, 100))}, options{"crs": "EPSG:2227"}, 2500},
		"remove":         {nil, options{"remove": "[1, 2, 2]"}, 2200},
		"both":           {layers{"add": file(lonLat.line(0, 0, 0, -40))}, options{"remove": "24,"}, 2340},
	} {
		t.Run(name, func(t *testing.T) {
			result, err := ingest.Variant(t.Context(), pool, &ingest.Result{Place: base}, ingest.Upload{Layers: c.layers, Options: c.options})
			if err != nil {
				t.Fatal(err)
			}
			s := result.Place.Site
			wantNear(t, "length", s.Network.LengthM(), c.length)
			if !bytes.Equal(stored(t, base), before) || result.Place.Frame != base.Frame || len(s.Blocks) != len(base.Site.Blocks) {
				t.Fatal("the base, the frame or the number of blocks has changed")
			}
			for i, block := range s.Blocks {
				if !bytes.Equal(stored(t, block.Polygon), stored(t, base.Site.Blocks[i].Polygon)) {
					t.Errorf("block %d has changed", i)
				}
				if !s.Network.Segments[block.Anchor].Line.Bounds().Grow(7).Intersects(block.Polygon.Bounds()) {
					t.Errorf("block %d does not face its anchor", i)
				}
			}
		})
	}
}

func TestBadVariantsAreRefused(t *testing.T) {
	base := mustSite(t, layers{"network": lonLat.streets()}, nil).Place
	for _, c := range []struct {
		layers         layers
		options        options
		pointer, words string
	}{
		{nil, nil, "/add", "nothing would change"},
		{layers{"add": file()}, options{"remove": "[]"}, "/add", "nothing would change"},
		{layers{"add": file(lonLat.line(500, 500, 520, 500))}, nil, "/add", "nothing would change"},
		{layers{"add": file(lonLat.line(0, 100, 100, 100))}, nil, "/add", "nothing would change"},
		{nil, options{"remove": "1,21"}, "/remove/1", "from 1 to 20"},
		{nil, options{"remove": "0"}, "/remove/0", "from 1 to 20"},
		{nil, options{"remove": "1.5"}, "/remove/0", "from 1 to 20"},
		{nil, options{"remove": "1", "merge": "false"}, "/merge", "unknown option"},
		{layers{"add": lonLat.block()}, nil, "/add", "lines"},
		{layers{"add": file(helsinki.line(0, 0, 100, 0))}, nil, "/add", "km from the network"},
		{layers{"add": file(metres.line(0, 0, 100, 0))}, options{"crs": "local"}, "/add", "nothing relates"},
	} {
		_, err := ingest.Variant(t.Context(), pool, &ingest.Result{Place: base}, ingest.Upload{Layers: c.layers, Options: c.options})
		wantFault(t, err, c.pointer, c.words)
	}
}
