package postgres

import (
	"context"
	"log/slog"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"

	"frontage/migrations"
)

// migrationLock is "frontage" in ASCII.
const migrationLock = 0x66726f6e74616765

func migrate(ctx context.Context, pool *pgxpool.Pool, schema string, log *slog.Logger) error {
	guard, err := pgx.ConnectConfig(ctx, pool.Config().ConnConfig)
	if err != nil {
		return err
	}
	defer guard.Close(context.WithoutCancel(ctx))
	locked, err := lock(ctx, guard, log)
	if err != nil {
		return err
	}
	defer func() { _ = locked.Rollback(ctx) }() // closing the connection does as much
	db := stdlib.OpenDBFromPool(pool)
	defer db.Close()
	if err := migrations.Apply(ctx, db, goose.DialectPostgres); err != nil {
		return err
	}
	// Without the schema, River would settle for another deployment's tables, further along the search path.
	migrator, err := rivermigrate.New(riverpgxv5.New(pool), &rivermigrate.Config{Logger: log, Schema: schema})
	if err != nil {
		return err
	}
	_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
	return err
}

// lock returns a transaction that holds the migration lock. A session's lock would outlive us behind a pooler.
// It tries and does not wait, as those who waited could take all of a pooler's sessions from the one who migrates.
func lock(ctx context.Context, conn *pgx.Conn, log *slog.Logger) (pgx.Tx, error) {
	const pause, triesBeforeWarning = 50 * time.Millisecond, 60
	for try := 1; ; try++ {
		tx, err := conn.BeginTx(ctx, pgx.TxOptions{BeginQuery: `BEGIN; SET LOCAL idle_in_transaction_session_timeout = 0`})
		if err != nil {
			return nil, err
		}
		var locked bool
		if err := tx.QueryRow(ctx, `SELECT pg_try_advisory_xact_lock($1)`, migrationLock).Scan(&locked); locked || err != nil {
			return tx, err
		}
		if err := tx.Rollback(ctx); err != nil {
			return nil, err
		}
		if try == triesBeforeWarning {
			log.Warn("waiting for another process to migrate the store: if there is none, end the session that has an advisory lock in pg_locks")
		}
		time.Sleep(pause)
	}
}
