package api_test

import (
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"frontage/internal/api/reply"
	"frontage/internal/client"
	"frontage/internal/service"
	"frontage/internal/testkit/apitest"
	"frontage/internal/testkit/testenv"
)

// The triggers raise PostgreSQL's own error for a full disk, late in each transaction.
// bench's full-disk scenario fills a real one, which needs root.
func TestAFullDiskUnderPostGIS(t *testing.T) {
	config := apitest.PostGIS(t)
	s := apitest.StartAs(t, service.Serve, config, slog.DiscardHandler)
	site := s.Create(postGrid())
	first := s.Finish(site.Links["runs"], "")
	db, err := pgx.Connect(t.Context(), config.DatabaseURL)
	check(t, err)
	defer db.Close(t.Context())
	_, err = db.Exec(t.Context(), `
		CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
		CREATE TRIGGER no_room BEFORE INSERT ON blocks EXECUTE FUNCTION no_room();
		CREATE TRIGGER no_room BEFORE INSERT ON lots EXECUTE FUNCTION no_room()`)
	check(t, err)

	refuse(t, s, http.StatusInsufficientStorage, postGrid(), "disk is full", "nothing was saved")
	held := apitest.Decode[client.Job](t, s.Expect(http.StatusAccepted, client.Post(site.Links["runs"], "")).Body)
	for told := ""; !strings.Contains(told, "disk is full"); {
		if told = string(s.Expect(http.StatusOK, client.Get(held.Links["self"]).With("Prefer", "wait=0.02")).Body); strings.Contains(told,
			"succeeded") {
			t.Fatalf("it was saved on a full disk: %s", told)
		}
	}
	want := s.Body(first.Links["lots"])

	_, err = db.Exec(t.Context(), `DROP FUNCTION no_room CASCADE`)
	check(t, err)
	if got := s.Expect(http.StatusOK, client.Get(held.Links["lots"]).Waiting()).Body; string(got) != string(want) {
		t.Error("the run that was held up has other lots")
	}
	var sites, segmentSites, lots int
	check(t, db.QueryRow(t.Context(), `SELECT (SELECT count(*) FROM sites), (SELECT count(DISTINCT site_id) FROM segments),
		(SELECT count(*) FROM lots WHERE run_id = $1)`, held.ID).Scan(&sites, &segmentSites, &lots))
	if sites != 1 || segmentSites != 1 || lots != len(s.Features(first.Links["lots"])) ||
		strings.Contains(string(s.Body(held.Links["self"])), "is full") {
		t.Errorf("%d sites, segments of %d, %d lots, and %s", sites, segmentSites, lots, s.Body(held.Links["self"]))
	}
}

func TestNoRoomForATemporaryFileIsNamed(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		testenv.Unavailable(t, "this system has no /dev/full")
	}
	written := httptest.NewRecorder()
	request := reply.WithExchange(httptest.NewRequestWithContext(t.Context(), http.MethodPost, "/v1/sites", nil), &reply.Exchange{})
	reply.Error(written, request, os.WriteFile("/dev/full", []byte("a"), 0o600))
	if written.Code != http.StatusInsufficientStorage || !strings.Contains(written.Body.String(), "TMPDIR") {
		t.Errorf("got %d %s", written.Code, written.Body)
	}
}
