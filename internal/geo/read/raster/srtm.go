package raster

import (
	"encoding/binary"
	"io"
	"path"
	"regexp"
	"strconv"
	"strings"

	"frontage/internal/geo/crs"
	"frontage/internal/support/fault"
)

var tileName = regexp.MustCompile(`([NS])(\d\d)_?([EW])(\d\d\d)`)

// openSRTM describes a tile: one degree square of big-endian heights, whose outer rows and columns lie on its edges.
func openSRTM(file *io.SectionReader, opts Options) (*image, error) {
	name := strings.ToUpper(path.Base(opts.Name))
	size, isTile := map[int64][2]int{2 * 1201 * 1201: {1201, 1201}, 2 * 3601 * 3601: {3601, 3601}, 2 * 1801 * 3601: {1801, 3601}}[file.Size()]
	match := tileName.FindStringSubmatch(name)
	switch {
	case !isTile && strings.Contains(name, ".HGT"):
		return nil, fault.New(fault.Unreadable,
			"the SRTM tile is cut short or damaged: it has %d bytes, and not 1201 or 3601 rows of heights. Download it again", file.Size())
	case !isTile:
		return nil, fault.New(fault.Unreadable,
			"the file is neither a GeoTIFF nor a whole SRTM .hgt tile: convert it with `gdal_translate FILE out.tif`")
	case match == nil:
		return nil, fault.New(fault.Unusable, "only its file name says where an SRTM tile lies, and %s does not: "+
			"send it under its own name, such as N43E007.hgt", fault.Quote(opts.Name))
	}
	south, _ := strconv.ParseFloat(match[2], 64)
	west, _ := strconv.ParseFloat(match[4], 64)
	if match[1] == "S" {
		south = -south
	}
	if match[3] == "W" {
		west = -west
	}
	dx, dy := 1/float64(size[0]-1), 1/float64(size[1]-1)
	return &image{
		file: file, order: binary.BigEndian, width: size[0], height: size[1], chunkWidth: size[0], chunkHeight: size[1],
		offsets: []float64{0}, lengths: []float64{float64(file.Size())}, compression: uncompressed, format: signed, sampleBytes: 2, bands: 1,
		noData: -32768, toMetres: 1, system: crs.WGS84(), place: affine{west - dx/2, dx, 0, south + 1 + dy/2, 0, -dy},
	}, nil
}
