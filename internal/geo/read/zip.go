package read

import (
	"context"
	"path"
	"slices"
	"strings"

	"frontage/internal/geo"
	"frontage/internal/geo/read/collect"
	"frontage/internal/geo/read/shapefile"
	"frontage/internal/geo/read/source"
	"frontage/internal/geo/read/xlsx"
	"frontage/internal/support/fault"
)

// member is a file in a zip. Its name is only ever compared and quoted: nothing is written by it.
type member struct {
	name, extension string // the name is the whole path, and the extension is in lower case
	entry           source.Entry
}

// stem returns the path without its extension.
func (m member) stem() string { return m.name[:len(m.name)-len(path.Ext(m.name))] }

func (m member) isCalled(name string) bool {
	return slices.ContainsFunc([]string{m.name, m.stem(), path.Base(m.name), path.Base(m.stem())},
		func(spelling string) bool { return strings.EqualFold(spelling, name) })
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
	entries, err := source.ListZip(content, size)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		m := member{name: entry.Name, extension: strings.ToLower(path.Ext(entry.Name)), entry: entry}
		a.members = append(a.members, m)
		a.byName[strings.ToLower(m.name)] = m
	}
	if opts.List != nil && a.has("xl/workbook.xml") {
		return a.readWorkbook(ctx, file, opts)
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

// readWorkbook trusts no size that the zip states, but unpacks each member once to count it.
func (a *archive) readWorkbook(ctx context.Context, file source.File, opts Options) (*geo.Dataset, error) {
	left := min(a.allowance, xlsx.MaxUnpackedBytes)
	for _, m := range a.members {
		if m.entry.Size > uint64(left) {
			return nil, xlsx.ErrTooLarge
		}
		_, size, err := m.entry.Measure(ctx, left)
		if err != nil {
			return nil, inMember(m, err)
		}
		left -= size
		a.allowance -= size
	}
	return xlsx.Read(ctx, file.Open(ctx), opts.Layer, opts.List)
}

func (a *archive) readMember(ctx context.Context, m member, opts Options) (dataset *geo.Dataset, err error) {
	defer func() { err = inMember(m, err) }()
	if m.extension != ".shp" {
		file, err := a.unpackMember(ctx, m)
		if err != nil {
			return nil, err
		}
		if dataset, err = a.read(ctx, file, opts, a.depth); err == nil && a.hasEditLog(m) {
			dataset.Notes = append(dataset.Notes,
				fault.Quote(m.name)+" was zipped while it was open, and may lack the latest edits: close it, and zip it again.")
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
	// A .cpg that says UTF-8 is believed, as one upload may mix old files with new.
	if stated, _ := files[".cpg"].Head(ctx, 16); opts.Encoding != "" && !strings.Contains(strings.ToUpper(string(stated)), "UTF") {
		files[".cpg"] = source.Bytes([]byte(opts.Encoding))
	}
	return collect.Gather(ctx, a.size, opts.Polygons, opts.Glance, func(ctx context.Context) (*geo.Dataset, error) {
		return shapefile.Read(ctx, files)
	})
}

// hasEditLog reports whether a GeoPackage came with SQLite's log of recent changes, which is not read.
func (a *archive) hasEditLog(m member) bool {
	log, ok := a.byName[strings.ToLower(m.name)+"-wal"]
	return ok && log.entry.Size > 0
}

func (a *archive) unpackMember(ctx context.Context, m member) (source.File, error) {
	// A size that is admitted saves counting. One that is understated fails as damage, when it is passed.
	if m.entry.Size > uint64(a.allowance) {
		return source.File{}, source.ErrUnpacked
	}
	return a.unpack(ctx, m.entry.File)
}

// inMember says in which file of the zip a fault lies.
func inMember(m member, err error) error {
	if f, ok := fault.As(err); ok {
		return fault.New(f.Kind, "%s in the zip: %s", fault.Quote(m.name), f.Detail)
	}
	return err
}
