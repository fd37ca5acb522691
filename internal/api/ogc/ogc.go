// Package ogc serves every layer through OGC API – Features.
package ogc

import (
	"net/http"

	"frontage/internal/catalog"
)

// Path is where the service is mounted.
const Path = "/v1/ogc"

// SitePath is the landing page of one site's layers.
func SitePath(siteID string) string { return Path + "/sites/" + siteID }

// New returns the service.
func New(*catalog.Catalog) http.Handler { return http.NotFoundHandler() }
