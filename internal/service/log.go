package service

import (
	"context"
	"log/slog"
	"os"

	"github.com/mattn/go-isatty"
)

// NewLogger returns the logger that the settings ask for, on standard error.
func NewLogger(config Config) *slog.Logger {
	var level slog.Level
	_ = level.UnmarshalText([]byte(config.LogLevel)) // the flag allows only names that it knows
	options := &slog.HandlerOptions{Level: level}
	if config.LogFormat == "text" || config.LogFormat == "auto" && isatty.IsTerminal(os.Stderr.Fd()) {
		return slog.New(slog.NewTextHandler(os.Stderr, options))
	}
	return slog.New(slog.NewJSONHandler(os.Stderr, options))
}

// warningsOnly is for River, which otherwise reports its routine every few seconds.
func warningsOnly(log *slog.Logger) *slog.Logger { return slog.New(quietHandler{log.Handler()}) }

type quietHandler struct{ slog.Handler }

func (h quietHandler) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && h.Handler.Enabled(ctx, level)
}

func (h quietHandler) WithAttrs(attrs []slog.Attr) slog.Handler {
	return quietHandler{h.Handler.WithAttrs(attrs)}
}
