package web

import (
	"net/url"
	"regexp"
	"strings"
)

// An origin goes into a header, where a space or a semicolon would add to the policy.
var plainOrigin = regexp.MustCompile(`^https?://[A-Za-z0-9.\-]+(:[0-9]+)?$`)

// contentSecurityPolicy allows the page's own files and the API, and the basemap's origin if there is one.
func contentSecurityPolicy(basemapURL string) string {
	reachable := "'self'"
	if style, err := url.Parse(basemapURL); err == nil {
		if origin := style.Scheme + "://" + style.Host; plainOrigin.MatchString(origin) {
			reachable += " " + origin
		}
	}
	return strings.Join([]string{
		"default-src 'none'",
		"script-src 'self'",
		"worker-src 'self'",
		"style-src 'self'",
		"img-src " + reachable + " data: blob:",
		"connect-src " + reachable,
		"base-uri 'none'",
		"form-action 'none'",
		"frame-ancestors 'none'",
	}, "; ")
}
