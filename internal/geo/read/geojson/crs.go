package geojson

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"frontage/internal/support/fault"
)

var linkedEPSG = regexp.MustCompile(`(?i)epsg(?:\.io)?/(?:0/)?(\d+)`)

// readCRS reads the member that GeoJSON had before RFC 7946, in any of its forms: a name, a code or a link.
func (r *reader) readCRS() error {
	var name, link, latest string
	var visit func(key string) error
	visit = func(key string) error {
		if r.in.PeekKind() == '{' {
			return r.members(func(member []byte) error { return visit(string(member)) })
		}
		value, err := r.value()
		switch text := fmt.Sprint(value); {
		case value == nil:
		case key == "name", key == "urn", key == "wkt":
			name = strings.TrimSpace(text)
		case key == "code", key == "wkid":
			name = "EPSG:" + text
		case key == "latestWkid":
			latest = "EPSG:" + text
		case key == "href":
			link = text
		}
		return err
	}
	if err := visit("name"); err != nil {
		return err
	}
	if match := linkedEPSG.FindStringSubmatch(link); match != nil {
		name = "EPSG:" + match[1]
	} else if link != "" {
		r.out.Note("The file gives its coordinate system as a link, %s, which was not followed.", fault.Quote(link))
	}
	return r.out.StateCRS(cmp.Or(latest, name))
}
