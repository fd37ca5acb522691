package read

import (
	"archive/zip"
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"path"
	"slices"
	"strings"

	"frontage/internal/fault"
	"frontage/internal/geo"
	"frontage/internal/geo/read/collect"
	"frontage/internal/geo/read/shapefile"
	"frontage/internal/geo/read/source"
)

const (
	maxZipEntries = 10_000
	// maxZipDirectoryBytes stops the list of entries from being loaded whole just to find that it is too long.
	maxZipDirectoryBytes = 8 << 20
)

var errZipEntries = fault.New(fault.TooLarge, "the zip holds more than the limit of 10,000 files: zip only the layer that you need")

// member is a file in a zip. Its name is only ever compared and quoted: nothing is written by it.
type member struct {
	name, extension string // the name is the whole path, and the extension is in lower case
	entry           *zip.File
}

// stem returns the path without its extension.
func (m member) stem() string { return m.name[:len(m.name)-len(path.Ext(m.name))] }

func (m member) isCalled(name string) bool {
	return slices.ContainsFunc([]string{m.name, m.stem(), path.Base(m.name), path.Base(m.stem())},
		func(spelling string) bool { return strings.EqualFold(spelling, name) })
}

func (m member) file() source.File {
	return source.Packed("zip", func() (io.Reader, error) {
		const encrypted = 1
		if m.entry.Flags&encrypted != 0 {
			return nil, fault.New(fault.Unreadable, "the zip is protected by a password: zip the files again without one")
		}
		r, err := m.entry.Open()
		if errors.Is(err, zip.ErrAlgorithm) {
			return nil, fault.New(fault.Unreadable, "the zip uses a compression method that is not read, such as Deflate64 or LZMA: zip the files again with Deflate")
		}
		return r, err
	})
}

// archive is an open zip.
type archive struct {
	*upload
	depth   int
	members []member          // in the order of their names
	byName  map[string]member // in lower case
}

func (u *upload) readZip(ctx context.Context, file source.File, opts Options, depth int) (*geo.Dataset, error) {
	content, size, release, err := file.ReaderAt(ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	a := &archive{upload: u, depth: depth, byName: map[string]member{}}
	if err := a.list(content, size); err != nil {
		return nil, err
	}
	layers, err := a.layers(ctx)
	if err != nil {
		return nil, err
	}
	if opts.Layer != "" {
		if layers, opts.Layer, err = named(layers, opts.Layer); err != nil {
			return nil, err
		}
	}
	if len(layers) == 1 {
		return a.readMember(ctx, layers[0], opts)
	}
	return a.readFitting(ctx, layers, opts)
}

// metered fails once more than its allowance has been read.
type metered struct {
	io.ReaderAt
	allowance int64
}

func (m *metered) ReadAt(p []byte, offset int64) (int, error) {
	if m.allowance -= int64(len(p)); m.allowance < 0 {
		return 0, errZipEntries
	}
	return m.ReaderAt.ReadAt(p, offset)
}

func (a *archive) list(content io.ReaderAt, size int64) error {
	meter := &metered{content, maxZipDirectoryBytes}
	directory, err := zip.NewReader(meter, size)
	switch {
	case meter.allowance < 0, directory != nil && len(directory.File) > maxZipEntries:
		return errZipEntries
	case err != nil && !errors.Is(err, zip.ErrInsecurePath):
		return fault.New(fault.Unreadable, "the zip archive is damaged or cut short (%v): pack it and send it again", err)
	}
	meter.allowance = math.MaxInt64
	for _, entry := range directory.File {
		name := strings.ToValidUTF8(strings.ReplaceAll(entry.Name, `\`, "/"), "_")
		if isDebris := strings.HasPrefix(path.Base(name), ".") || strings.Contains("/"+name, "/__MACOSX/"); isDebris || strings.HasSuffix(name, "/") {
			continue
		}
		m := member{name: name, extension: strings.ToLower(path.Ext(name)), entry: entry}
		a.members, a.byName[strings.ToLower(name)] = append(a.members, m), m
	}
	slices.SortStableFunc(a.members, func(m, n member) int { return cmp.Compare(m.name, n.name) })
	return nil
}

func (a *archive) readMember(ctx context.Context, m member, opts Options) (dataset *geo.Dataset, err error) {
	defer func() { err = inMember(m, err) }()
	if m.extension != ".shp" {
		file, err := a.unpackMember(ctx, m)
		if err != nil {
			return nil, err
		}
		if dataset, err = a.read(ctx, file, opts, a.depth); err == nil && a.hasEditLog(m) {
			dataset.Notes = append(dataset.Notes, fault.Quote(m.name)+" was zipped while it was open, and may lack the latest edits: close it, and zip it again.")
		}
		return dataset, err
	}
	files := map[string]source.File{}
	for _, extension := range shapefile.Extensions {
		if part, ok := a.byName[strings.ToLower(m.stem())+extension]; ok {
			if files[extension], err = a.unpackMember(ctx, part); err != nil {
				return nil, err
			}
		}
	}
	return collect.Gather(ctx, a.size, opts.Polygons, func(ctx context.Context) (*geo.Dataset, error) { return shapefile.Read(ctx, files) })
}

// hasEditLog reports whether a GeoPackage came with SQLite's log of recent changes, which is not read.
func (a *archive) hasEditLog(m member) bool {
	log, ok := a.byName[strings.ToLower(m.name)+"-wal"]
	return ok && log.entry.UncompressedSize64 > 0
}

func (a *archive) unpackMember(ctx context.Context, m member) (source.File, error) {
	// A size that is admitted saves counting. One that is understated fails as damage, when it is passed.
	if m.entry.UncompressedSize64 > uint64(a.allowance) {
		return source.File{}, source.ErrUnpacked
	}
	return a.unpack(ctx, m.file())
}

// inMember says in which file of the zip a fault lies.
func inMember(m member, err error) error {
	if f, ok := fault.As(err); ok {
		return fault.New(f.Kind, "%s in the zip: %s", fault.Quote(m.name), f.Detail)
	}
	return err
}
