package testenv

import (
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

// PgBouncer puts a real pooler, in transaction mode, in front of a database, and returns the URL that goes through it.
func PgBouncer(tb testing.TB, database string) string {
	tb.Helper()
	program, err := exec.LookPath("pgbouncer")
	if err != nil {
		program = Program(tb, "/usr/sbin/pgbouncer")
	}
	address, err := url.Parse(database)
	if err != nil {
		tb.Fatal(err)
	}
	port, err := FreePort()
	if err != nil {
		tb.Fatal(err)
	}
	// Taking sessions in turn shows up whatever relies on keeping one.
	settings := fmt.Sprintf(`[databases]
* = host=127.0.0.1 port=%s user=postgres
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = %d
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = 4
server_round_robin = 1
`, address.Port(), port)
	if os.Geteuid() == 0 { // it refuses to run as root
		settings += "user = postgres\n"
	}
	file := filepath.Join(tb.TempDir(), "pgbouncer.ini")
	if err := os.WriteFile(file, []byte(settings), 0o600); err != nil {
		tb.Fatal(err)
	}
	pooler := exec.Command(program, "--quiet", file)
	if err := pooler.Start(); err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _, _ = pooler.Process.Kill(), pooler.Wait() })
	address.Host = fmt.Sprintf("127.0.0.1:%d", port)
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(10 * time.Millisecond) {
		if err := Execute(address.String(), "SELECT"); err == nil {
			return address.String()
		} else if time.Now().After(deadline) {
			tb.Fatalf("PgBouncer never answered: %v", err)
		}
	}
}
