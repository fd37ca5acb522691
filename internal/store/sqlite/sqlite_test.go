package sqlite

import (
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"testing"

	"frontage/internal/store"
	"frontage/internal/testkit/storetest"
)

func newDatabase(t *testing.T) storetest.Open {
	// Each of these characters means something in a database URI.
	dir := filepath.Join(t.TempDir(), "my plans #1 100%?")
	return func(log *slog.Logger) (store.Database, error) {
		db, err := Open(t.Context(), dir, log)
		if err == nil {
			_, err = os.Stat(filepath.Join(dir, FileName))
		}
		return db, err
	}
}

func TestContract(t *testing.T) { storetest.Run(t, newDatabase) }

func TestAFullDiskIsNamedAndSavesNothing(t *testing.T) {
	f := storetest.NewFixture(t, newDatabase(t))
	limit := func(pages int) {
		if _, err := f.DB.(*Database).writer.Exec(fmt.Sprintf("PRAGMA max_page_count = %d", pages)); err != nil {
			t.Fatal(err)
		}
	}
	limit(f.Count("PRAGMA page_count") + 3)
	var err error
	saved := -1
	for ; err == nil && saved < 100; saved++ {
		_, err = f.CreateSite(t.Context(), f.Village())
	}
	if failure, ok := errors.AsType[*store.Error](err); !ok || !failure.Full || !f.Full() {
		t.Fatalf("got %v, want a full disk", err)
	}
	if sites, artifacts := f.Count("SELECT count(*) FROM sites"),
		f.Count("SELECT count(*) FROM site_artifacts"); sites != saved || artifacts != 2*saved {
		t.Errorf("%d sites and %d artifacts after %d saves", sites, artifacts, saved)
	}
	limit(1 << 20)
	f.NewSite()
	if f.Full() {
		t.Error("the disk still counts as full")
	}
}
