package api

import (
	"io"
	"log/slog"
	"net/http"
	"slices"
	"time"
)

const (
	headerTimeout = 10 * time.Second
	maxHeaderSize = 64 << 10
	idleTimeout   = 2 * time.Minute
	// stallTimeout is how long a caller may keep us waiting for its next bytes, or to take ours.
	stallTimeout = 30 * time.Second
	// minBytesPerSecond is the slowest that a body may arrive, on average, after its first stallTimeout.
	minBytesPerSecond = 16 << 10
	// writeChunk is what a caller must take within each stallTimeout.
	writeChunk = 256 << 10
)

// NewHTTPServer returns a server that no slow caller can hold up for long.
func NewHTTPServer(handler http.Handler, log *slog.Logger) *http.Server {
	return &http.Server{
		Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			handler.ServeHTTP(&pacedWriter{ResponseWriter: w, control: http.NewResponseController(w)}, r)
		}),
		ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelWarn),
		// A pacedReader extends the read deadline while a body keeps arriving.
		ReadHeaderTimeout: headerTimeout, ReadTimeout: stallTimeout, IdleTimeout: idleTimeout, MaxHeaderBytes: maxHeaderSize,
	}
}

// pacedReader gives up on a caller that stalls or trickles.
type pacedReader struct {
	body    io.Reader
	control *http.ResponseController
	started time.Time
	read    int64
}

func (p *pacedReader) Read(into []byte) (int, error) {
	earned := time.Duration(p.read) * time.Second / minBytesPerSecond
	_ = p.control.SetReadDeadline(p.started.Add(min(earned, time.Since(p.started)) + stallTimeout)) // fails only where there is no connection
	n, err := p.body.Read(into)
	p.read += int64(n)
	return n, err
}

// pacedWriter gives up on a caller that stops reading.
type pacedWriter struct {
	http.ResponseWriter
	control *http.ResponseController
}

func (w *pacedWriter) WriteHeader(status int) {
	w.extend()
	w.ResponseWriter.WriteHeader(status)
}

func (w *pacedWriter) Write(data []byte) (written int, err error) {
	for chunk := range slices.Chunk(data, writeChunk) {
		w.extend()
		n, err := w.ResponseWriter.Write(chunk)
		written += n
		if err != nil {
			return written, err
		}
	}
	return written, nil
}

func (w *pacedWriter) extend() {
	_ = w.control.SetWriteDeadline(time.Now().Add(stallTimeout)) // fails only once the connection is closed
}

func (w *pacedWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }
