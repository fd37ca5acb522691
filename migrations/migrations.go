// Package migrations embeds each store's schema, and brings a database up to it.
// A released migration is never edited: add another.
package migrations

import (
	"context"
	"database/sql"
	"embed"
	"fmt"
	"io/fs"

	"github.com/pressly/goose/v3"
)

//go:embed postgres/*.sql sqlite/*.sql
var files embed.FS

var folders = map[goose.Dialect]string{goose.DialectPostgres: "postgres", goose.DialectSQLite3: "sqlite"}

// versionTable has our name, since a PostGIS database may hold other programs' tables too.
const versionTable = "frontage_migrations"

// Apply runs the migrations that db lacks, and refuses, untouched, a db from a newer release.
// The caller holds a lock that keeps other processes out.
func Apply(ctx context.Context, db *sql.DB, dialect goose.Dialect) error {
	folder, err := fs.Sub(files, folders[dialect])
	if err != nil {
		return err
	}
	provider, err := goose.NewProvider(dialect, db, folder, goose.WithTableName(versionTable))
	if err != nil {
		return err
	}
	stored, known, err := provider.GetVersions(ctx)
	if err != nil {
		return fmt.Errorf("reading the store's format version: %w", err)
	}
	if stored > known {
		return fmt.Errorf("the store has format %d, from a newer release, and this one reads up to %d: "+
			"upgrade frontage (the store was not changed)", stored, known)
	}
	if _, err := provider.Up(ctx); err != nil {
		return fmt.Errorf("migrating the store: %w", err)
	}
	return nil
}
