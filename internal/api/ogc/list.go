package ogc

import (
	"context"
	"fmt"
	"net/http"

	"frontage/internal/api/reply"
	"frontage/internal/catalog"
	"frontage/internal/store"
	"frontage/internal/support/fault"
)

// ownersPerPage is the most sites, and the most jobs, on a page of a list.
const ownersPerPage = 50

// listCursor is where a page of a list starts: before these Seqs, or at the newest where they are 0.
type listCursor struct{ sites, jobs int64 }

// pastOldest is the cursor of a list that has ended, as Seqs start at 1.
const pastOldest = 1

// listPage is some owners, and where the next page starts.
type listPage struct {
	owners []catalog.Owner
	next   listCursor
}

var listEnd = listCursor{pastOldest, pastOldest}

func (s service) collections(w http.ResponseWriter, r *http.Request, within scope) error {
	at, err := parseCursor(r)
	if err != nil {
		return err
	}
	page, err := s.listPage(r.Context(), within, at)
	if err != nil {
		return err
	}
	var views []collectionView
	for _, owner := range page.owners {
		for _, entry := range s.Layers(owner) {
			views = append(views, newCollection(entry, within).view(r))
		}
	}
	if len(views) == 0 && at == (listCursor{}) {
		views = append(views, noSitesYet.view(r))
	}
	links := []link{selfLink(r, jsonType)}
	if page.next != listEnd {
		links = append(links, olderLink(r, within, page.next))
	}
	return reply.JSON(w, http.StatusOK, struct {
		Links       []link           `json:"links"`
		Collections []collectionView `json:"collections"`
	}{links, views})
}

// olderLink is a next link only within a site. Clients follow those to the end, and GDAL's tools then
// read a page of every layer, so the whole server's older layers are an archive (RFC 5005) instead.
func olderLink(r *http.Request, within scope, at listCursor) link {
	older := link{
		Href: reply.URLWith(r, "before", fmt.Sprintf("%d.%d", at.sites, at.jobs)), Rel: "next", Type: jsonType, Title: "Older layers",
	}
	if within.isWholeServer() {
		older.Rel = "prev-archive"
	}
	return older
}

func parseCursor(r *http.Request) (at listCursor, err error) {
	// OGC API – Common lets a client send limit, and lets a server choose its own page size.
	query, err := jsonQuery(r, "before", "limit")
	if err != nil {
		return at, err
	}
	if _, err := pageSize(query); err != nil || !query.Has("before") {
		return at, err
	}
	text := query.Get("before")
	_, err = fmt.Sscanf(text+"\n", "%d.%d\n", &at.sites, &at.jobs)
	if err != nil || min(at.sites, at.jobs) < pastOldest {
		return at, reply.BadParameter("before", "must come from the link to a list's older layers, which %s does not", fault.Quote(text))
	}
	return at, nil
}

func (s service) listPage(ctx context.Context, within scope, at listCursor) (listPage, error) {
	page := listPage{next: listEnd}
	if within.isWholeServer() {
		sites, err := s.Store.Sites(ctx, store.Page{Before: at.sites, Limit: ownersPerPage + 1})
		if err != nil {
			return page, err
		}
		if len(sites) > ownersPerPage {
			sites = sites[:ownersPerPage]
			page.next.sites = sites[ownersPerPage-1].Seq
		}
		for _, site := range sites {
			page.owners = append(page.owners, catalog.Owner{Site: site})
		}
		return s.withJobs(ctx, page, "", at)
	}
	if at == (listCursor{}) {
		page.owners = []catalog.Owner{within.owner}
	}
	if within.owner.Job != nil {
		return page, nil
	}
	return s.withJobs(ctx, page, within.owner.Site.ID, at)
}

// withJobs adds the jobs that have succeeded, of one site or, given no id, of all.
func (s service) withJobs(ctx context.Context, page listPage, siteID string, at listCursor) (listPage, error) {
	jobs, err := s.Store.JobStates(ctx,
		store.JobQuery{SiteID: siteID, Status: store.Succeeded, Page: store.Page{Before: at.jobs, Limit: ownersPerPage + 1}})
	if err != nil {
		return page, err
	}
	if len(jobs) > ownersPerPage {
		jobs = jobs[:ownersPerPage]
		page.next.jobs = jobs[ownersPerPage-1].Seq
	}
	sites := make(map[string]*store.Site)
	for _, owner := range page.owners {
		sites[owner.Site.ID] = owner.Site
	}
	for _, job := range jobs {
		if sites[job.SiteID] == nil {
			site, err := s.Store.Site(ctx, job.SiteID)
			if fault.Is(err, fault.NotFound) {
				continue // deleted a moment ago, and its jobs with it
			}
			if err != nil {
				return page, err
			}
			sites[job.SiteID] = site
		}
		page.owners = append(page.owners, catalog.Owner{Site: sites[job.SiteID], Job: job})
	}
	return page, nil
}
