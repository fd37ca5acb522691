package service_test

import (
	"database/sql"
	"net/http"
	"path/filepath"
	"testing"

	"frontage/internal/client"
	"frontage/internal/store/sqlite"
	"frontage/internal/testkit/apitest"
	"frontage/internal/testkit/testenv"
)

// The lock keeps the workers from starting, as a full disk does.
func TestBehindAnotherProgramsLockReadsGoOnAndWritesAreRefused(t *testing.T) {
	testenv.Slow(t)
	t.Parallel()
	config := apitest.SQLite(t)
	var site client.Site
	t.Run("before", func(t *testing.T) { site = apitest.Start(t, config).Create(village()) })
	other, err := sql.Open("sqlite", filepath.Join(config.DataDir, sqlite.FileName)+"?_txlock=immediate")
	check(t, err)
	defer other.Close()
	lock, err := other.BeginTx(t.Context(), nil)
	check(t, err)

	s, path := apitest.Start(t, config), "/v1/sites/"+site.ID
	s.Body(path + "/blocks")
	s.Expect(http.StatusServiceUnavailable, client.Get("/readyz"))
	s.Expect(http.StatusServiceUnavailable, client.Post(path+"/runs", `{}`))
	check(t, lock.Rollback())
	s.Body("/readyz")
	s.Finish(path+"/runs", `{}`)
}
