package layer

import (
	"strconv"
	"strings"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/geo"
)

// Analysis returns a site's segments with <cost>_<measure>_<radius> for all that was asked.
func Analysis(place *geo.Place, analysis centrality.Analysis, set centrality.Set) *Layer {
	columns := segmentColumns(place)
	for _, need := range analysis.Needs() {
		m := set[need.Key]
		name := func(measure string) string {
			return string(need.Key.Cost) + "_" + measure + "_" + radiusName(need.Key.RadiusM)
		}
		columns = append(columns,
			number(name("choice"), func(i int) float64 { return m.Choice[i] }),
			number(name("integration"), func(i int) float64 { return m.Integration(i, analysis.IntegrationForm) }),
			integer(name("node_count"), func(i int) int { return int(m.NodeCount[i]) }),
			number(name("total_depth"), func(i int) float64 { return m.TotalDepth[i] }),
			number(name("nain"), func(i int) float64 { return m.Integration(i, centrality.NAIN) }),
		)
		if need.Key.Cost == centrality.Angular {
			columns = append(columns, number(name("nach"), m.NACH))
		}
	}
	return segmentsOf(place).toLayer(columns...)
}

// radiusName has no point in it, which SQL and most GIS expressions would need quoted.
func radiusName(radiusM float64) string {
	if radiusM == 0 {
		return "n"
	}
	return strings.ReplaceAll(strconv.FormatFloat(radiusM, 'f', -1, 64), ".", "_")
}
