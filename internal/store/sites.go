package store

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/go-json-experiment/json"

	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/geo"
	"frontage/internal/layer"
	"frontage/internal/support/fault"
)

// SitePrefix starts every site's id. A job's id starts with its Kind.
const SitePrefix = "site"

// Site is a site's row. Its geometry is an artifact: see Place.
type Site struct {
	Seq         int64
	ID          string
	Name        string
	ParentID    string // the site that it was derived from, if any, which may since have been deleted
	FamilyID    string // shared by the sites that have the same blocks
	Attribution string // the credit that its exports carry, if any
	Uses        use.Table
	Facts       SiteFacts
	// ObservedRevision counts the observed layers that the site has been given.
	ObservedRevision int
	CreatedAt        time.Time

	requestHash string
}

// NewSite is a site to be saved.
type NewSite struct {
	Name             string
	Parent           *Site
	HasOwnBlocks     bool // other than its parent's, so that it starts a family
	Place            *geo.Place
	Observed         *site.Observed
	Warnings         []string
	ObservedWarnings []string
	Idempotency      Idempotency
}

const (
	placeName   = "place"
	siteColumns = `seq, id, name, parent_id, family_id, attribution, uses, facts, observed_revision, request_hash, created_at`
)

func observedName(revision int) string { return fmt.Sprintf("observed/%d", revision) }

func noSite(id string) error {
	return fault.New(fault.NotFound, "there is no site %s: GET /v1/sites lists them", fault.Quote(id))
}

// CreateSite saves a site whole, or not at all. A repeated request gets the site of the first.
func (s *Store) CreateSite(ctx context.Context, in NewSite) (*Site, error) {
	row := &Site{ID: newID(SitePrefix), Name: in.Name, Attribution: in.Place.Site.Attribution,
		Uses: in.Place.Site.Uses(), Facts: factsOf(in), CreatedAt: now()}
	row.FamilyID = row.ID
	if in.Parent != nil {
		row.ParentID = in.Parent.ID
		if !in.HasOwnBlocks {
			row.FamilyID = in.Parent.FamilyID
		}
	}
	contents := map[string]any{placeName: in.Place}
	if in.Observed != nil {
		row.ObservedRevision = 1
		contents[observedName(1)] = in.Observed
	}
	var artifacts []*artifact
	for name, value := range contents {
		a, err := newArtifact(ofSite, row.ID, name, value)
		if err != nil {
			return nil, err
		}
		artifacts = append(artifacts, a)
	}
	err := s.write(ctx, func(tx Tx) error {
		if err := insertSite(ctx, tx, row, in.Idempotency); err != nil {
			return err
		}
		if err := insertArtifacts(ctx, tx, artifacts); err != nil {
			return err
		}
		return publishSite(ctx, tx, row.ID, in.Place, in.Observed)
	})
	if errors.Is(err, errOvertaken) {
		first, err := s.RepeatedSite(ctx, in.Idempotency)
		if first == nil && err == nil {
			err = errFirstDeleted
		}
		return first, err
	}
	if err != nil {
		return nil, err
	}
	s.remember(artifacts...)
	return row, nil
}

func publishSite(ctx context.Context, tx Tx, id string, place *geo.Place, seen *site.Observed) error {
	for _, overlay := range overlaysOf(place, seen) {
		if err := tx.Publish(ctx, OverlaysTable, id, layer.Overlay(place, overlay)); err != nil {
			return err
		}
	}
	for _, published := range []struct {
		table    FeatureTable
		features *layer.Layer
	}{
		{SegmentsTable, layer.Segments(place)},
		{BlocksTable, layer.Blocks(place, nil)},
		{BuildingsTable, layer.Buildings(place)},
		{PlacesTable, layer.Places(place)},
		{ContextTable, layer.Context(place)},
		{RegisterTable, layer.Register(place)},
	} {
		if err := tx.Publish(ctx, published.table, id, published.features); err != nil {
			return err
		}
	}
	return nil
}

var errFirstDeleted = fault.New(fault.Conflict, "what this Idempotency-Key made has just been deleted: send the request again")

func insertSite(ctx context.Context, tx Tx, row *Site, once Idempotency) error {
	facts, err := json.Marshal(row.Facts)
	if err != nil {
		return err
	}
	uses, err := json.Marshal(row.Uses)
	if err != nil {
		return err
	}
	err = tx.Query(ctx, func(r Row) error { return r.Scan(&row.Seq) }, `
		INSERT INTO sites (id, name, parent_id, family_id, attribution, uses, facts, observed_revision, request_key, request_hash, created_at)
		VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11) ON CONFLICT (request_key) DO NOTHING RETURNING seq`,
		row.ID, row.Name, row.ParentID, row.FamilyID, row.Attribution, string(uses), string(facts),
		row.ObservedRevision, once.key(), once.Hash, row.CreatedAt)
	if err == nil && row.Seq == 0 {
		return errOvertaken
	}
	return err
}

