// Package shapefile reads an Esri Shapefile from its several files.
package shapefile

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"strings"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo"
	"frontage/internal/geo/read/collect"
	"frontage/internal/geo/read/rings"
	"frontage/internal/geo/read/source"
	"frontage/internal/support/fault"
)

// Extensions are those of the files that make one Shapefile. Only the first is required.
var Extensions = []string{".shp", ".shx", ".dbf", ".prj", ".cpg"}

// Magic is how a .shp file starts.
const Magic = "\x00\x00\x27\x0a"

const headerBytes = 100

// ErrNoHeader is the fault of a .shp file that does not start as one.
var ErrNoHeader = fault.New(fault.Unreadable, "the .shp file has no Shapefile header: export the layer again")

// Kind returns the kind of geometry that a .shp file's header declares; false if it is none that we read, or the file is empty.
func Kind(head []byte) (geo.Kind, bool) {
	if len(head) <= headerBytes {
		return 0, false
	}
	return kindOf(binary.LittleEndian.Uint32(head[32:]))
}

func kindOf(shapeType uint32) (geo.Kind, bool) {
	switch shapeType { // adding 10 gives the type with Z, and 20 the type with M
	case 1, 11, 21, 8, 18, 28:
		return geo.Points, true
	case 3, 13, 23:
		return geo.Lines, true
	case 5, 15, 25:
		return geo.Polygons, true
	}
	return 0, false
}

// Read reads a Shapefile, given its files by extension.
func Read(ctx context.Context, files map[string]source.File) (*geo.Dataset, error) {
	shp, size, release, err := files[".shp"].ReaderAt(ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	r := &reader{out: collect.New(ctx), shp: shp, size: size, next: headerBytes}
	if err := r.open(ctx, files); err != nil {
		return nil, err
	}
	for ; ; r.record++ {
		offset, more, err := r.nextOffset()
		if err != nil {
			return nil, err
		}
		if !more {
			return r.finish()
		}
		if err := r.readRecord(offset); err != nil {
			return nil, err
		}
	}
}

type reader struct {
	out    *collect.Collector
	shp    io.ReaderAt
	size   int64
	index  io.Reader // the .shx, past its header; or nil
	rows   *dbf      // or nil
	next   int64     // where the record after the last one read starts
	record int
	work   rings.Work
	buffer []byte
	points []plane.Point

	deleted, innerOutlines int
}

func (r *reader) open(ctx context.Context, files map[string]source.File) error {
	header, err := r.bytes(0, headerBytes)
	if err != nil || string(header[:len(Magic)]) != Magic {
		return ErrNoHeader
	}
	declared := 2 * int64(binary.BigEndian.Uint32(header[24:]))
	if declared > r.size {
		return fault.New(fault.Unreadable, "the .shp file is cut short, at %d of its %d bytes: export the layer again", r.size, declared)
	}
	if shx, ok := files[".shx"]; ok {
		r.index = bufio.NewReader(shx.Open(ctx))
		if _, err := io.CopyN(io.Discard, r.index, headerBytes); err != nil {
			return cutShort(".shx", err)
		}
	} else if declared > headerBytes {
		r.size = declared
	}
	projection, err := sidecar(ctx, files[".prj"])
	if err == nil {
		err = r.out.StateCRS(projection)
	}
	if err != nil {
		return err
	}
	table, ok := files[".dbf"]
	if !ok {
		r.out.Note("The Shapefile has no .dbf file, so its features have no attributes.")
		return nil
	}
	codePage, err := sidecar(ctx, files[".cpg"])
	if err == nil {
		r.rows, err = openDBF(table.Open(ctx), codePage, r.out)
	}
	return err
}

// sidecar returns the text of a small file, which is empty if the file is absent.
func sidecar(ctx context.Context, file source.File) (string, error) {
	text, err := io.ReadAll(io.LimitReader(file.Text(ctx, nil), 64<<10))
	return strings.Trim(string(text), " \t\r\n\x00\x1a"), err
}

func cutShort(extension string, err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fault.New(fault.Unreadable, "the %s file is cut short: export the layer again", extension)
	}
	return err
}

// nextOffset follows the index if there is one, because a file edited in place has its records out of order.
func (r *reader) nextOffset() (offset int64, more bool, err error) {
	if r.index == nil {
		return r.next, r.next < r.size, nil
	}
	var entry [8]byte
	if _, err = io.ReadFull(r.index, entry[:]); errors.Is(err, io.EOF) {
		return 0, false, nil
	}
	return 2 * int64(binary.BigEndian.Uint32(entry[:])), true, cutShort(".shx", err)
}

func (r *reader) readRecord(offset int64) error {
	header, err := r.bytes(offset, 12)
	if err != nil {
		return err
	}
	shapeType := binary.LittleEndian.Uint32(header[8:])
	if r.next = offset + 8 + 2*int64(binary.BigEndian.Uint32(header[4:])); offset < headerBytes || r.next > r.size {
		return r.damaged()
	}
	if r.rows != nil {
		if deleted, err := r.rows.next(); err != nil {
			return err
		} else if deleted {
			r.deleted++
			return nil
		}
	}
	feature, err := r.shape(shapeType, offset+12)
	if r.out.Forgives(err) {
		feature = geo.Feature{}
	} else if err != nil {
		return err
	}
	return r.out.Add(feature)
}

func (r *reader) finish() (*geo.Dataset, error) {
	if r.rows != nil && r.rows.left > 0 {
		return nil, errMismatch
	}
	if r.deleted > 0 {
		r.out.Note("Records that the Shapefile marks as deleted were left out: %d.", r.deleted)
	}
	if r.innerOutlines > 0 {
		r.out.Note("Clockwise rings inside others were read as outlines, and not as holes: %d. A Shapefile's holes must run counter-clockwise.",
			r.innerOutlines)
	}
	return r.out.Dataset()
}

func (r *reader) damaged() error {
	return fault.New(fault.Unreadable, "the .shp file is damaged at feature %d: export the layer again", r.record)
}

// bytes returns part of the .shp file, valid until the next call.
func (r *reader) bytes(offset, count int64) ([]byte, error) {
	if offset+count > r.size {
		return nil, r.damaged()
	}
	if int64(cap(r.buffer)) < count {
		r.buffer = make([]byte, count)
	}
	if n, err := r.shp.ReadAt(r.buffer[:count], offset); int64(n) < count {
		return nil, err
	}
	return r.buffer[:count], nil
}
