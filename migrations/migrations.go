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

// preludes start each migration's transaction. A host may keep PostGIS in a schema off the search path, as
// Supabase does. Only migrations name its types, and a setting for the session would not survive a pooler.
var preludes = map[goose.Dialect]string{goose.DialectPostgres: `
	SELECT set_config('search_path', current_setting('search_path') || ', ' || extnamespace::regnamespace, true)
	FROM pg_extension WHERE extname = 'postgis';
`}

// versionTable has our name, since a PostGIS database may hold other programs' tables too.
const versionTable = "frontage_migrations"

// Apply runs the migrations that db lacks, and refuses, untouched, a db from a newer release.
// The caller holds a lock that keeps other processes out.
func Apply(ctx context.Context, db *sql.DB, dialect goose.Dialect) error {
	steps, err := stepsOf(dialect)
	if err != nil {
		return err
	}
	provider, err := goose.NewProvider(dialect, db, nil, goose.WithTableName(versionTable), goose.WithGoMigrations(steps...))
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

func stepsOf(dialect goose.Dialect) (steps []*goose.Migration, err error) {
	names, err := fs.Glob(files, folders[dialect]+"/*.sql")
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		version, err := goose.NumericComponent(name)
		if err != nil {
			return nil, err
		}
		statements, err := files.ReadFile(name)
		if err != nil {
			return nil, err
		}
		steps = append(steps, goose.NewGoMigration(version, &goose.GoFunc{RunTx: func(ctx context.Context, tx *sql.Tx) error {
			_, err := tx.ExecContext(ctx, preludes[dialect]+string(statements))
			return err
		}}, nil))
	}
	return steps, nil
}