// RepeatedSite returns the site that an earlier request with the same key made, or nil.
func (s *Store) RepeatedSite(ctx context.Context, once Idempotency) (*Site, error) {
	if once.Key == "" {
		return nil, nil
	}
	sites, err := s.sites(ctx, `WHERE request_key = $1`, once.Key)
	if err != nil || len(sites) == 0 {
		return nil, err
	}
	return sites[0], once.check(sites[0].requestHash)
}

// Site returns a site's row.
func (s *Store) Site(ctx context.Context, id string) (*Site, error) {
	if !isID(id) {
		return nil, noSite(id)
	}
	sites, err := s.sites(ctx, `WHERE id = $1`, id)
	if err != nil {
		return nil, err
	}
	if len(sites) == 0 {
		return nil, noSite(id)
	}
	return sites[0], nil
}

// Sites lists sites, the newest first.
func (s *Store) Sites(ctx context.Context, page Page) ([]*Site, error) {
	var where filter
	clause := where.clause(page)
	return s.sites(ctx, clause, where.args...)
}

func (s *Store) sites(ctx context.Context, clause string, args ...any) ([]*Site, error) {
	var sites []*Site
	err := s.query(ctx, func(r Row) error {
		var row Site
		var uses, facts []byte
		err := r.Scan(&row.Seq, &row.ID, &row.Name, &row.ParentID, &row.FamilyID, &row.Attribution, &uses,
			&facts, &row.ObservedRevision, &row.requestHash, &row.CreatedAt)
		if err != nil {
			return err
		}
		if err := json.Unmarshal(uses, &row.Uses); err != nil {
			return err
		}
		row.CreatedAt, row.Uses = row.CreatedAt.UTC(), row.Uses.OrPaper()
		sites = append(sites, &row)
		err = json.Unmarshal(facts, &row.Facts)
		row.Facts.Today.complete()
		return err
	}, `SELECT `+siteColumns+` FROM sites `+clause, args...)
	return sites, err
}

// DeleteSite deletes a site with all its jobs. Those that are running stop when they notice.
func (s *Store) DeleteSite(ctx context.Context, id string) error {
	if !isID(id) {
		return noSite(id)
	}
	defer s.ended.notify()
	return s.write(ctx, func(tx Tx) error {
		deleted, err := tx.Exec(ctx, `DELETE FROM sites WHERE id = $1`, id)
		if err == nil && deleted == 0 {
			return noSite(id)
		}
		return err
	})
}

// holdSite keeps a site from being deleted until the transaction ends. It comes before any lock
// on one of the site's jobs, which is the order in which a deletion takes them.
func holdSite(ctx context.Context, tx Tx, id string) error {
	held, err := tx.Hold(ctx, id)
	if err == nil && !held {
		return noSite(id)
	}
	return err
}

// Place returns a site's geometry.
func (s *Store) Place(ctx context.Context, siteID string) (*geo.Place, error) {
	return cached[geo.Place](ctx, s, ofSite, siteID, placeName)
}

// Observed returns one revision of a site's observed layer; nil for revision 0.
func (s *Store) Observed(ctx context.Context, siteID string, revision int) (*site.Observed, error) {
	if revision == 0 {
		return nil, nil
	}
	return cached[site.Observed](ctx, s, ofSite, siteID, observedName(revision))
}

// SetObserved gives a site a new observed layer. Earlier ones stay, for the jobs that used them.
func (s *Store) SetObserved(ctx context.Context, row *Site, observed *site.Observed, warnings []string) (*Site, error) {
	place, err := s.Place(ctx, row.ID)
	if err != nil {
		return nil, err
	}
	changed := *row
	changed.Facts.Overlays = overlayFactsOf(place, observed)
	changed.Facts.Observed = observedFactsOf(row.Uses, observed, warnings)
	facts, err := json.Marshal(changed.Facts)
	if err != nil {
		return nil, err
	}
	a, err := newArtifact(ofSite, row.ID, "", observed)
	if err != nil {
		return nil, err
	}
	err = s.write(ctx, func(tx Tx) error {
		changed.ObservedRevision = 0
		err := tx.Query(ctx, func(r Row) error { return r.Scan(&changed.ObservedRevision) },
			`UPDATE sites SET facts = $2, observed_revision = observed_revision + 1 WHERE id = $1 RETURNING observed_revision`,
			row.ID, string(facts))
		if err != nil {
			return err
		}
		if changed.ObservedRevision == 0 {
			return noSite(row.ID)
		}
		a.name = observedName(changed.ObservedRevision)
		if _, err := a.insert(ctx, tx); err != nil {
			return err
		}
		if err := tx.UnpublishOverlay(ctx, row.ID, site.ObservedOverlay); err != nil || observed.Layer == nil {
			return err
		}
		return tx.Publish(ctx, OverlaysTable, row.ID, layer.Overlay(place, observed.Layer))
	})
	return &changed, err
}
