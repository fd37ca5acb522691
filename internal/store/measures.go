package store

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"frontage/internal/engine/measure/centrality"
)

const measuresPrefix = "centrality/"

func measuresName(key centrality.Key, scope centrality.Scope) string {
	return fmt.Sprintf("%s%s/%g/%d/%d/%d", measuresPrefix, key.Cost, key.RadiusM, key.Origins, key.Seed, scope)
}

// storedAs returns the name under which a need is met, in its own scope or a wider one.
func storedAs(need centrality.Need, names []string) (string, bool) {
	for scope := need.Scope; scope <= centrality.Everywhere; scope++ {
		if name := measuresName(need.Key, scope); slices.Contains(names, name) {
			return name, true
		}
	}
	return "", false
}

// MissingMeasures returns the needs that have not been computed for a site.
func (s *Store) MissingMeasures(ctx context.Context, siteID string, needs []centrality.Need) ([]centrality.Need, error) {
	names, err := s.names(ctx, ofSite, siteID, measuresPrefix)
	return slices.DeleteFunc(centrality.Merge(needs), func(need centrality.Need) bool {
		_, stored := storedAs(need, names)
		return stored
	}), err
}

// Measures returns measures that have been computed for a site.
func (s *Store) Measures(ctx context.Context, siteID string, needs []centrality.Need) (centrality.Set, error) {
	names, err := s.names(ctx, ofSite, siteID, measuresPrefix)
	if err != nil {
		return nil, err
	}
	set := make(centrality.Set)
	for _, need := range centrality.Merge(needs) {
		name, stored := storedAs(need, names)
		if !stored {
			// Measures go only with their site.
			return nil, noSite(siteID)
		}
		if set[need.Key], err = cached[centrality.Measures](ctx, s, ofSite, siteID, name); err != nil {
			return nil, err
		}
	}
	return set, nil
}

// SaveMeasures keeps measures for every later job on the site.
func (s *Store) SaveMeasures(ctx context.Context, siteID string, set centrality.Set) error {
	var artifacts []*artifact
	for key, measures := range set {
		a, err := newArtifact(ofSite, siteID, measuresName(key, measures.Scope), measures)
		if err != nil {
			return err
		}
		artifacts = append(artifacts, a)
	}
	// Writers that insert in one order cannot deadlock.
	slices.SortFunc(artifacts, func(a, b *artifact) int { return strings.Compare(a.name, b.name) })
	err := s.write(ctx, func(tx Tx) error {
		if err := holdSite(ctx, tx, siteID); err != nil {
			return err
		}
		return insertArtifacts(ctx, tx, artifacts)
	})
	if err == nil {
		s.remember(artifacts...)
	}
	return err
}
