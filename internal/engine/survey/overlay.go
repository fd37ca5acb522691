package survey

import (
	"context"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
)

// These bound what is kept of one overlay. They are a judgement: a city's every parcel fits, and a run's memory stays modest.
const (
	MaxOverlayFeatures = 250_000
	MaxOverlayVertices = 5_000_000
)

var errLargeOverlay = fault.New(fault.TooLarge,
	"has more than the limit of 250,000 features or 5,000,000 vertices near the site: clip it to the area that you study, or simplify it")

// Overlay makes an overlay of raw features. It keeps the parts that reach a box, and makes their polygons valid.
// Its repairs name the given layer.
func Overlay(ctx context.Context, pool *parallel.Pool, raw site.Overlay, layer string,
	near plane.Box) (site.Overlay, []site.Repair, error) {
	var features []site.Feature
	vertices := 0
	for _, feature := range raw.Features {
		if feature = partsNear(feature, near); !isEmpty(feature) {
			features = append(features, feature)
			vertices += len(feature.Points) + overlay.VertexCount(feature.Lines) + overlay.VertexCount(slices.Concat(feature.Polygons...))
		}
	}
	if len(features) > MaxOverlayFeatures || vertices > MaxOverlayVertices {
		return site.Overlay{}, nil, errLargeOverlay
	}
	repairs := make([][]site.Repair, len(features))
	var tangles overlay.Tangles
	err := pool.EachSmall(ctx, len(features), func(_, i int) (err error) {
		repairs[i], err = mend(ctx, &features[i], layer, &tangles)
		return err
	})
	if err != nil {
		return site.Overlay{}, nil, err
	}
	features = slices.DeleteFunc(features, isEmpty)
	attributes := usedRows(raw.Attributes, features, func(f *site.Feature) int32 { return f.Source })
	return site.Overlay{Name: raw.Name, Features: features, Attributes: attributes}, slices.Concat(repairs...), nil
}

// Reaches reports whether the box of any part of an overlay meets a box.
func Reaches(o *site.Overlay, box plane.Box) bool {
	return slices.ContainsFunc(o.Features, func(f site.Feature) bool { return !isEmpty(partsNear(f, box)) })
}

func isEmpty(f site.Feature) bool { return len(f.Points)+len(f.Lines)+len(f.Polygons) == 0 }

func partsNear(f site.Feature, box plane.Box) site.Feature {
	isNear := func(line plane.Line) bool { return line.Bounds().Intersects(box) }
	near := site.Feature{Source: f.Source}
	for _, point := range f.Points {
		if box.Distance(point) == 0 {
			near.Points = append(near.Points, point)
		}
	}
	for _, line := range f.Lines {
		if isNear(line) {
			near.Lines = append(near.Lines, line)
		}
	}
	for _, polygon := range f.Polygons {
		if slices.ContainsFunc(polygon, isNear) {
			near.Polygons = append(near.Polygons, polygon)
		}
	}
	return near
}

// kindPointLine is the repair of a line that has no length. It is public.
const kindPointLine = "line_as_point"

func mend(ctx context.Context, f *site.Feature, layer string, tangles *overlay.Tangles) (repairs []site.Repair, err error) {
	mended := site.Feature{Points: f.Points, Source: f.Source}
	for _, line := range f.Lines {
		if line.Length() > 0 {
			mended.Lines = append(mended.Lines, line)
			continue
		}
		mended.Points = append(mended.Points, line[0])
		repairs = append(repairs, site.Repair{
			Kind: kindPointLine, Layer: layer, Source: f.Source, At: line[0], Detail: "A line with no length was taken as a point.",
		})
	}
	for _, polygon := range f.Polygons {
		valid, repaired, err := overlay.MakeValid(ctx, polygon)
		if err != nil {
			return nil, err
		}
		for i := range repaired {
			repaired[i].Layer = layer
			repaired[i].Source = f.Source
		}
		if err := tangles.Add(repaired); err != nil {
			return nil, err
		}
		mended.Polygons = append(mended.Polygons, valid...)
		repairs = append(repairs, repaired...)
	}
	*f = mended
	return repairs, nil
}
