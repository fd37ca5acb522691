package api

import (
	"cmp"
	"crypto/rand"
	"log/slog"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/go-chi/chi/v5"

	"frontage/internal/api/reply"
	"frontage/internal/parallel"
)

// StallTimeout is how long a caller may keep us waiting for its next bytes, or to take ours.
const StallTimeout = 30 * time.Second

// observe gives each request an id, its security headers, a log line and metrics, and survives its panics.
func (s *server) observe(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		started := time.Now()
		exchange := &reply.Exchange{ID: strings.ToLower(rand.Text()[:12]), BaseURL: s.baseURL(r), Release: s.Release}
		r = reply.WithExchange(r, exchange)
		header := w.Header()
		header.Set("X-Request-Id", exchange.ID)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'")

		written := &recorder{ResponseWriter: w, control: http.NewResponseController(w)}
		panicked := serveSafely(next, written, r)
		cutShort := panicked != nil && written.status != 0
		if cutShort {
			exchange.Err = panicked
		} else {
			answer(written, r, panicked)
		}
		s.record(r, written, time.Since(started))
		if cutShort {
			// Dropping the connection is the only way left to say that the answer is not whole.
			panic(http.ErrAbortHandler)
		}
	})
}

func serveSafely(handler http.Handler, w http.ResponseWriter, r *http.Request) (err error) {
	defer parallel.Recover(&err)
	handler.ServeHTTP(w, r)
	return nil
}

func (s *server) baseURL(r *http.Request) string {
	switch {
	case s.PublicURL != nil:
		return strings.TrimSuffix(s.PublicURL.String(), "/")
	case r.Header.Get("X-Forwarded-Proto") == "https":
		return "https://" + r.Host
	default:
		return "http://" + r.Host
	}
}

var (
	knownMethods = []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodDelete, http.MethodOptions}
	// quietRoutes are polled by machines, and would drown the log.
	quietRoutes = []string{"/healthz", "/readyz", "/metrics"}
)

// record logs no header and no query, either of which may hold a key.
func (s *server) record(r *http.Request, written *recorder, took time.Duration) {
	// Labels come from short lists, so that callers cannot make up new series.
	route := cmp.Or(chi.RouteContext(r.Context()).RoutePattern(), "none")
	method := r.Method
	if !slices.Contains(knownMethods, method) {
		method = "other"
	}
	status := cmp.Or(written.status, http.StatusOK)
	s.Metrics.Requests.WithLabelValues(method, route, strconv.Itoa(status)).Inc()
	s.Metrics.RequestSeconds.WithLabelValues(method, route).Observe(took.Seconds())

	exchange := reply.ExchangeOf(r)
	fields := []any{"request", exchange.ID, "method", method, "route", route, "status", status, "bytes", written.bytes, "ms", took.Milliseconds()}
	if id := chi.URLParam(r, "id"); status < http.StatusBadRequest && id != "" {
		fields = append(fields, "id", id)
	}
	level := slog.LevelInfo
	switch {
	case exchange.Err != nil:
		level, fields = slog.LevelError, append(fields, "error", exchange.Err)
	case slices.Contains(quietRoutes, route):
		level = slog.LevelDebug
	}
	s.Log.Log(r.Context(), level, "request", fields...)
}

// recorder notes what was written, and gives up on a caller that stops reading.
type recorder struct {
	http.ResponseWriter
	control *http.ResponseController
	status  int
	bytes   int
}

func (w *recorder) WriteHeader(status int) {
	w.status = status
	w.extend()
	w.ResponseWriter.WriteHeader(status)
}

// writeChunk is what a caller must take within each StallTimeout.
const writeChunk = 256 << 10

func (w *recorder) Write(data []byte) (int, error) {
	w.status = cmp.Or(w.status, http.StatusOK)
	before := w.bytes
	for chunk := range slices.Chunk(data, writeChunk) {
		w.extend()
		n, err := w.ResponseWriter.Write(chunk)
		if w.bytes += n; err != nil {
			return w.bytes - before, err
		}
	}
	return len(data), nil
}

func (w *recorder) extend() {
	_ = w.control.SetWriteDeadline(time.Now().Add(StallTimeout)) // fails only where there is no connection
}

func (w *recorder) Unwrap() http.ResponseWriter { return w.ResponseWriter }
