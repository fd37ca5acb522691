// Package raster reads the heights under a site from an SRTM tile or a GeoTIFF.
package raster

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo/crs"
	"frontage/internal/geo/read/source"
	"frontage/internal/support/fault"
)

// Options say which part of a raster is needed.
type Options struct {
	Frame crs.Frame
	Box   plane.Box // on the frame's plane
	Name  string    // the file's, which is all that says where an SRTM tile lies
	// System overrides a GeoTIFF's own, and Fallback stands in if it has none. Either may be nil.
	System, Fallback *crs.System
}

// Read returns the part of a raster that covers the box. The file may be zipped or gzipped.
func Read(ctx context.Context, data []byte, opts Options) (*Grid, error) {
	file, err := unpack(ctx, data, &opts.Name)
	if err != nil {
		return nil, err
	}
	content, size, release, err := file.ReaderAt(ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	magic := make([]byte, 4)
	_, _ = content.ReadAt(magic, 0) // a shorter file is no TIFF
	open := openSRTM
	if slices.Contains([]string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, string(magic)) {
		open = openGeoTIFF
	}
	im, err := open(io.NewSectionReader(content, 0, size), opts)
	if err != nil {
		return nil, err
	}
	return newGrid(ctx, im, opts)
}

// unpack returns the raster in an archive, and changes name to that raster's.
func unpack(ctx context.Context, data []byte, name *string) (source.File, error) {
	file := source.Bytes(data)
	switch {
	case bytes.HasPrefix(data, []byte("\x1f\x8b\x08")):
		if header, err := gzip.NewReader(bytes.NewReader(data)); err == nil {
			*name = cmp.Or(header.Name, *name)
		}
		file = source.Packed("gzip", func() (io.Reader, error) { return gzip.NewReader(bytes.NewReader(data)) })
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		entries, err := source.ListZip(bytes.NewReader(data), int64(len(data)))
		if err != nil {
			return file, err
		}
		entries = slices.DeleteFunc(entries, func(e source.Entry) bool {
			return !slices.Contains([]string{".hgt", ".tif", ".tiff"}, strings.ToLower(path.Ext(e.Name)))
		})
		switch {
		case len(entries) == 0:
			return file, fault.New(fault.Unreadable, "the zip holds no .hgt or .tif file: send an SRTM tile or a GeoTIFF")
		case len(entries) > 1:
			return file, fault.New(fault.Unusable, "the zip holds %d rasters: send one, or join them with `gdalwarp *%s out.tif`",
				len(entries), path.Ext(entries[0].Name))
		case entries[0].Size > source.MaxUnpackedBytes:
			return file, source.ErrUnpacked
		}
		file, *name = entries[0].File, entries[0].Name
	default:
		return file, nil
	}
	file, _, err := file.Measure(ctx, source.MaxUnpackedBytes)
	return file, err
}
