package ogc

import (
	"math"
	"strings"
	"time"

	"frontage/internal/layer"
)

// featureProperties returns the schemas from which GDAL makes a layer's columns. It types any
// property that is not listed by the first page, and puts it last.
func featureProperties(features *layer.Layer) properties {
	var listed properties
	// GDAL adds id itself, and would have two if it were listed.
	for i, found := range profilesOf(features)[1:] {
		field := features.Fields[i+1]
		described := fieldSchemas[field.Type]
		described.Format = found.textFormat
		switch {
		case strings.Contains(field.Name, "/"):
			continue // which GDAL would take for a path
		// It takes an integer to have 32 bits, and cuts larger ones short.
		case found.startsWide:
			continue
		case found.largest >= 1<<53:
			described.Type = "string"
		case found.largest > math.MaxInt32:
			described.Type = "number"
		}
		listed = append(listed, property{field.Name, described})
	}
	return listed
}

// profile is what a field's type does not tell of its values.
type profile struct {
	largest    float64 // the size of the largest integer
	startsWide bool    // the first feature's integer needs 64 bits
	hasText    bool
	textFormat string // one that all of the text has
}

func profilesOf(features *layer.Layer) []profile {
	profiles := make([]profile, len(features.Fields))
	values := make([]any, len(profiles))
	for row := range features.Len {
		features.Values(row, values)
		for i, value := range values {
			found := &profiles[i]
			switch v := value.(type) {
			case int64:
				found.largest = max(found.largest, math.Abs(float64(v)))
				found.startsWide = found.startsWide || row == 0 && int64(int32(v)) != v
			case string:
				if !found.hasText {
					found.hasText, found.textFormat = true, formatOf(v)
				} else if found.textFormat != "" && found.textFormat != formatOf(v) {
					found.textFormat = ""
				}
			}
		}
	}
	return profiles
}

func formatOf(text string) string {
	if _, err := time.Parse(time.DateOnly, text); err == nil {
		return "date"
	}
	if _, err := time.Parse(time.RFC3339, text); err == nil {
		return "date-time"
	}
	return ""
}
