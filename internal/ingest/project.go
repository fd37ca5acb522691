package ingest

import (
	"context"

	"frontage/internal/geo/crs"
)

// project brings a layer onto a frame's plane.
func (r *request) project(ctx context.Context, l *layer, chosen reading, frame crs.Frame) error {
	if !chosen.local() && chosen.system.Unshifted(frame.AnchorLonLat) {
		r.warn("The %s layer is in %s, whose datum has no known shift to WGS 84 here, so it may lie some hundreds of metres off on a map. "+
			"Lengths and areas are not affected.", l.name, chosen)
	}
	if !chosen.local() && chosen.system.IsOldBelgian() {
		r.warn("The %s layer is in %s, which was read as EPSG defines it. GDAL and QGIS may write that grid some 750 m to the east: "+
			"if they converted the file, convert it back with them to EPSG:31370.", l.name, chosen)
	}
	to := chosen.onto(frame)
	for i := range l.repairs {
		l.repairs[i].At = to(l.repairs[i].At)
	}
	all := [][]part{l.parts, l.water}
	if l.city != nil {
		all = append(all, l.city.parts)
	}
	for _, parts := range all {
		if err := r.each(ctx, len(parts), func(i int) { parts[i].convert(to) }); err != nil {
			return err
		}
	}
	return nil
}

func (p part) convert(to conversion) {
	for _, path := range p.paths {
		for i, point := range path {
			path[i] = to(point)
		}
	}
}

// each calls do for 0 to n-1, on every core.
func (r *request) each(ctx context.Context, n int, do func(i int)) error {
	const batch = 1024
	return r.pool.Each(ctx, (n+batch-1)/batch, func(_, item int) error {
		for i := item * batch; i < min(n, (item+1)*batch); i++ {
			do(i)
		}
		return nil
	})
}
