package jobs

import (
	"context"

	"frontage/internal/engine/method"
	"frontage/internal/engine/method/layout"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/study"
	"frontage/internal/engine/town"
	"frontage/internal/store"
	"frontage/internal/support/fault"
)

// settle fills in what a new request takes from its site, and from earlier runs.
func (s *Service) settle(ctx context.Context, work request, body []byte, on *store.Site, today town.Town) (err error) {
	switch work := work.(type) {
	case *runRequest:
		method.Settle(today, &work.policy)
		return s.findStart(ctx, on, &work.policy, "/start_from")
	case *studyRequest:
		if work.spec, err = study.ParseOn(today, body); err != nil {
			return err
		}
		return s.findStart(ctx, on, &work.spec.Base, "/base/start_from")
	case *calibrationRequest:
		method.SettleBase(today, &work.spec.Base)
	}
	return nil
}

// findStart copies into a policy what it needs of the run that it starts from. If that run is gone,
// the copy that the policy came with stands.
func (s *Service) findStart(ctx context.Context, on *store.Site, p *policy.Policy, pointer string) error {
	if p.StartFrom == "" {
		return nil
	}
	start, err := s.startOf(ctx, on, p.StartFrom, pointer)
	switch {
	case err == nil:
		p.StartLayout = start
	case !fault.Is(err, fault.NotFound):
		return err
	case p.StartLayout == "":
		return fault.At(pointer, "there is no run %s: name one on this site or on a variant of it, or leave start_from out",
			fault.Quote(p.StartFrom))
	}
	return nil
}

func (s *Service) startOf(ctx context.Context, on *store.Site, runID, pointer string) (string, error) {
	run, err := s.Store.JobState(ctx, store.Run, runID)
	if err != nil {
		return "", err
	}
	its, err := s.Store.Site(ctx, run.SiteID)
	switch {
	case err != nil:
		return "", err
	case its.FamilyID != on.FamilyID:
		return "", fault.At(pointer, "run %s is on an unrelated site: name one on this site, or on a site with the same blocks", run.ID)
	case run.Status != store.Succeeded:
		return "", fault.At(pointer, "run %s is %s: name one that has succeeded", run.ID, run.Status)
	}
	result, err := s.Store.Plan(ctx, run.ID)
	if err != nil {
		return "", err
	}
	place, err := s.Store.Place(ctx, its.ID)
	if err != nil {
		return "", err
	}
	return layout.StartText(place.Site, result), nil
}
