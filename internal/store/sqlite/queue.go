package sqlite

import (
	"context"
	"fmt"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver"
	"github.com/riverqueue/river/riverdriver/riversqlite"

	"frontage/internal/store"
)

// NewWorkers implements store.Database.
func (d *Database) NewWorkers(config *river.Config) (store.Workers, error) {
	// Polling only finds retries and another process's tasks: our own are announced.
	config.FetchPollInterval = 500 * time.Millisecond
	return river.NewClient(announcingDriver{riversqlite.New(d.writer), d.added}, config)
}

// RenewLeases implements store.Database. A lease is short, as one machine has no network to hiccup.
func (d *Database) RenewLeases(ctx context.Context, working []int64) (int64, error) {
	ids, err := json.Marshal(working)
	if err != nil {
		return 0, err
	}
	var expired int64
	err = d.Write(ctx, func(tx store.Tx) error {
		_, err := tx.Exec(ctx, `UPDATE river_job SET attempted_at = datetime('now', 'subsec')
			WHERE state = 'running' AND id IN (SELECT value FROM json_each($1))`, string(ids))
		if err != nil {
			return err
		}
		expired, err = tx.Exec(ctx, `UPDATE river_job SET state = 'available'
			WHERE state = 'running' AND unixepoch(attempted_at, 'subsec') < unixepoch('now', 'subsec') - 4`)
		return err
	})
	return expired, err
}

func (d *Database) announce(queue string) {
	select {
	case d.added <- queue:
	default: // no workers run here, or they have announcements enough
	}
}

// announcingDriver has workers hear of this process's tasks at once. River's own listener polls a
// table, which adds up to 50 ms to every step of a job.
type announcingDriver struct {
	*riversqlite.Driver
	added <-chan string
}

func (d announcingDriver) GetListener(params *riverdriver.GetListenenerParams) riverdriver.Listener {
	return listener{d.Driver.GetListener(params), d.added}
}

type listener struct {
	riverdriver.Listener
	added <-chan string
}

func (l listener) WaitForNotification(ctx context.Context) (*riverdriver.Notification, error) {
	select {
	case queue := <-l.added:
		return &riverdriver.Notification{Topic: "river_insert", Payload: fmt.Sprintf(`{"queue":%q}`, queue)}, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
