package main

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/geo"
	"frontage/internal/geo/read"
	"frontage/internal/support/fault"
	"frontage/internal/support/table"
)

// homesCheck is how the homes from a town's map compare with its official count, on the areas that are well mapped.
type homesCheck struct {
	counted     string // dwellings, or what the census has in their place
	areas       int
	official    float64
	ratio       float64 // of the totals
	medianError float64 // of an area, as a share of its count
}

func printHomes(data string) {
	fmt.Println("| Town | Official count | Areas | Map over count | Median area's error |\n|---|---|---|---|---|")
	for _, file := range fault.Must(filepath.Glob(filepath.Join(data, "census", "*.geojson"))) {
		name := strings.TrimSuffix(filepath.Base(file), ".geojson")
		c := fault.Must(checkHomes(data, name))
		fmt.Printf("| %s | %.0f %s | %d | %.2f | %.0f%% |\n", name, c.official, c.counted, c.areas, c.ratio, 100*c.medianError)
	}
	fmt.Println()
}

func checkHomes(data, name string) (homesCheck, error) {
	town, err := upload(filepath.Join(data, name))
	if err != nil {
		return homesCheck{}, err
	}
	file, err := os.ReadFile(filepath.Join(data, "census", name+".geojson"))
	if err != nil {
		return homesCheck{}, err
	}
	census, err := read.Dataset(ctx, file, read.Options{Want: geo.Polygons})
	if err != nil {
		return homesCheck{}, err
	}
	fields := &census.Attributes
	kinds := []string{"dwellings", "households", "residents"}
	c := homesCheck{counted: kinds[slices.IndexFunc(kinds, func(kind string) bool { return fields.Index(kind) >= 0 })]}
	perHome := 1.0
	if c.counted == "residents" {
		perHome = float64(site.DwellingM2) / site.ResidentM2
	}
	var errors []float64
	for i, mapped := range homesByArea(town.Place, census.Features) {
		count, _ := table.ParseNumber(table.AsText(fields.Value(i, fields.Index(c.counted))))
		if fields.Value(i, fields.Index("well_mapped")) != true || count == 0 {
			continue
		}
		c.areas++
		c.official += count
		c.ratio += mapped * perHome
		errors = append(errors, math.Abs(mapped*perHome/count-1))
	}
	c.ratio /= c.official
	slices.SortFunc(errors, cmp.Compare)
	c.medianError = (errors[(len(errors)-1)/2] + errors[len(errors)/2]) / 2
	return c, nil
}

// homesByArea gives each building's homes to the area that holds a point inside it.
func homesByArea(place *geo.Place, areas []geo.Feature) []float64 {
	var polygons []plane.Polygon
	var owners []int
	for i, area := range areas {
		for _, polygon := range area.Polygons {
			for _, ring := range polygon {
				for k := range ring {
					ring[k] = place.Frame.ToPlane(ring[k])
				}
			}
			polygons = append(polygons, polygon)
			owners = append(owners, i)
		}
	}
	atlas := overlay.NewAtlas(ctx, polygons)
	homes := make([]float64, len(areas))
	for i := range place.Site.Buildings {
		b := &place.Site.Buildings[i]
		if polygon := atlas.At(blocks.InteriorPoint(overlay.Widest(b.Polygons))); polygon >= 0 {
			homes[owners[polygon]] += b.Dwellings
		}
	}
	return homes
}
