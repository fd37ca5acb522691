package ingest

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/register"
	"frontage/internal/geo"
	"frontage/internal/geo/read"
	"frontage/internal/geo/read/csv"
	"frontage/internal/support/fault"
)

var ofRegister = regexp.MustCompile(`^(In the|The) ` + registerLayer + ` layer`)

// IsOfRegister reports whether a site's warning is about its register.
func IsOfRegister(warning string) bool { return ofRegister.MatchString(warning) }

func registerFieldOptions() (options []string) {
	for _, column := range register.Columns() {
		options = append(options, register.FieldOption(column))
	}
	return options
}

func (r *request) parseRegister(v *values) {
	r.registerFields = map[string]string{}
	for _, column := range register.Columns() {
		r.registerFields[column] = v.text(register.FieldOption(column))
	}
}

// readRegister returns nil if none was sent. It is apart from the other layers, as it keeps every row, and has no say in the site's frame.
func (r *request) readRegister(ctx context.Context, g ground) ([]site.Listing, error) {
	if !r.has(registerLayer) {
		return nil, nil
	}
	dataset, err := r.readList(ctx)
	if err != nil {
		return nil, under(registerLayer, err)
	}
	rows, err := r.placeRows(dataset, g)
	if err != nil {
		return nil, under(registerLayer, err)
	}
	in := register.Input{Rows: rows, Attributes: &dataset.Attributes, Fields: r.registerFields, Uses: r.uses.OrPaper()}
	listings, warnings, err := register.Read(ctx, r.pool, in)
	if err != nil {
		return nil, under(registerLayer, err)
	}
	for _, warning := range slices.Concat(dataset.Notes, warnings) {
		r.warn("In the %s layer: %s", registerLayer, warning)
	}
	return listings, nil
}

func (r *request) readList(ctx context.Context) (*geo.Dataset, error) {
	f := r.files[registerLayer]
	isNamed := func(text string) bool {
		return text != "" && slices.ContainsFunc(register.Columns(), func(c string) bool { return strings.EqualFold(r.registerFields[c], text) })
	}
	opts := read.Options{
		Want: geo.Polygons, Layer: f.layer, Encoding: r.encoding,
		HasSystem: f.crs != nil && !f.crs.local() || f.crs == nil && r.crs != nil && !r.crs.local(),
		List:      &csv.List{MostRows: site.MaxListings, IsHeading: func(text string) bool { return isNamed(text) || register.IsHeading(text) }},
	}
	dataset, err := read.Dataset(ctx, f.data, opts)
	if fault.Is(err, fault.Unusable) && strings.Contains(err.Error(), "has no layer of") {
		opts.Want = geo.Points
		dataset, err = read.Dataset(ctx, f.data, opts)
	}
	switch {
	case err != nil:
		return nil, err
	case dataset.OpenStreetMap:
		return nil, fault.New(fault.Unusable, "is an extract of OpenStreetMap, and not a list of sites. Were two of the files swapped?")
	case len(dataset.Features) > site.MaxListings:
		return nil, register.ErrTooMany
	}
	return dataset, nil
}

func (v *variant) swapRegister(ctx context.Context) (err error) {
	if v.has(registerLayer) {
		v.forget(ofRegister)
		v.site.Register, err = v.readRegister(ctx, v.ground)
	}
	return err
}
