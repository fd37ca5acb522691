package jobs

import (
	"context"
	"slices"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/town"
	"frontage/internal/store"
)

type analysisRequest struct{ analysis centrality.Analysis }

func parseAnalysis(body []byte) (request, error) {
	analysis, err := centrality.ParseAnalysis(body)
	return &analysisRequest{analysis}, err
}

func (r *analysisRequest) name() string             { return r.analysis.Name }
func (r *analysisRequest) document() any            { return &r.analysis }
func (r *analysisRequest) needs() []centrality.Need { return r.analysis.Needs() }
func (r *analysisRequest) check(town.Town) error    { return nil }
func (r *analysisRequest) effort(int) float64       { return 0 }

// proceed has nothing left to compute: the result is the site's stored measures.
func (r *analysisRequest) proceed(ctx context.Context, t *task, _ advanceArgs) error {
	row, err := t.Store.Site(ctx, t.job.SiteID)
	if err != nil {
		return err
	}
	approximate := slices.ContainsFunc(r.needs(), func(need centrality.Need) bool { return need.Key.Estimated(row.Facts.SegmentCount) })
	var warnings []string
	if approximate {
		warnings = append(warnings, "The measures at the largest radii are approximate: they are estimated from a sample of origins.")
	}
	told, err := outcome(warnings, struct {
		Approximate bool `json:"approximate"`
	}{approximate})
	if err != nil {
		return err
	}
	return t.succeed(ctx, &store.Success{Job: t.job, Outcome: told})
}
