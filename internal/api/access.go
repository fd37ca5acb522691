package api

import (
	"crypto/sha256"
	"crypto/subtle"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/go-chi/cors"

	"frontage/internal/api/reply"
	"frontage/internal/support/fault"
	"frontage/web"
)

var healthPaths = []string{"/healthz", "/readyz"}

// isOpen lists what needs no key. Whatever is added later is closed until it is listed here.
func isOpen(path string) bool {
	return slices.Contains(healthPaths, path) || path == "/openapi.yaml" || path == "/openapi.json" || web.Serves(path)
}

func (s *server) hasKeys() bool { return len(s.Keys)+len(s.ReadOnlyKeys) > 0 }

func (s *server) authorise(next http.Handler) http.Handler {
	if !s.hasKeys() {
		return next
	}
	full, readOnly := newKeyring(s.Keys), newKeyring(s.ReadOnlyKeys)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		key := presentedKey(r)
		mayWrite, mayRead := full.holds(key), readOnly.holds(key)
		reads := r.Method == http.MethodGet || r.Method == http.MethodHead
		storesNothing := r.Method == http.MethodPost && areasPath.MatchString(r.URL.Path)
		switch {
		case mayWrite, storesNothing && mayRead, reads && (mayRead || isOpen(r.URL.Path)):
			next.ServeHTTP(w, r)
		case mayRead:
			reply.Problem(w, http.StatusForbidden, "this API key is read-only: it cannot create, cancel or delete")
		default:
			challenge(w, r, key != "")
		}
	})
}

func (s *server) GetRights(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Cache-Control", "no-store")
	rights := map[string]bool{"key_required": s.hasKeys(), "may_write": !s.hasKeys() || newKeyring(s.Keys).holds(presentedKey(r))}
	answer(w, r, reply.JSON(w, http.StatusOK, rights))
}

func challenge(w http.ResponseWriter, r *http.Request, hadKey bool) {
	// Some GIS tools send a password only when asked; a page's script would get the browser's dialog.
	if mode := r.Header.Get("Sec-Fetch-Mode"); mode == "" || mode == "navigate" {
		w.Header().Add("WWW-Authenticate", `Basic realm="Frontage"`)
	}
	w.Header().Add("WWW-Authenticate", `Bearer realm="Frontage"`)
	detail := "this server needs an API key"
	if hadKey {
		detail = "that API key is not one of this server's"
	}
	reply.Problem(w, http.StatusUnauthorized, detail+": send one as Authorization: Bearer KEY, or as the password of Basic authentication")
}

func presentedKey(r *http.Request) string {
	if _, password, ok := r.BasicAuth(); ok {
		return password
	}
	if scheme, key, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		return strings.TrimSpace(key)
	}
	return ""
}

// keyring holds digests, so that a comparison takes the same time whatever a key's length.
type keyring [][sha256.Size]byte

func newKeyring(keys []string) keyring {
	ring := make(keyring, len(keys))
	for i, key := range keys {
		ring[i] = sha256.Sum256([]byte(key))
	}
	return ring
}

func (ring keyring) holds(key string) bool {
	digest := sha256.Sum256([]byte(key))
	matches := 0
	for i := range ring {
		matches |= subtle.ConstantTimeCompare(digest[:], ring[i][:])
	}
	return matches == 1 && key != ""
}

// checkHost guards a server with no key against a web site that points its own name at our address,
// which would make the browser treat our answers as that site's.
func (s *server) checkHost(next http.Handler) http.Handler {
	if s.hasKeys() {
		return next
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		host := strings.ToLower((&url.URL{Host: r.Host}).Hostname())
		_, notAddress := netip.ParseAddr(host)
		// No public site can own an address, a name with no dot, or a name under localhost.
		ours := notAddress == nil || !strings.Contains(host, ".") || strings.HasSuffix(host, ".localhost") ||
			s.PublicURL != nil && strings.EqualFold(host, s.PublicURL.Hostname())
		if !ours && !slices.Contains(healthPaths, r.URL.Path) {
			reply.Problem(w, http.StatusForbidden, fmt.Sprintf(
				"a server with no API key does not answer to the host name %s: start it with --public-url, or with --api-key", fault.Quote(host)))
			return
		}
		next.ServeHTTP(w, r)
	})
}

// crossOrigin lets the listed origins in, and keeps every other web site from writing. The browser
// itself keeps them from reading.
func (s *server) crossOrigin() (func(http.Handler) http.Handler, error) {
	trusted := slices.Clone(s.CORSOrigins)
	if s.PublicURL != nil {
		trusted = append(trusted, s.PublicURL.Scheme+"://"+s.PublicURL.Host)
	}
	protection := http.NewCrossOriginProtection()
	protection.SetDenyHandler(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		reply.Problem(w, http.StatusForbidden, "a page from another origin may not change anything here: list its origin with --cors-origin")
	}))
	for _, origin := range trusted {
		if origin == "*" {
			protection.AddInsecureBypassPattern("/")
		} else if err := protection.AddTrustedOrigin(origin); err != nil {
			return nil, fmt.Errorf("--cors-origin must look like https://maps.example.org: %w", err)
		}
	}
	// With an empty list, the cors package would let everyone in.
	if len(s.CORSOrigins) == 0 {
		return protection.Handler, nil
	}
	allow := cors.Handler(cors.Options{
		AllowedOrigins: s.CORSOrigins,
		AllowedMethods: knownMethods,
		AllowedHeaders: []string{"Authorization", "Content-Type", "Content-Encoding", "Prefer", "Idempotency-Key", "If-None-Match", "Range"},
		ExposedHeaders: []string{
			"Attribution", "Location", "ETag", "Retry-After", "Content-Disposition", "Content-Range", "Preference-Applied", "X-Request-Id",
		},
		MaxAge: 600,
	})
	return func(next http.Handler) http.Handler { return allow(protection.Handler(next)) }, nil
}
