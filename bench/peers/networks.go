package main

import (
	"context"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"frontage/internal/ingest"
	"frontage/internal/support/parallel"
	"frontage/internal/testkit/testenv"
)

// source is a real network, and how it is cleaned.
type source struct {
	file      string
	options   map[string]string
	unlimited bool // small enough for an unlimited radius
}

var sources = map[string]source{
	"barnsbury": {
		file:      "barnsbury/depthmapx.csv",
		options:   map[string]string{"crs": "local", "snap_m": "0", "merge": "false", "crossings": "keep"},
		unlimited: true,
	},
	"liege":          {file: "liege/streets.geojson.gz", unlimited: true},
	"liege-unmerged": {file: "liege/streets.geojson.gz", options: map[string]string{"merge": "false"}},
}

// load cleans the network once, so that every program gets the same segments.
func (s source) load(ctx context.Context) ([]segment, error) {
	data, err := os.ReadFile(filepath.Join(testenv.DataDir(), s.file))
	if err != nil {
		return nil, fmt.Errorf("set FRONTAGE_TEST_DATA to the folder of real sites: %w", err)
	}
	if filepath.Ext(s.file) == ".csv" {
		if data, err = linesOfTable(data); err != nil {
			return nil, err
		}
	}
	result, err := ingest.Site(ctx, parallel.NewPool(1), ingest.Upload{Layers: map[string][]byte{"network": data}, Options: s.options})
	if err != nil {
		return nil, err
	}
	var segments []segment
	for _, cleaned := range result.Place.Site.Network.Segments {
		points := make([][2]float64, len(cleaned.Line))
		for i, p := range cleaned.Line {
			points[i] = [2]float64{p.X, p.Y}
		}
		segments = append(segments, segment{Start: cleaned.From, End: cleaned.To, LengthM: cleaned.LengthM, Points: points})
	}
	return segments, nil
}

// linesOfTable turns a table that starts with the columns x1, y1, x2 and y2 into GeoJSON.
func linesOfTable(data []byte) ([]byte, error) {
	rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil {
		return nil, err
	}
	var features []string
	for i, row := range rows {
		if i > 0 && len(row) >= 4 {
			features = append(features, fmt.Sprintf(
				`{"type":"Feature","properties":{},"geometry":{"type":"LineString","coordinates":[[%s,%s],[%s,%s]]}}`, row[0], row[1], row[2], row[3]))
		}
	}
	return fmt.Appendf(nil, `{"type":"FeatureCollection","features":[%s]}`, strings.Join(features, ",")), nil
}
