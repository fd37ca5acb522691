// Package web serves the workbench at / and the API reference at /docs, from files embedded at build time.
package web

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"html"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"time"

	"github.com/go-chi/chi/v5"
)

// The pattern always matches dist-missing.html, so the package compiles before `npm run build` has made dist.
//
//go:embed all:dist*
var embedded embed.FS

var built = index(embedded)

// Options are what the operator sets.
type Options struct {
	// BasemapURL is a MapLibre style to draw under the maps. Its tiles, sprites and fonts must share its origin.
	BasemapURL string
}

// Mount adds the page's routes.
func Mount(router chi.Router, options Options) { built.mount(router, options) }

// Serves reports whether a path is one of the page's own files, which need no key.
func Serves(urlPath string) bool { return built.serves(urlPath) }

const (
	missingPage = "dist-missing.html"
	basemapSlot = "{{basemap}}"
)

// Not the mime package's table, which the host's own settings can change.
var mediaTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".mjs":  "text/javascript; charset=utf-8",
	".txt":  "text/plain; charset=utf-8",
	".svg":  "image/svg+xml",
}

type bundle struct {
	files fs.FS
	names map[string]string // by URL path
}

func index(files fs.FS) bundle {
	names := map[string]string{"/": missingPage, "/docs": missingPage}
	pages := map[string]string{"dist/index.html": "/", "dist/docs.html": "/docs"}
	// The walk fails only if there is no dist, which leaves the page that says so.
	_ = fs.WalkDir(files, "dist", func(name string, entry fs.DirEntry, err error) error {
		if urlPath, isPage := pages[name]; isPage {
			names[urlPath] = name
		} else if err == nil && !entry.IsDir() {
			names[strings.TrimPrefix(name, "dist")] = name
		}
		return err
	})
	return bundle{files, names}
}

func (b bundle) serves(urlPath string) bool {
	_, found := b.names[urlPath]
	return found || urlPath == "/docs/"
}

func (b bundle) mount(router chi.Router, options Options) {
	policy := contentSecurityPolicy(options.BasemapURL)
	for urlPath, name := range b.names {
		router.Get(urlPath, func(w http.ResponseWriter, r *http.Request) {
			if r.URL.Path == "/docs/" {
				// The page's links are relative, and so is this, for a proxy's path prefix.
				w.Header().Set("Location", "../docs")
				w.WriteHeader(http.StatusFound)
				return
			}
			// On scripts too: a worker takes its policy from its own file.
			w.Header().Set("Content-Security-Policy", policy)
			b.send(w, r, name, options)
		})
	}
}

func (b bundle) send(w http.ResponseWriter, r *http.Request, name string, options Options) {
	content, err := fs.ReadFile(b.files, name)
	if err != nil {
		http.Error(w, "the page's files cannot be read", http.StatusInternalServerError)
		return
	}
	if path.Ext(name) == ".html" {
		content = bytes.ReplaceAll(content, []byte(basemapSlot), []byte(html.EscapeString(options.BasemapURL)))
	}
	header := w.Header()
	if mediaType, known := mediaTypes[path.Ext(name)]; known {
		header.Set("Content-Type", mediaType)
	}
	if strings.HasPrefix(name, "dist/assets/") { // named by a hash of their content
		header.Set("Cache-Control", "public, max-age=31536000, immutable")
	} else {
		digest := sha256.Sum256(content)
		header.Set("Cache-Control", "no-cache")
		header.Set("ETag", fmt.Sprintf(`W/"%x"`, digest[:12]))
	}
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(content))
}
