package ogc

import (
	"net/http"
	"net/url"
	"strconv"

	"frontage/internal/api/reply"
	"frontage/internal/fault"
	"frontage/internal/layer"
)

// jsonQuery is reply.Query that also takes f=json, which many clients add to every request.
func jsonQuery(r *http.Request, known ...string) (url.Values, error) {
	query, err := reply.Query(r, append([]string{"f"}, known...))
	if format := query.Get("f"); query.Has("f") && format != "json" && format != "geojson" {
		return nil, reply.BadParameter("f", "must be json, not %s", fault.Quote(format))
	}
	return query, err
}

func wholeNumber(name, text string, least, most int) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < least || n > most {
		return 0, reply.BadParameter(name, "must be a whole number from %d to %d, not %s", least, most, fault.Quote(text))
	}
	return n, nil
}

func fieldNames(fields []layer.Field) []string {
	names := make([]string, len(fields))
	for i, field := range fields {
		names[i] = field.Name
	}
	return names
}
