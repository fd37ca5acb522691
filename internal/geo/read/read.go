// Package read turns an uploaded file into a dataset, recognising its format by its content.
package read

import (
	"bytes"
	"context"
	"io"

	"github.com/klauspost/compress/gzip"

	"frontage/internal/geo"
	"frontage/internal/geo/read/geojson"
	"frontage/internal/geo/read/source"
)

// Options choose among what a file holds.
type Options struct {
	Want  geo.Kind
	Layer string // a named layer of a GeoPackage or zip
}

// Dataset reads one layer of a file. Features of other kinds than the one wanted stay in place, so that indexes hold.
func Dataset(ctx context.Context, data []byte, _ Options) (*geo.Dataset, error) {
	file := source.Bytes(data)
	if bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		var err error
		file, _, err = source.Packed("gzip", func() (io.Reader, error) { return gzip.NewReader(bytes.NewReader(data)) }).Measure(ctx, source.MaxUnpackedBytes)
		if err != nil {
			return nil, err
		}
	}
	return geojson.Read(ctx, file)
}
