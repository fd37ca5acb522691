package api

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"strings"

	"frontage/internal/api/reply"
	"frontage/internal/store"
)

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
