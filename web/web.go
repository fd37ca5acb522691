// Package web serves the workbench page.
package web

import "github.com/go-chi/chi/v5"

// Options are what the operator sets.
type Options struct{ BasemapURL string }

// Mount adds the page's routes.
func Mount(chi.Router, Options) {}

// Serves reports whether a path is one of the page's own files, which need no key.
func Serves(string) bool { return false }
