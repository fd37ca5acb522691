// Package sitetest loads made-up and real sites for tests and benchmarks, as an upload would.
package sitetest

import (
	"bytes"
	"encoding/csv"
	"strconv"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo"
	"frontage/internal/ingest"
	"frontage/internal/sample"
	"frontage/internal/support/parallel"
	"frontage/internal/testkit/testenv"
)

// Load makes a site of a network and, unless they are nil, its blocks.
func Load(tb testing.TB, network, blocks []byte, options map[string]string) *geo.Place {
	tb.Helper()
	layers := map[string][]byte{"network": network}
	if blocks != nil {
		layers["blocks"] = blocks
	}
	return Upload(tb, layers, options).Place
}

// Upload makes a site of any layers.
func Upload(tb testing.TB, layers map[string][]byte, options map[string]string) *ingest.Result {
	tb.Helper()
	result, err := ingest.Site(tb.Context(), parallel.NewPool(2), ingest.Upload{Layers: layers, Options: options})
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

// Sample makes a site of a made-up place's streets and blocks.
func Sample(tb testing.TB, files sample.Files) *geo.Place {
	tb.Helper()
	return Load(tb, files.Network, files.Blocks, map[string]string{"crs": "local"})
}

// WestOakland is the paper's site, with its census blocks.
func WestOakland(tb testing.TB) *geo.Place {
	tb.Helper()
	return Load(tb, testenv.Data(tb, "west-oakland/streets.geojson"), testenv.Data(tb, "west-oakland/blocks.geojson"), nil)
}

// Barnsbury returns depthmapX's segments, and its results for them by column.
func Barnsbury(tb testing.TB) (lines []plane.Line, columns map[string][]float64) {
	tb.Helper()
	rows, err := csv.NewReader(bytes.NewReader(testenv.Data(tb, "barnsbury/depthmapx.csv"))).ReadAll()
	if err != nil {
		tb.Fatal(err)
	}
	columns = map[string][]float64{}
	for i, row := range rows[1:] {
		for j, name := range rows[0] {
			value, err := strconv.ParseFloat(row[j], 64)
			if err != nil {
				tb.Fatal(err)
			}
			columns[name] = append(columns[name], value)
		}
		lines = append(lines, plane.Line{{X: columns["x1"][i], Y: columns["y1"][i]}, {X: columns["x2"][i], Y: columns["y2"][i]}})
	}
	return lines, columns
}
