// Package postgres is the PostGIS database, which any number of processes can share.
package postgres

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"

	"frontage/internal/store"
)

const (
	// connections is the default pool: River holds two, and pgx's default can be as low as four.
	connections    = 12
	connectTimeout = 10 * time.Second
	// fetchCooldown is also how long River holds back a second notice of new tasks.
	fetchCooldown = time.Millisecond
)

// SQLSTATE codes and classes.
const (
	diskFull         = "53100"
	badData          = "22"
	brokenConstraint = "23"
)

// Database implements store.Database.
type Database struct {
	pool   *pgxpool.Pool
	queue  *river.Client[pgx.Tx]
	pooled bool
}

// Open connects to the database at url, and migrates it as needed.
func Open(ctx context.Context, url string, log *slog.Logger) (*Database, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		// pgx's message may quote the password of a URL that it cannot take apart.
		return nil, errors.New("the database URL cannot be read: write it as postgres://user:password@host:5432/name, " +
			"with special characters percent-encoded")
	}
	if !strings.Contains(url, "pool_max_conns") {
		config.MaxConns = connections
	}
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = connectTimeout
	}
	host, err := inspect(ctx, config.ConnConfig)
	if err != nil {
		return nil, fmt.Errorf("opening PostGIS: %w", err)
	}
	if err := host.suit(config.ConnConfig, log); err != nil {
		return nil, err
	}
	pool, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return nil, err
	}
	d := &Database{pool: pool, pooled: host.pooled}
	if err = migrate(ctx, pool, host.schema, log); err == nil {
		d.queue, err = river.NewClient(riverpgxv5.New(pool), &river.Config{Logger: log, FetchCooldown: fetchCooldown})
	}
	if err != nil {
		pool.Close()
		return nil, fmt.Errorf("opening PostGIS: %w", err)
	}
	return d, nil
}

// Close closes the connections.
func (d *Database) Close() error {
	d.pool.Close()
	return nil
}

// Diagnose implements store.Database.
func (d *Database) Diagnose(err error) store.Trouble {
	failure, ok := errors.AsType[*pgconn.PgError](err)
	switch {
	case ok && failure.Code == diskFull:
		return store.DiskFull
	case ok && (strings.HasPrefix(failure.Code, badData) || strings.HasPrefix(failure.Code, brokenConstraint)):
		return store.Refusal
	default:
		return store.Outage
	}
}

// Query implements store.Database.
func (d *Database) Query(ctx context.Context, each store.RowFunc, query string, args ...any) error {
	rows, err := d.pool.Query(ctx, query, args...)
	return eachRow(rows, err, each)
}

// Write implements store.Database.
func (d *Database) Write(ctx context.Context, do func(store.Tx) error) error {
	return pgx.BeginFunc(ctx, d.pool, func(tx pgx.Tx) error { return do(&transaction{tx: tx, queue: d.queue}) })
}

// NewWorkers implements store.Database.
func (d *Database) NewWorkers(config *river.Config) (store.Workers, error) {
	// Polling only finds retries and tasks whose notice was held back.
	config.FetchPollInterval = 250 * time.Millisecond
	if d.pooled { // LISTEN needs a session
		config.PollOnly, config.FetchPollInterval = true, 50*time.Millisecond
	}
	return river.NewClient(riverpgxv5.New(d.pool), config)
}

// RenewLeases implements store.Database. A lease is long enough to outlast a network's hiccup.
func (d *Database) RenewLeases(ctx context.Context, working []int64) (int64, error) {
	// Skipping locked rows keeps clear of deadlocks with River, which updates them in another order.
	_, err := d.pool.Exec(ctx, `UPDATE river_job SET attempted_at = now() WHERE id IN
		(SELECT id FROM river_job WHERE state = 'running' AND id = ANY($1) FOR UPDATE SKIP LOCKED)`, working)
	if err != nil {
		return 0, err
	}
	expired, err := d.pool.Exec(ctx, `UPDATE river_job SET state = 'available' WHERE id IN
		(SELECT id FROM river_job WHERE state = 'running' AND attempted_at < now() - interval '10 seconds' FOR UPDATE SKIP LOCKED)`)
	return expired.RowsAffected(), err
}

type transaction struct {
	tx    pgx.Tx
	queue *river.Client[pgx.Tx]
}

func (t *transaction) Query(ctx context.Context, each store.RowFunc, query string, args ...any) error {
	rows, err := t.tx.Query(ctx, query, args...)
	return eachRow(rows, err, each)
}

func (t *transaction) Exec(ctx context.Context, query string, args ...any) (int64, error) {
	tag, err := t.tx.Exec(ctx, query, args...)
	return tag.RowsAffected(), err
}

func (t *transaction) Hold(ctx context.Context, siteID string) (bool, error) {
	held, err := t.Exec(ctx, `SELECT FROM sites WHERE id = $1 FOR KEY SHARE`, siteID)
	return held > 0, err
}

func (t *transaction) Enqueue(ctx context.Context, tasks []river.InsertManyParams) error {
	_, err := t.queue.InsertManyTx(ctx, t.tx, tasks)
	return err
}

func eachRow(rows pgx.Rows, err error, each store.RowFunc) error {
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := each(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}
