package sqlite

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// Backup copies the store in dir, as it is at one moment, to a new file. It neither waits for writers nor migrates.
func Backup(ctx context.Context, dir, target string) error {
	source, err := filepath.Abs(filepath.Join(dir, FileName))
	if err != nil {
		return err
	}
	if _, err := os.Stat(source); err != nil {
		return fmt.Errorf("there is no store to back up: %w: give its folder as --data-dir", err)
	}
	if _, err := os.Lstat(target); err == nil {
		return fmt.Errorf("%s exists already: give the name of a new file", target)
	}
	// Only a whole copy gets the name.
	partial, err := os.CreateTemp(filepath.Dir(target), filepath.Base(target)+".partial-")
	if err != nil {
		return err
	}
	defer os.Remove(partial.Name())
	if err := errors.Join(vacuumInto(ctx, source, partial.Name()), partial.Sync(), partial.Close()); err != nil {
		return fmt.Errorf("copying %s: %w", source, err)
	}
	return os.Rename(partial.Name(), target)
}

// vacuumInto reads in one transaction. SQLite's own backup starts over at every write, and so may never end.
func vacuumInto(ctx context.Context, source, target string) error {
	target, err := filepath.Abs(target) // so that it cannot be taken for a URI
	if err != nil {
		return err
	}
	db, err := sql.Open("sqlite", address(source)+"&mode=ro&_pragma=busy_timeout(5000)")
	if err != nil {
		return err
	}
	defer db.Close()
	_, err = db.ExecContext(ctx, `VACUUM INTO $1`, target)
	return err
}
