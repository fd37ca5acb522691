package geopackage

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"frontage/internal/geo/crs"
	"frontage/internal/geo/read/collect"
)

// readCRS states a layer's system by its EPSG code, or else by its WKT of version 1, or else of version 2.
func (db database) readCRS(ctx context.Context, l layer, out *collect.Collector) error {
	const systems, extension = "gpkg_spatial_ref_sys", "definition_12_063"
	columns, err := db.columns(ctx, systems)
	// Systems 0 and -1 are the standard's two ways to say that none is known.
	if err != nil || !arePlain(columns) || l.system <= 0 {
		return err
	}
	wkt2 := "NULL"
	if slices.ContainsFunc(columns, func(c column) bool { return strings.EqualFold(c.name, extension) }) {
		wkt2 = extension
	}
	query := fmt.Sprintf(`SELECT srs_id, upper(substr(organization, 1, 50)), organization_coordsys_id,
		substr(definition, 1, 65536), substr(%s, 1, 65536)
		FROM %s NOT INDEXED LIMIT 100000`, wkt2, systems)
	return db.each(ctx, query, nil, func(values []any) error {
		if values[0] != l.system {
			return nil
		}
		if code, _ := values[2].(int64); values[1] == "EPSG" && code > 0 {
			return out.StateCRS(fmt.Sprintf("EPSG:%d", code))
		}
		for _, value := range values[3:] {
			if definition := strings.TrimSpace(text(value)); definition != "" && !crs.IsUndefined(definition) {
				return out.StateCRS(definition)
			}
		}
		return nil
	})
}
