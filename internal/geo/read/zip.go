package read

import (
	"archive/zip"
	"bytes"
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

// layers returns the members that may be layers; or, if there are none, the best reason why.
func (a *archive) layers(ctx context.Context) (layers []member, err error) {
	var refusal error
	for _, m := range a.members {
		switch {
		case m.name == "[Content_Types].xml" && a.has("xl/workbook.xml"), m.name == "content.xml" && a.has("mimetype"):
			return nil, errSpreadsheet
		case m.extension == ".gdbtable":
			refusal = collect.Unsupported("an Esri file geodatabase", "in.gdb")
		case m.extension == ".shp":
			layers = append(layers, m)
		case slices.Contains(shapefile.Extensions, m.extension), a.has(m.stem()+".shp") && !m.isSurelyLayer(), strings.HasSuffix(m.name, ".shp.xml"):
			refusal = cmp.Or(refusal, fault.New(fault.Unreadable, "the zip holds parts of a Shapefile but no .shp file: zip the .shp, .shx, .dbf and .prj files together"))
		default:
			_, err := recognise(ctx, m.file())
			if ctx.Err() != nil {
				return nil, ctx.Err()
			} else if err == nil || m.isSurelyLayer() {
				layers = append(layers, m)
			} else if !errors.Is(err, errUnrecognised) {
				refusal = cmp.Or(refusal, inMember(m, err))
			}
		}
	}
	if len(layers) == 0 || refusal != nil && !slices.ContainsFunc(layers, member.couldBeLayer) {
		return nil, cmp.Or(refusal, fault.New(fault.Unreadable, "the zip holds no file in a format that is read: "+accepted))
	}
	return layers, nil
}

func (a *archive) has(name string) bool {
	_, ok := a.byName[strings.ToLower(name)]
	return ok
}

// isSurelyLayer tells a layer from a read-me or metadata that happens to be text or JSON: only the first may not be passed over when it is broken.
func (m member) isSurelyLayer() bool {
	return slices.Contains([]string{".shp", ".geojson", ".geojsonl", ".geojsons", ".gpkg", ".osm", ".pbf"}, m.extension)
}

func (m member) couldBeLayer() bool {
	return !slices.Contains([]string{"", ".txt", ".md"}, m.extension)
}

// named narrows the layers to those of a name. If there are none, the name is left for a GeoPackage or archive inside.
func named(layers []member, name string) (found []member, innerName string, err error) {
	var names []string
	var containers []member
	for _, m := range layers {
		if names = append(names, m.name); m.isCalled(name) {
			found = append(found, m)
		}
		if slices.Contains([]string{".gpkg", ".zip", ".gz"}, m.extension) {
			containers = append(containers, m)
		}
	}
	isOnlyGeoPackage := len(layers) == 1 && layers[0].extension == ".gpkg" && !strings.EqualFold(path.Ext(name), ".gpkg")
	switch {
	case len(found) > 0 && !isOnlyGeoPackage:
		return found, "", nil
	case len(containers) > 0:
		return containers, name, nil
	default:
		return nil, "", fault.New(fault.Unusable, "%s", fault.Unknown("layer of the zip", name, names))
	}
}

// readFitting reads the one layer among several that holds the kind wanted.
func (a *archive) readFitting(ctx context.Context, members []member, opts Options) (*geo.Dataset, error) {
	var layers []collect.Layer
	var usable []member
	var fitting *geo.Dataset
	var refusal error
	for _, m := range members {
		dataset, kinds, err := a.inspect(ctx, m, opts)
		if f, isFault := fault.As(err); err != nil {
			if !isFault || f.Kind == fault.TooLarge || f.Kind == fault.Unreadable && m.isSurelyLayer() {
				return nil, err
			}
			if refusal == nil || m.isSurelyLayer() {
				refusal = err
			}
			continue
		}
		if slices.Contains(kinds, opts.Want) {
			fitting = dataset
		}
		layers, usable = append(layers, collect.Layer{Name: m.name, Kinds: kinds}), append(usable, m)
	}
	if len(layers) == 0 {
		return nil, refusal
	}
	chosen, err := collect.Choose("zip", layers, opts.Want)
	if err == nil && fitting == nil {
		fitting, err = a.readMember(ctx, usable[chosen], opts)
	}
	if err != nil {
		return nil, err
	}
	if len(layers) > 1 || slices.ContainsFunc(members, func(m member) bool { return m != usable[chosen] && m.couldBeLayer() }) {
		fitting.Notes = append(fitting.Notes, "Of the files in the zip, "+fault.Quote(usable[chosen].name)+" was read.")
	}
	return fitting, nil
}

// inspect returns the kinds of geometry in a member. A Shapefile declares its kind; any other format has to be read.
func (a *archive) inspect(ctx context.Context, m member, opts Options) (*geo.Dataset, []geo.Kind, error) {
	if m.extension != ".shp" {
		dataset, err := a.readMember(ctx, m, opts)
		if err != nil {
			return nil, nil, err
		}
		return dataset, geo.Kinds(dataset.Features...), nil
	}
	head, err := m.file().Head(ctx, headBytes)
	if kind, ok := shapefile.Kind(head); ok && bytes.HasPrefix(head, []byte(shapefile.Magic)) {
		return nil, []geo.Kind{kind}, nil
	}
	return nil, nil, inMember(m, err)
}

func (a *archive) readMember(ctx context.Context, m member, opts Options) (dataset *geo.Dataset, err error) {
	defer func() { err = inMember(m, err) }()
	if m.extension != ".shp" {
		file, err := a.unpackMember(ctx, m)
		if err != nil {
			return nil, err
		}
		return a.read(ctx, file, opts, a.depth)
	}
	files := map[string]source.File{}
	for _, extension := range shapefile.Extensions {
		if part, ok := a.byName[strings.ToLower(m.stem())+extension]; ok {
			if files[extension], err = a.unpackMember(ctx, part); err != nil {
				return nil, err
			}
		}
	}
	return shapefile.Read(ctx, files)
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
