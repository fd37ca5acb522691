package api

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"time"

	"frontage/internal/api/reply"
	"frontage/internal/fault"
	"frontage/internal/store"
)

const (
	maxUploadBytes   = 256 << 20
	maxDocumentBytes = 16 << 20
	// minBytesPerSecond is the slowest that a body may arrive, on average, after its first StallTimeout.
	minBytesPerSecond = 16 << 10
	// spillBytes is how much of a body of unknown length is held in memory before its size is known.
	spillBytes = 1 << 20
)

// readBody returns the request's body, unpacked if its Content-Encoding is gzip.
func readBody(w http.ResponseWriter, r *http.Request, limit int64) ([]byte, error) {
	tooLarge := fault.New(fault.TooLarge, "the body is over the limit of %d MB for this request: send less, or gzip the files", limit>>20)
	if r.ContentLength > limit {
		return nil, tooLarge
	}
	control := http.NewResponseController(w)
	var body io.Reader = &pacedReader{body: http.MaxBytesReader(w, r.Body, limit), control: control, started: time.Now()}
	var data []byte
	var err error
	switch encoding := strings.ToLower(r.Header.Get("Content-Encoding")); {
	case encoding == "gzip":
		if body, err = gzip.NewReader(body); err == nil {
			data, err = readUnsized(http.MaxBytesReader(w, io.NopCloser(body), limit))
		}
	case encoding != "" && encoding != "identity":
		return nil, fault.New(fault.Unreadable, "the Content-Encoding %s is not read: use gzip, or none", fault.Quote(encoding))
	case r.ContentLength >= 0:
		data = make([]byte, r.ContentLength)
		_, err = io.ReadFull(body, data)
	default:
		data, err = readUnsized(body)
	}
	_, over := errors.AsType[*http.MaxBytesError](err)
	_, ours := errors.AsType[*os.PathError](err)
	switch {
	case err == nil:
		// A deadline left behind would cancel the request while it is being worked on.
		_ = control.SetReadDeadline(time.Time{})
		return data, nil
	case over:
		return nil, tooLarge
	case ours:
		return nil, fmt.Errorf("spilling a body to disk: %w", err)
	case errors.Is(err, os.ErrDeadlineExceeded):
		return nil, fault.New(fault.Unreadable, "the body arrived too slowly: the least is %d KB a second", minBytesPerSecond>>10)
	default:
		return nil, fault.New(fault.Unreadable, "the body is cut short or damaged: %v", err)
	}
}

// readUnsized sends a long body through a file, so that one past the limit never takes up memory.
func readUnsized(body io.Reader) ([]byte, error) {
	start, err := io.ReadAll(io.LimitReader(body, spillBytes))
	if err != nil || len(start) < spillBytes {
		return start, err
	}
	file, err := os.CreateTemp("", "frontage-body-")
	if err != nil {
		return nil, err
	}
	defer os.Remove(file.Name())
	defer file.Close()
	if _, err := io.Copy(file, io.MultiReader(bytes.NewReader(start), body)); err != nil {
		return nil, err
	}
	return os.ReadFile(file.Name())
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
	_ = p.control.SetReadDeadline(p.started.Add(min(earned, time.Since(p.started)) + StallTimeout)) // fails only where there is no connection
	n, err := p.body.Read(into)
	p.read += int64(n)
	return n, err
}

const maxKeyLength = 200

// idempotency returns the request's Idempotency-Key, if any, with a digest of its path and content.
func idempotency(r *http.Request, content ...[]byte) (store.Idempotency, error) {
	key := r.Header.Get("Idempotency-Key")
	if key == "" {
		return store.Idempotency{}, nil
	}
	if len(key) > maxKeyLength || strings.ContainsFunc(key, func(c rune) bool { return c < ' ' || c > '~' }) {
		return store.Idempotency{}, reply.BadParameter("Idempotency-Key", "must be at most %d printable ASCII characters", maxKeyLength)
	}
	digest := sha256.New()
	for _, part := range append(content, []byte(r.URL.Path)) {
		fmt.Fprintf(digest, "%d:", len(part))
		digest.Write(part)
	}
	return store.Idempotency{Key: key, Hash: fmt.Sprintf("%x", digest.Sum(nil))}, nil
}
