package read

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"path"
	"slices"
	"strings"

	"frontage/internal/geo"
	"frontage/internal/geo/read/collect"
	"frontage/internal/geo/read/shapefile"
	"frontage/internal/support/fault"
)

// layers returns the members that may be layers; or, if there are none, the best reason why.
func (a *archive) layers(ctx context.Context) (layers []member, err error) {
	var refusal error
	for _, m := range a.members {
		switch {
		case m.name == "[Content_Types].xml" && a.has("xl/workbook.xml"), m.name == "content.xml" && a.has("mimetype"):
			return nil, errSpreadsheet
		case strings.Contains(strings.ToLower(m.name), ".gdb/") && !m.isSurelyLayer(), m.extension == ".gdbtable":
			refusal = errZipped("an Esri file geodatabase", "in.gdb")
		case a.has(m.stem()+".tab") && a.has(m.stem()+".map") && m.isOneOf(".tab", ".map", ".dat", ".id", ".ind"):
			refusal = errZipped("a MapInfo table", "in.tab")
		case a.has(m.stem()+".mif") && m.isOneOf(".mif", ".mid"):
			refusal = errZipped("a MapInfo table", "in.mif")
		case m.extension == ".shp":
			layers = append(layers, m)
		case slices.Contains(shapefile.Extensions, m.extension),
			a.has(m.stem()+".shp") && (!m.isSurelyLayer() || m.isOneOf(".kml", ".dxf", ".parquet")), strings.HasSuffix(m.name, ".shp.xml"):
			refusal = cmp.Or(refusal, fault.New(fault.Unreadable,
				"the zip holds parts of a Shapefile but no .shp file: zip the .shp, .shx, .dbf and .prj files together"))
		default:
			switch _, err := recognise(ctx, m.entry.File); {
			case ctx.Err() != nil:
				return nil, ctx.Err()
			case err == nil || m.isSurelyLayer():
				layers = append(layers, m)
			case !errors.Is(err, errUnrecognised):
				refusal = cmp.Or(refusal, inMember(m, err))
			}
		}
	}
	if len(layers) == 0 || refusal != nil && !slices.ContainsFunc(layers, member.couldBeLayer) {
		return nil, cmp.Or(refusal, fault.New(fault.Unreadable, "the zip holds no file in a format that is read: "+accepted))
	}
	return layers, nil
}

func errZipped(format, exampleName string) error {
	return fault.New(fault.Unreadable, "the zip holds %s, which is not read: unzip it, and convert it with `ogr2ogr -f GPKG out.gpkg %s`",
		format, exampleName)
}

func (m member) isOneOf(extensions ...string) bool { return slices.Contains(extensions, m.extension) }

func (a *archive) has(name string) bool {
	_, ok := a.byName[strings.ToLower(name)]
	return ok
}

// isSurelyLayer tells a layer from a read-me or metadata that happens to be text or JSON: only the first may not
// be passed over when it is broken.
func (m member) isSurelyLayer() bool {
	return m.isOneOf(".shp", ".geojson", ".geojsonl", ".geojsons", ".gpkg", ".osm", ".pbf", ".kml", ".dxf", ".parquet")
}

func (m member) couldBeLayer() bool {
	return !m.isOneOf("", ".txt", ".md")
}

// named narrows the layers to those of a name. If there are none, the name is left for a GeoPackage or archive inside.
func named(layers []member, name string) (found []member, innerName string, err error) {
	var names []string
	var containers []member
	for _, m := range layers {
		names = append(names, m.name)
		if m.isCalled(name) {
			found = append(found, m)
		}
		if m.isOneOf(".gpkg", ".zip", ".gz", ".bz2", ".kml", ".kmz", ".dxf") {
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
	var passedOver []string
	for _, m := range members {
		dataset, kinds, err := a.inspect(ctx, m, opts)
		f, isFault := fault.As(err)
		if err != nil {
			if !isFault || f.Kind == fault.TooLarge || f.Kind == fault.Unreadable && m.isSurelyLayer() {
				return nil, err
			}
			if refusal == nil || m.isSurelyLayer() {
				refusal = err
			}
			if m.isSurelyLayer() {
				passedOver = append(passedOver, "A file in the zip could not be used, and was passed over: "+f.Detail+".")
			}
			continue
		}
		if slices.Contains(kinds, opts.Want) {
			fitting = dataset
		}
		layers = append(layers, collect.Layer{Name: m.name, Kinds: kinds})
		usable = append(usable, m)
	}
	// The layer that was meant is more likely the one that failed than one of another kind.
	holdsWanted := slices.ContainsFunc(layers, func(l collect.Layer) bool { return slices.Contains(l.Kinds, opts.Want) })
	if len(layers) == 0 || len(passedOver) > 0 && !holdsWanted {
		return nil, refusal
	}
	chosen, err := collect.Choose("zip", layers, opts.Want)
	if err == nil && fitting == nil {
		fitting, err = a.readMember(ctx, usable[chosen], opts)
	}
	if err != nil {
		return nil, err
	}
	if len(layers) > 1 || slices.ContainsFunc(members, func(m member) bool { return m.name != usable[chosen].name && m.couldBeLayer() }) {
		fitting.Notes = append(fitting.Notes, "Of the files in the zip, "+fault.Quote(usable[chosen].name)+" was read.")
	}
	fitting.Notes = append(fitting.Notes, passedOver...)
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
	head, err := m.entry.Head(ctx, headBytes)
	if err == nil && !bytes.HasPrefix(head, []byte(shapefile.Magic)) {
		err = shapefile.ErrNoHeader
	}
	if kind, ok := shapefile.Kind(head); ok && err == nil {
		return nil, []geo.Kind{kind}, nil
	}
	return nil, nil, inMember(m, err)
}
