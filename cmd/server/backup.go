package main

import (
	"context"
	"errors"
	"fmt"

	"frontage/internal/service"
	"frontage/internal/store/sqlite"
)

type backupCommand struct {
	File string `arg:"" help:"The file to write, which must not exist."`
}

func (c backupCommand) run(ctx context.Context, config service.Config) error {
	if config.DatabaseURL != "" {
		return errors.New("backup is for the SQLite store: back up PostGIS with pg_dump, as docs/operations.md shows")
	}
	if err := sqlite.Backup(ctx, config.DataDir, c.File); err != nil {
		return err
	}
	fmt.Printf("Wrote %s. To restore it, copy it into an empty data folder as %s.\n", c.File, sqlite.FileName)
	return nil
}
