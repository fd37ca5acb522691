package ingest

import (
	"context"
	"maps"
	"regexp"
	"slices"
	"strings"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey"
	"frontage/internal/geo"
	"frontage/internal/support/fault"
)

// OverlayPrefix starts the name of every field that holds an overlay, or an option of one.
const OverlayPrefix = "overlay_"

// overlayName is safe in a path, and as a table's name where case is ignored.
var overlayName = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]{0,39}$`)

func isOverlay(field string) bool { return strings.HasPrefix(field, OverlayPrefix) }

var ofOverlay = regexp.MustCompile(`^(In the|The) ` + OverlayPrefix)

// IsOfOverlay reports whether a site's warning is about one of its overlays.
func IsOfOverlay(warning string) bool { return ofOverlay.MatchString(warning) }

// overlayOf returns the overlay that an option belongs to.
func overlayOf(option string) (layer string, ok bool) {
	for _, ending := range []string{"_crs", "_layer"} {
		if layer, ok = strings.CutSuffix(option, ending); ok && isOverlay(layer) {
			return layer, true
		}
	}
	return "", false
}

// CheckOverlayName says what is wrong with an overlay's name, if anything.
func CheckOverlayName(name string) error {
	_, isOption := overlayOf(OverlayPrefix + name)
	switch {
	case name == site.ObservedOverlay:
		return fault.New(fault.Unusable, "the name %s is taken: rules know the observed layer by it. Choose another", name)
	case isOption || !overlayName.MatchString(name):
		return fault.New(fault.Unusable, "%s cannot name an overlay: use up to 40 small letters, digits, _ and -, "+
			"as in flood_zones, and do not end with _crs or _layer", fault.Quote(name))
	}
	return nil
}

// withOverlaysOf adds the overlays that an upload names to a form that takes any.
func (f Form) withOverlaysOf(upload Upload, faults *fault.List) Form {
	if !f.TakesOverlays {
		return f
	}
	var sent []string
	for _, name := range slices.Sorted(maps.Keys(upload.Layers)) {
		if !isOverlay(name) {
			continue
		}
		if err := CheckOverlayName(strings.TrimPrefix(name, OverlayPrefix)); err != nil {
			faults.Add(pointer(name), "%v", err)
		}
		sent = append(sent, name)
		f = f.withFile(name, name+"_crs", name+"_layer")
	}
	if len(sent) > site.MaxOverlays {
		faults.Add(pointer(sent[site.MaxOverlays]), tooManyOverlays, site.MaxOverlays)
	}
	return f
}

const tooManyOverlays = "a site may have %d overlays: join some into one layer, with an attribute that tells them apart"

// overlayLayers returns the fields of the overlays that were sent, in order.
func (r *request) overlayLayers() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(r.files)), func(name string) bool { return !isOverlay(name) })
}

// takeAny adds all of a feature's parts, as an overlay has no one kind.
func (l *layer) takeAny(feature geo.Feature, source int32, useOutlines bool) {
	before := len(l.parts)
	for _, p := range everyPart([]geo.Feature{feature}) {
		p.source = source
		if p.kind == geo.Lines && useOutlines && isOutline(p.paths[0]) {
			p.kind = geo.Polygons
			l.report(repairClosedLine, source, p.first(), "A closed line was taken as the polygon inside it.")
		}
		if len(p.paths[0]) > 0 {
			l.parts = append(l.parts, p)
		}
	}
	if len(l.parts) == before {
		l.report(repairNoGeometry, source, nowhere, "A feature with no geometry was left out.")
	}
}

// addOverlays gives a site those that were sent, in place of any of the same names. It writes into none of the site's slices.
func (r *request) addOverlays(ctx context.Context, s *site.Site, layers map[string]*layer) error {
	for _, field := range r.overlayLayers() {
		l, name := layers[field], strings.TrimPrefix(field, OverlayPrefix)
		others := slices.DeleteFunc(slices.Clone(s.Overlays), func(o site.Overlay) bool { return o.Name == name })
		if len(others) == site.MaxOverlays {
			return fault.At(pointer(field), tooManyOverlays, site.MaxOverlays)
		}
		made, repairs, err := r.asOverlay(ctx, s, l, name)
		if err != nil {
			return under(field, err)
		}
		l.repairs = append(l.repairs, repairs...)
		r.warnOfRepairs(l)
		switch {
		case len(made.Features) == 0:
			r.warn("The %s layer has no feature within %d km of the site, so no rule can pick land from it. "+
				"Check that it covers this place, or set %[1]s_crs.", field, policy.MaxBufferM/1000)
		case !survey.Reaches(&made, landBox(s)):
			r.warn("The %s layer lies wholly off the site, so a rule can pick land from it only with a buffer.", field)
		}
		others = append(others, made)
		s.Overlays = others
		slices.SortFunc(s.Overlays, func(a, b site.Overlay) int { return strings.Compare(a.Name, b.Name) })
		s.Repairs = slices.DeleteFunc(slices.Clone(s.Repairs), func(repair site.Repair) bool { return repair.Layer == field })
		s.Repairs = append(s.Repairs, l.repairs...)
	}
	return nil
}

// asOverlay keeps as much of a placed layer as a rule's buffer could bring onto the site.
func (r *request) asOverlay(ctx context.Context, s *site.Site, l *layer, name string) (site.Overlay, []site.Repair, error) {
	raw := site.Overlay{Name: name, Attributes: l.attributes}
	for _, f := range l.features() {
		raw.Features = append(raw.Features, site.Feature{Points: f.Points, Lines: f.Lines, Polygons: f.Polygons, Source: f.Source})
	}
	return survey.Overlay(ctx, r.pool, raw, l.name, landBox(s).Grow(policy.MaxBufferM))
}

// landBox is the box around a site's blocks, or else around its streets.
func landBox(s *site.Site) plane.Box {
	box := plane.EmptyBox()
	for i := range s.Blocks {
		box = box.Union(s.Blocks[i].Polygon.Bounds())
	}
	if !box.IsEmpty() {
		return box
	}
	for i := range s.Network.Segments {
		box = box.Union(s.Network.Segments[i].Line.Bounds())
	}
	return box
}
