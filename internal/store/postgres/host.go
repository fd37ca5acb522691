package postgres

import (
	"context"
	"errors"
	"fmt"
	"log/slog"

	"github.com/jackc/pgx/v5"
)

// host is how the database has been set up.
type host struct {
	pooled   bool   // something such as PgBouncer may give each transaction another session
	schema   string // where our tables are, or will be
	encoding string
	inUse    bool // it has our tables already
}

func inspect(ctx context.Context, config *pgx.ConnConfig) (h host, err error) {
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return h, err
	}
	defer conn.Close(ctx)
	var backend uint32
	err = conn.QueryRow(ctx, `SELECT pg_backend_pid(), coalesce(current_schema(), ''), current_setting('server_encoding'),
		EXISTS (SELECT FROM pg_tables WHERE schemaname = current_schema() AND tablename = 'frontage_migrations')`,
		pgx.QueryExecModeExec).Scan(&backend, &h.schema, &h.encoding, &h.inUse)
	h.pooled = backend != conn.PgConn().PID() // a pooler makes up the one that it announces
	return h, err
}

// suit adapts the settings to the host, or says why it cannot be used.
func (h host) suit(config *pgx.ConnConfig, log *slog.Logger) error {
	if h.schema == "" {
		return errors.New("no schema on the search_path exists and may be used by this role: create one, or grant USAGE and CREATE on it")
	}
	if h.pooled && config.DefaultQueryExecMode == pgx.QueryExecModeCacheStatement {
		config.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe // a named statement lives in one session
	}
	const remedy = "CREATE DATABASE frontage ENCODING 'UTF8' LOCALE 'C' TEMPLATE template0"
	switch {
	case h.encoding == "UTF8", h.encoding == "SQL_ASCII": // the second keeps bytes as they come
		config.RuntimeParams["client_encoding"] = "UTF8"
	case h.inUse:
		// Its text went in unconverted, and comes out right only in the same way.
		log.Warn("the SQL views garble text: move the store to a UTF8 database, as docs/operations.md shows", "encoding", h.encoding)
	default:
		return fmt.Errorf("the database's encoding is %s, which cannot hold every name on a map: use one made with %s", h.encoding, remedy)
	}
	return nil
}
