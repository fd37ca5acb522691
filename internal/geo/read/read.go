// Package read turns an uploaded file into a dataset, recognising its format by its content.
// Each format has a package of its own; this one tells them apart, and opens archives.
package read

import (
	"context"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"

	"frontage/internal/fault"
	"frontage/internal/geo"
	"frontage/internal/geo/read/collect"
	"frontage/internal/geo/read/csv"
	"frontage/internal/geo/read/geojson"
	"frontage/internal/geo/read/geopackage"
	"frontage/internal/geo/read/osm"
	"frontage/internal/geo/read/source"
	"frontage/internal/parallel"
)

// Options choose among what a file holds.
type Options struct {
	Want     geo.Kind
	Layer    string // a named layer of a GeoPackage or zip
	Areas    osm.Areas
	Polygons collect.Limit
}

// maxArchiveDepth limits archives inside archives.
const maxArchiveDepth = 4

// Dataset reads one layer of a file. Features of other kinds than the one wanted stay in place, so that indexes hold.
// The dataset does not refer to data.
func Dataset(ctx context.Context, data []byte, opts Options) (dataset *geo.Dataset, err error) {
	defer func() {
		if panicked, ok := errors.AsType[*parallel.PanicError](err); ok {
			dataset, err = nil, &fault.Error{
				Kind: fault.Unreadable, Cause: panicked,
				Detail: "the file is damaged in a way that its reader could not get past: export it again",
			}
		}
	}()
	defer parallel.Recover(&err)
	return newUpload(len(data)).read(ctx, source.Bytes(data), opts, 0)
}

// upload is the reading of one file, with all that is packed in it.
type upload struct {
	size      int
	allowance int64 // the bytes that may still be unpacked
}

func newUpload(size int) *upload { return &upload{size: size, allowance: source.MaxUnpackedBytes} }

// read reads a file that lies inside depth archives.
func (u *upload) read(ctx context.Context, file source.File, opts Options, depth int) (*geo.Dataset, error) {
	format, err := recognise(ctx, file)
	if err != nil {
		return nil, err
	}
	if (format == gzipArchive || format == zipArchive) && depth == maxArchiveDepth {
		return nil, fault.New(fault.TooLarge, "archives are nested deeper than the limit of %d: send the file that is inside them", maxArchiveDepth)
	}
	switch format {
	case gzipArchive:
		return u.readGzip(ctx, file, opts, depth+1)
	case zipArchive:
		return u.readZip(ctx, file, opts, depth+1)
	default:
		return collect.Gather(ctx, u.size, opts.Polygons, func(ctx context.Context) (*geo.Dataset, error) { return readPlain(ctx, file, format, opts) })
	}
}

// readPlain reads a file that is no archive.
func readPlain(ctx context.Context, file source.File, format format, opts Options) (dataset *geo.Dataset, err error) {
	switch format {
	case geoPackage:
		return geopackage.Read(ctx, file, opts.Want, opts.Layer)
	case geoJSON:
		dataset, err = geojson.Read(ctx, file)
	case osmXML:
		dataset, err = osm.ReadXML(ctx, file, opts.Want, opts.Areas)
	case osmPBF:
		dataset, err = osm.ReadPBF(ctx, file, opts.Want, opts.Areas)
	default:
		if dataset, err = csv.Read(ctx, file, opts.Want); errors.Is(err, csv.ErrNotTable) {
			err = errUnrecognised
		}
	}
	if err == nil && opts.Layer != "" {
		dataset.Notes = append(dataset.Notes, "The file has no named layers, so the layer name "+fault.Quote(opts.Layer)+" was ignored.")
	}
	return dataset, err
}

func (u *upload) readGzip(ctx context.Context, file source.File, opts Options, depth int) (*geo.Dataset, error) {
	content, err := u.unpack(ctx, source.Packed("gzip", func() (io.Reader, error) { return gzip.NewReader(file.Open(ctx)) }))
	if err != nil {
		return nil, err
	}
	return u.read(ctx, content, opts, depth)
}

// unpack checks a packed file against its checksum and the allowance, before any reader spends memory on it.
func (u *upload) unpack(ctx context.Context, packed source.File) (source.File, error) {
	file, size, err := packed.Measure(ctx, u.allowance)
	u.allowance -= size
	return file, err
}
