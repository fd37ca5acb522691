// Package glb writes a plan's buildings as a binary glTF 2.0 model, for Blender, Rhino and SketchUp.
package glb

import (
	"context"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/use"
	"frontage/internal/geo"
	"frontage/internal/layer"
)

// todayWhite pales today's buildings, so that the new ones stand out.
const todayWhite = 0.6

// Model returns today's buildings that stay and the new ones, in metres from the middle of the site, with a mesh for each use.
func Model(ctx context.Context, place *geo.Place, result *plan.Result) ([]byte, error) {
	s, box := place.Site, plane.EmptyBox()
	for i := range s.Blocks {
		box = box.Union(s.Blocks[i].Polygon.Bounds())
	}
	origin := box.Centre()
	var today, planned [use.Max]mesh
	for i, stays := range layer.Staying(s, result) {
		b := &s.Buildings[i]
		if stays {
			for _, polygon := range b.Polygons {
				today[b.Use].extrude(ctx, polygon, origin, 0, b.HeightM)
			}
		}
	}
	raise(ctx, &planned, result, origin)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}

	f, scene := &file{lists: map[string][]object{}}, object{}
	var groups []int
	for _, group := range []struct {
		name   string
		meshes *[use.Max]mesh
		white  float64
	}{{"Today", &today, todayWhite}, {"Planned", &planned, 0}} {
		var children []int
		for u, entry := range s.Uses() {
			if m := &group.meshes[u]; len(m.triangles) > 0 {
				children = append(children, f.addMesh(group.name+": "+entry.Label, m, linear(entry.Colour, group.white)))
			}
		}
		if len(children) > 0 {
			groups = append(groups, f.add("nodes", object{"name": group.name, "children": children}))
			scene["nodes"] = groups
		}
	}
	f.add("scenes", scene)
	lonLat := place.Frame.ToLonLat(origin)
	extras := object{"origin_lon_lat": [2]float64{lonLat.X, lonLat.Y}}
	if place.IsLocal() {
		extras = object{"origin_m": [2]float64{origin.X, origin.Y}}
	}
	asset := object{"version": "2.0", "generator": "Frontage", "extras": extras}
	if s.Attribution != "" {
		asset["copyright"] = s.Attribution
	}
	return f.encode(asset)
}

// raise adds a plan's buildings. The paper's rule draws none, so its lots are raised whole.
func raise(ctx context.Context, meshes *[use.Max]mesh, result *plan.Result, origin plane.Point) {
	for _, b := range result.Buildings {
		baseM := 0.0
		if b.GroundUse != b.Use {
			baseM = b.HeightM / float64(b.Storeys)
			meshes[b.GroundUse].extrude(ctx, plane.Polygon{b.Outline}, origin, 0, baseM)
		}
		meshes[b.Use].extrude(ctx, plane.Polygon{b.Outline}, origin, baseM, b.HeightM)
	}
	if result.DrawsBuildings() {
		return
	}
	for _, lot := range result.Lots {
		for _, polygon := range lot.Polygons {
			meshes[lot.Use].extrude(ctx, polygon, origin, 0, lot.HeightM)
		}
	}
}
