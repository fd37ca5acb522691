package api

import (
	"bufio"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"frontage/internal/ingest"
	"frontage/internal/support/metrics"
)

// These tests run the real HTTP server on pipes and a simulated clock, so that minutes take no time.

// pipes is a listener in memory.
type pipes struct {
	conns  chan net.Conn
	closed chan struct{}
}

func (p *pipes) Addr() net.Addr { return &net.UnixAddr{Name: "pipes"} }

func (p *pipes) Close() error {
	close(p.closed)
	return nil
}

func (p *pipes) Accept() (net.Conn, error) {
	select {
	case conn := <-p.conns:
		return conn, nil
	case <-p.closed:
		return nil, net.ErrClosed
	}
}

const downloadBytes = 4 << 20

// servePipes serves a download, and an upload whose work takes as long as its query says.
func servePipes(t *testing.T) (send func(text string) net.Conn) {
	log := slog.New(slog.DiscardHandler)
	s := newServer(Config{MaxUploads: 1, Metrics: metrics.New(), Log: log})
	router, err := s.newRouter()
	if err != nil {
		t.Fatal(err)
	}
	router.Get("/", func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(make([]byte, downloadBytes)) })
	router.Post("/", func(w http.ResponseWriter, r *http.Request) {
		answer(w, r, s.withUpload(w, r, ingest.Form{Layers: []string{"network"}}, func(upload ingest.Upload) error {
			work, _ := time.ParseDuration(upload.Options["work"])
			time.Sleep(work)
			fmt.Fprint(w, len(upload.Layers["network"]), r.Context().Err())
			return nil
		}))
	})
	server, listener := NewHTTPServer(router, log), &pipes{make(chan net.Conn), make(chan struct{})}
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() {
		server.Close()
		time.Sleep(time.Hour)
	})
	return func(text string) net.Conn {
		ours, theirs := net.Pipe()
		t.Cleanup(func() { ours.Close() })
		listener.conns <- theirs
		if _, err := io.WriteString(ours, text); err != nil {
			t.Fatal(err)
		}
		return ours
	}
}

func postHead(query string, length int) string {
	return fmt.Sprintf("POST /?%s HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n", query, length)
}

// drip sends some bytes each second.
func drip(conn net.Conn, bytes, seconds int) {
	for range seconds {
		if _, err := conn.Write(make([]byte, bytes)); err != nil {
			return
		}
		time.Sleep(time.Second)
	}
}

// expect reads an answer, which must come the given time from now, give or take a second.
func expect(t *testing.T, conn net.Conn, after time.Duration, status int, words string) {
	t.Helper()
	started := time.Now()
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, _ := io.ReadAll(response.Body)
	if took := time.Since(started); (took-after).Abs() > time.Second || response.StatusCode != status ||
		!strings.Contains(string(body), words) {
		t.Errorf("after %v got %d %.200s; want %d with %q after %v", took, response.StatusCode, body, status, words, after)
	}
	if (response.Header.Get("Retry-After") != "") != (status == http.StatusTooManyRequests) {
		t.Errorf("%d came with the headers %v", status, response.Header)
	}
}

func TestHeadersThatNeverEndAreCutOff(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		conn, started := servePipes(t)("GET / HTTP/1.1\r\nHost: localhost\r\n"), time.Now()
		if _, err := io.ReadAll(conn); err != nil || time.Since(started) != 10*time.Second {
			t.Errorf("closed after %v with %v", time.Since(started), err)
		}
	})
}

func TestABodyMustKeepUpButMayTakeLong(t *testing.T) {
	for name, c := range map[string]struct {
		bytes, seconds, length int
		after                  time.Duration
		status                 int
		words                  string
	}{
		"steady":            {20_000, 100, 2_000_000, 99 * time.Second, 200, "2000000 <nil>"},
		"silent":            {0, 0, 10, 30 * time.Second, 400, "too slowly"},
		"fast, then silent": {500_000, 1, 500_001, 30 * time.Second, 400, "too slowly"},
		// At half the least rate, the 30 s of grace are used up in 60.
		"trickling": {8 << 10, 100, 2_000_000, 60 * time.Second, 400, "16 KB a second"},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				conn := servePipes(t)(postHead("", c.length))
				go drip(conn, c.bytes, c.seconds)
				expect(t, conn, c.after, c.status, c.words)
			})
		})
	}
}

func TestAReaderMustKeepUpButMayTakeLong(t *testing.T) {
	for pause, whole := range map[time.Duration]bool{20 * time.Second: true, 31 * time.Second: false} {
		synctest.Test(t, func(t *testing.T) {
			conn := servePipes(t)("GET / HTTP/1.0\r\n\r\n")
			var total int64
			for err := error(nil); err == nil; time.Sleep(pause) {
				var n int64
				n, err = io.CopyN(io.Discard, conn, 256<<10)
				total += n
			}
			if (total > downloadBytes) != whole {
				t.Errorf("with pauses of %v, %d bytes arrived", pause, total)
			}
		})
	}
}

func TestUploadsWaitTheirTurnButNotForEver(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		send := servePipes(t)
		first := send(postHead("work=50s", 1) + "a")
		synctest.Wait()
		expect(t, send(postHead("", 2)+"bb"), 30*time.Second, 429, "uploads are already under way")
		third := send(postHead("", 3) + "ccc")
		// Work that outlasts the time allowed for a body is not cancelled.
		expect(t, first, 20*time.Second, 200, "1 <nil>")
		expect(t, third, 0, 200, "3 <nil>")
	})
}

func TestLargeBodiesAreBoundedAndLeaveNoFiles(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	synctest.Test(t, func(t *testing.T) {
		send, megabyte := servePipes(t), strings.Repeat("a", 1<<20)
		var stalled []net.Conn
		for range 16 {
			stalled = append(stalled, send(postHead("", 2<<20)+megabyte))
		}
		synctest.Wait()
		expect(t, send(postHead("", 2<<20)+megabyte), 0, 429, "16 large requests")
		expect(t, send(postHead("", 1)+"a"), 0, 200, "1 <nil>")
		for _, conn := range stalled {
			conn.Close()
		}
		synctest.Wait()
		expect(t, send(postHead("", 2<<20)+megabyte+megabyte), 0, 200, "2097152 <nil>")
	})
	if left, err := os.ReadDir(folder); err != nil || len(left) > 0 {
		t.Errorf("left behind: %v, %v", left, err)
	}
}
