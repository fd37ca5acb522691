package service

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"sync"
)

// StartPrivate starts the API and its workers with no port. Only the returned client reaches it, at the service's URL.
func StartPrivate(ctx context.Context, config Config, release string, log *slog.Logger) (*Service, *http.Client, error) {
	db, err := openDatabase(ctx, config, log)
	if err != nil {
		return nil, nil, err
	}
	s := &Service{URL: "http://localhost", closing: make(chan struct{}), failed: make(chan error, 1)}
	pipes := &pipeListener{dialled: make(chan net.Conn), closed: make(chan struct{})}
	if err := s.start(ctx, Serve, s.assemble(db, config, release, log), true, pipes); err != nil {
		return nil, nil, errors.Join(err, s.Stop())
	}
	return s, &http.Client{Transport: &http.Transport{DialContext: pipes.dial, DisableCompression: true, DisableKeepAlives: true}}, nil
}

// pipeListener accepts connections in memory.
type pipeListener struct {
	dialled chan net.Conn
	closed  chan struct{}
	once    sync.Once
}

func (l *pipeListener) dial(ctx context.Context, _, _ string) (net.Conn, error) {
	near, far := net.Pipe()
	select {
	case l.dialled <- far:
		return near, nil
	case <-l.closed:
		return nil, net.ErrClosed
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (l *pipeListener) Accept() (net.Conn, error) {
	select {
	case conn := <-l.dialled:
		return conn, nil
	case <-l.closed:
		return nil, net.ErrClosed
	}
}

func (l *pipeListener) Close() error {
	l.once.Do(func() { close(l.closed) })
	return nil
}

func (l *pipeListener) Addr() net.Addr { return &net.UnixAddr{Net: "pipe"} }
