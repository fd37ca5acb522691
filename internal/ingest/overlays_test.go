package ingest_test

import (
	"fmt"
	"strings"
	"testing"

	"frontage/internal/ingest"
)

func TestAnOverlayIsMendedAndCutDown(t *testing.T) {
	bowTie := feature("Polygon", "["+metres.path(0, 0, 100, 100, 100, 0, 0, 100, 0, 0)+"]", `"zone":"tied"`)
	made := mustSite(t, layers{"network": metres.streets(), "overlay_all": file(
		bowTie, metres.line(0, 0, 50, 0), feature("Point", "[10200,0]", ""), feature("Point", "[10400,0]", `"zone":"far"`),
		feature("Polygon", `[[[0,0],[1]]]`, ""), metres.line(5, 5, 5, 5),
	)}, local(nil))
	all := made.Place.Site.Overlays[0]
	var shapes []string
	for _, f := range all.Features {
		shapes = append(shapes, fmt.Sprint(f.Source, len(f.Polygons), len(f.Lines), len(f.Points)))
	}
	// The blocks end at x = 294, so the first point is within 10 km and the second is not.
	if got := strings.Join(shapes, ", "); all.Name != "all" || got != "0 2 0 0, 1 0 1 0, 2 0 0 1, 5 0 0 1" || all.Attributes.Row(3) != nil {
		t.Errorf("%s has %s, and %v", all.Name, got, all.Attributes)
	}
	if got := repairCounts(made); got["overlay_all invalid_polygon"] != 1 || got["overlay_all unread_row"] != 1 {
		t.Error(got)
	}
}

func TestAnOverlayOfEachKindComesAsCSV(t *testing.T) {
	s := mustSite(t, layers{
		"network":      metres.streets(),
		"overlay_a":    []byte("x,y,WKT\n5,5,\"POLYGON ((0 0,10 0,10 10,0 0))\"\n"),
		"overlay_b":    []byte("name,x,y\nStop,5,5\n"),
		"overlay_ring": file(metres.line(0, 0, 50, 0, 50, 50, 0, 0)),
	}, local(nil)).Place.Site
	if len(s.Overlays[0].Features[0].Polygons) != 1 || len(s.Overlays[1].Features[0].Points) != 1 ||
		len(s.Overlays[2].Features[0].Polygons) != 1 {
		t.Errorf("%+v", s.Overlays)
	}
}

func TestAnOverlayHasItsOwnSystemAndMayMissTheSite(t *testing.T) {
	made := mustSite(t, layers{
		"network": lonLat.streets(), "overlay_here": statePlane.block(),
		"overlay_near": lonLat.moved(0, 5000).block(), "overlay_far": lonLat.moved(300_000, 0).block(),
	}, options{"overlay_here_crs": "EPSG:2227"})
	wantNear(t, "the area", made.Place.Site.Overlays[1].Features[0].Polygons[0].Area(), 10_000)
	wantWarning(t, made.Warnings, "The overlay_near layer lies wholly off the site")
	wantWarning(t, made.Warnings, "The overlay_far layer has no feature within 10 km")
}

func TestAVariantReplacesOneOverlayAndKeepsTheRest(t *testing.T) {
	parent := mustSite(t, layers{
		"network": metres.streets(), "observed": file(metres.square(`"use":"office"`)),
		"overlay_a": metres.block(), "overlay_c": file(metres.moved(5000, 0).square(""), `{"type":"Feature","geometry":null}`),
	}, local(nil))
	sent := layers{"overlay_c": metres.block(), "overlay_b": metres.block(), "boundary": metres.block()}
	variant := mustVariant(t, parent, sent, nil)
	if all := variant.Place.Site.Overlays; len(all) != 3 || all[1].Name != "b" || all[2].Features[0].Polygons[0].Bounds().Max.X != 100 {
		t.Errorf("%+v", all)
	}
	if variant.Observed.Layer == nil || repairCounts(parent)["overlay_c no_geometry"] != 1 ||
		repairCounts(variant)["overlay_c no_geometry"] != 0 {
		t.Errorf("the observed layer is %v, and the repairs are %v", variant.Observed.Layer, repairCounts(variant))
	}
	wantWarning(t, variant.Warnings, "")
}

func TestBadOverlaysAreRefused(t *testing.T) {
	for field, says := range map[string]string{"overlay_observed": "taken", "overlay_Flood": "small letters", "overlay_": "cannot name"} {
		_, err := ingest.Site(t.Context(), pool, ingest.Upload{Layers: layers{"network": lonLat.streets(), field: lonLat.block()}})
		wantFault(t, err, "/"+field, says)
	}
	full := layers{"network": lonLat.streets()}
	_, err := ingest.Site(t.Context(), pool, ingest.Upload{Layers: full, Options: options{"overlay_a_crs": "local"}})
	wantFault(t, err, "/overlay_a_crs", "was not sent")
	for i := range 32 {
		full[fmt.Sprint("overlay_", i)] = lonLat.block()
	}
	_, err = ingest.Variant(t.Context(), pool, mustSite(t, full, nil), ingest.Upload{Layers: layers{"overlay_more": lonLat.block()}})
	wantFault(t, err, "/overlay_more", "may have 32")
}
