package testenv

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"
)

// Cluster is a throwaway PostgreSQL server with PostGIS, on loopback.
type Cluster struct {
	bin, dir  string
	port      int
	databases atomic.Int64
}

// template has the extension already, which takes a second to create.
const template = "with_postgis"

// StartCluster makes and starts a cluster in a temporary folder.
func StartCluster() (*Cluster, error) { return StartClusterIn(os.TempDir()) }

// StartClusterIn is StartCluster under the given folder.
func StartClusterIn(parent string) (*Cluster, error) {
	bin, err := serverPrograms()
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp(parent, "frontage-postgis-")
	if err != nil {
		return nil, err
	}
	c := &Cluster{bin: bin, dir: dir}
	if err := c.create(); err != nil {
		c.Remove()
		return nil, err
	}
	return c, nil
}

func (c *Cluster) create() (err error) {
	if c.port, err = FreePort(); err != nil {
		return err
	}
	if os.Geteuid() == 0 {
		if output, err := exec.Command("chown", "postgres", c.dir).CombinedOutput(); err != nil {
			return fmt.Errorf("chown: %w: %s", err, output)
		}
	}
	if err := c.run("initdb", "-D", c.DataDir(), "-U", "postgres", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync"); err != nil {
		return err
	}
	if err := c.Start(); err != nil {
		return err
	}
	if err := Execute(c.url("postgres"), "CREATE DATABASE "+template); err != nil {
		return err
	}
	return Execute(c.url(template), "CREATE EXTENSION postgis")
}

// serverPrograms finds the folder of initdb and pg_ctl, which Debian keeps off the PATH.
func serverPrograms() (string, error) {
	withPostGIS, _ := filepath.Glob("/usr/share/postgresql/*/extension/postgis.control")
	if len(withPostGIS) > 0 {
		version := filepath.Base(filepath.Dir(filepath.Dir(slices.Max(withPostGIS))))
		return filepath.Join("/usr/lib/postgresql", version, "bin"), nil
	}
	initdb, err := exec.LookPath("initdb")
	if err != nil {
		return "", errors.New("PostgreSQL's server programs are not installed")
	}
	initdb, err = filepath.EvalSymlinks(initdb)
	return filepath.Dir(initdb), err
}

// DataDir returns the folder of the cluster's files.
func (c *Cluster) DataDir() string { return filepath.Join(c.dir, "data") }

// Start starts the server, and waits until it answers.
func (c *Cluster) Start() error {
	return c.run("pg_ctl", "start", "-w", "-D", c.DataDir(), "-l", filepath.Join(c.dir, "log"),
		"-o", fmt.Sprintf("-p %d -c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c max_connections=200", c.port))
}

// Crash stops the server with no checkpoint, so that it starts again as after a crash.
func (c *Cluster) Crash() error {
	return c.run("pg_ctl", "stop", "-w", "-m", "immediate", "-D", c.DataDir())
}

// Remove stops the server, if it runs, and deletes its files.
func (c *Cluster) Remove() {
	_ = c.Crash()
	_ = os.RemoveAll(c.dir)
}

// NewDatabase returns the URL of a new database that has only the PostGIS extension.
func (c *Cluster) NewDatabase() (string, error) {
	name := fmt.Sprintf("test_%d", c.databases.Add(1))
	return c.url(name), Execute(c.url("postgres"), fmt.Sprintf("CREATE DATABASE %s TEMPLATE %s", name, template))
}

func (c *Cluster) url(database string) string {
	return fmt.Sprintf("postgres://postgres@127.0.0.1:%d/%s?sslmode=disable", c.port, database)
}

func (c *Cluster) run(program string, args ...string) error {
	args = append([]string{filepath.Join(c.bin, program)}, args...)
	if os.Geteuid() == 0 { // PostgreSQL refuses to run as root
		args = append([]string{"runuser", "-u", "postgres", "--"}, args...)
	}
	command := exec.Command(args[0], args[1:]...)
	command.Dir = c.dir
	if output, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w: %s", program, err, strings.TrimSpace(string(output)))
	}
	return nil
}

// Execute runs SQL in the database at url.
func Execute(url, statement string) error {
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	_, err = conn.Exec(ctx, statement)
	return err
}

var shared struct {
	once    sync.Once
	cluster *Cluster
	err     error
}

// PostGIS returns the URL of a new database, in a cluster that a package's tests share.
// The package's TestMain must call Main.
func PostGIS(tb testing.TB) string {
	tb.Helper()
	Slow(tb)
	shared.once.Do(func() { shared.cluster, shared.err = StartCluster() })
	if shared.err != nil {
		Unavailable(tb, "could not start a throwaway PostGIS: %v", shared.err)
	}
	url, err := shared.cluster.NewDatabase()
	if err != nil {
		tb.Fatal(err)
	}
	return url
}

// Main runs a package's tests, and then removes the cluster that they started, if any.
func Main(m *testing.M) {
	m.Run()
	if shared.cluster != nil {
		shared.cluster.Remove()
	}
}
