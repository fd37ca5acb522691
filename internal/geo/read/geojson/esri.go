package geojson

import (
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo"
	"frontage/internal/support/fault"
)

// esriMember reads what Esri JSON has in place of a type and coordinates. It is told from GeoJSON by having no type.
func (r *reader) esriMember(name string, o *object) (err error) {
	switch kind := r.in.PeekKind(); {
	case (name == "paths" || name == "rings" || name == "points" && o.isGeometry) && kind == '[':
		o.esri = name
		return r.readCoordinates()
	case name == "x" && o.isGeometry && kind == '0':
		o.esri = name
		o.point.X, err = r.ordinate(kind)
		return err
	case name == "y" && o.isGeometry && kind == '0':
		o.hasY = true
		o.point.Y, err = r.ordinate(kind)
		return err
	case name == "x" && o.isGeometry: // null or "NaN"
		o.esri = "empty"
	case name == "spatialReference":
		return r.readCRS()
	case name == "curvePaths", name == "curveRings":
		o.foreign = fault.New(fault.Unreadable,
			"the Esri JSON has true curves, which are not read: ask the server again with returnTrueCurves=false")
	case name == "transform" && kind == '{':
		o.foreign = fault.New(fault.Unreadable,
			"the Esri JSON has quantized coordinates, which are not read: ask the server again without quantizationParameters")
	}
	return r.skip()
}

func (r *reader) buildEsri(o *object, shape *geo.Feature) error {
	switch c := &r.coordinates; {
	case o.esri == "x" && !o.hasY:
		return r.unusable(`its point has an "x" and no "y"`)
	case o.esri == "x":
		points, err := r.out.Keep([]plane.Point{o.point})
		shape.Points = append(shape.Points, points...)
		return err
	case o.esri == "empty" || c.depth == 0:
		return nil
	case o.esri == "points" && c.depth == 2:
		return r.addParts(typeMultiPoint, shape)
	case o.esri == "points" || c.depth != 3:
		return r.unusable("its %s are nested %d deep: correct the brackets", o.esri, c.depth)
	case o.esri == "paths":
		return r.addParts(typeMultiLineString, shape)
	}
	var loose geo.Feature
	if err := r.addParts(typeMultiLineString, &loose); err != nil {
		return err
	}
	// As in a Shapefile, a clockwise ring inside a clockwise outline is another outline.
	polygons, err := r.nesting.NestUnless(loose.Lines, func(ring, around int) bool {
		return loose.Lines[ring].SignedArea() < 0 && loose.Lines[around].SignedArea() < 0
	})
	shape.Polygons = append(shape.Polygons, polygons...)
	return err
}
