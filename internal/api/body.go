package api

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"net/http"
	"os"
	"strings"
	"time"

	"frontage/internal/support/fault"
)

const (
	maxUploadBytes   = 256 << 20
	maxDocumentBytes = 16 << 20
	// A body longer than spillBytes arrives in a temporary file, so that a slow one, or one past
	// its limit, takes up no memory. maxSpills bounds the disk that they take.
	spillBytes = 1 << 20
	maxSpills  = 16
)

// body is a request's body that has arrived whole, unpacked if its Content-Encoding was gzip.
type body struct {
	start []byte
	file  *os.File // all of it, if it is longer than spillBytes
	size  int64
	slots chan struct{}
}

func (b *body) reader() io.Reader {
	if b.file == nil {
		return bytes.NewReader(b.start)
	}
	return bufio.NewReaderSize(io.NewSectionReader(b.file, 0, b.size), spillBytes)
}

func (b *body) bytes() ([]byte, error) {
	content := make([]byte, b.size)
	_, err := io.ReadFull(b.reader(), content)
	return content, err
}

func (b *body) close() {
	if b.file != nil {
		b.file.Close()
		os.Remove(b.file.Name())
		<-b.slots
	}
}

func (b *body) fill(from io.Reader) (err error) {
	b.start, err = io.ReadAll(io.LimitReader(from, spillBytes))
	if b.size = int64(len(b.start)); err != nil || b.size < spillBytes {
		return err
	}
	select {
	case b.slots <- struct{}{}:
	default:
		return fault.New(fault.Busy, "%d large requests are already arriving, which is the limit: try again shortly", maxSpills)
	}
	if b.file, err = os.CreateTemp("", "frontage-body-"); err != nil {
		<-b.slots
		return err
	}
	b.size, err = io.Copy(b.file, io.MultiReader(bytes.NewReader(b.start), from))
	return err
}

// receive waits for the request's body, which the caller must close.
func (s *server) receive(w http.ResponseWriter, r *http.Request, limit int64) (*body, error) {
	if r.ContentLength > limit {
		return nil, bodyFault(&http.MaxBytesError{Limit: limit})
	}
	control := http.NewResponseController(w)
	var from io.Reader = &pacedReader{body: http.MaxBytesReader(w, r.Body, limit), control: control, started: time.Now()}
	switch encoding := strings.ToLower(r.Header.Get("Content-Encoding")); encoding {
	case "", "identity":
	case "gzip":
		unpacked, err := gzip.NewReader(from)
		if err != nil {
			return nil, bodyFault(err)
		}
		from = http.MaxBytesReader(w, unpacked, limit)
	default:
		return nil, fault.New(fault.Unreadable, "the Content-Encoding %s is not read: use gzip, or none", fault.Quote(encoding))
	}
	received := &body{slots: s.spills}
	if err := received.fill(from); err != nil {
		received.close()
		return nil, bodyFault(err)
	}
	// A deadline left behind would cancel the request while it is being worked on.
	_ = control.SetReadDeadline(time.Time{})
	return received, nil
}

func (s *server) readDocument(w http.ResponseWriter, r *http.Request) ([]byte, error) {
	received, err := s.receive(w, r, maxDocumentBytes)
	if err != nil {
		return nil, err
	}
	defer received.close()
	return received.bytes()
}

func bodyFault(err error) error {
	over, isOver := errors.AsType[*http.MaxBytesError](err)
	_, ours := errors.AsType[*os.PathError](err)
	switch {
	case isOver:
		return fault.New(fault.TooLarge, "the body is over the limit of %d MB for this request: send less, or gzip the files", over.Limit>>20)
	case ours, fault.Is(err, fault.Busy):
		return err
	case errors.Is(err, os.ErrDeadlineExceeded):
		return fault.New(fault.Unreadable, "the body arrived too slowly: the least is %d KB a second", minBytesPerSecond>>10)
	default:
		return fault.New(fault.Unreadable, "the body is cut short or damaged: %v", err)
	}
}
