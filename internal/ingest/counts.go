package ingest

import (
	"cmp"
	"context"
	"slices"

	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/census"
	"frontage/internal/support/fault"
)

const knownDwellings, knownResidents, knownJobs = "known_dwellings", "known_residents", "known_jobs"

var totalOptions = []string{knownDwellings, knownResidents, knownJobs}

func censusFieldOptions() (options []string) {
	for _, column := range census.Columns() {
		options = append(options, census.FieldOption(column))
	}
	return options
}

func (r *request) parseCounts(v *values) {
	r.totals = site.Figures{Dwellings: v.count(knownDwellings), Residents: v.count(knownResidents), Jobs: v.count(knownJobs)}
	r.censusFields = map[string]string{}
	for _, column := range census.Columns() {
		r.censusFields[column] = v.text(census.FieldOption(column))
	}
}

// count returns nil if the option is blank.
func (v *values) count(name string) *float64 {
	text := v.text(name)
	if text == "" {
		return nil
	}
	count, ok := census.ParseTotal(text)
	if !ok {
		v.faults.Add(pointer(name), "must be a number from 0 to %d, not %s", census.MaxCount, fault.Quote(text))
	}
	return &count
}

// IsOfCounts reports whether a site's warning is about its census or its totals.
func IsOfCounts(warning string) bool {
	return ofCounts.MatchString(warning) || ofCensus.MatchString(warning)
}

func (r *request) hasCounts() bool { return r.has(censusLayer) || r.totals != site.Figures{} }

// count scales a site to the upload's counts, together with those of its own that they do not replace. l is the placed census, or nil.
func (r *request) count(ctx context.Context, s *site.Site, seen *site.Observed, l *layer) error {
	if !r.hasCounts() && s.Known == nil {
		return nil
	}
	known := *cmp.Or(s.Known, &site.Known{})
	s.Known = &known
	known.Totals = site.Figures{
		Dwellings: cmp.Or(r.totals.Dwellings, known.Totals.Dwellings),
		Residents: cmp.Or(r.totals.Residents, known.Totals.Residents),
		Jobs:      cmp.Or(r.totals.Jobs, known.Totals.Jobs),
	}
	if l != nil && len(s.Blocks) > 0 {
		var err error
		if known.Areas, err = r.readCensus(ctx, s, l); err != nil {
			return under(censusLayer, err)
		}
	}
	notes, err := census.Count(ctx, r.pool, s, seen)
	s.Repairs = slices.Concat(s.Repairs, notes.Repairs)
	r.warnings = append(r.warnings, notes.Warnings...)
	return err
}

func (r *request) readCensus(ctx context.Context, s *site.Site, l *layer) ([]site.CensusArea, error) {
	in := census.Input{Attributes: &l.attributes, Fields: r.censusFields}
	for _, f := range l.features() {
		in.Features = append(in.Features, census.Feature{Polygons: f.Polygons, Points: f.Points, Source: f.Source})
	}
	areas, notes, err := census.Read(ctx, r.pool, in, s)
	s.Repairs = slices.Concat(s.Repairs, l.repairs, notes.Repairs)
	r.warnOfRepairs(l) // as a row that is left out takes its count with it
	for _, warning := range notes.Warnings {
		r.warn("In the %s layer: %s", censusLayer, warning)
	}
	return areas, err
}
