package api

import (
	"bytes"
	"errors"
	"io"
	"maps"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"time"

	"github.com/go-json-experiment/json/jsontext"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"frontage/internal/fault"
	"frontage/internal/ingest"
)

const (
	// uploadPatience is how long an upload waits for its turn before it is told to come back.
	uploadPatience = 30 * time.Second
	// maxUploadFields is several times the names that any upload takes.
	maxUploadFields = 100
)

// withUpload receives an upload, and hands it to use when its turn comes: each may take many times
// its size in memory.
func (s *server) withUpload(w http.ResponseWriter, r *http.Request, form ingest.Form, use func(ingest.Upload) error) error {
	received, err := s.receive(w, r, maxUploadBytes)
	if err != nil {
		return err
	}
	defer received.close()
	select {
	case s.uploads <- struct{}{}:
		defer func() { <-s.uploads }()
	case <-time.After(uploadPatience):
		return fault.New(fault.Busy, "%d uploads are already under way, which is the limit: try again shortly", cap(s.uploads))
	case <-r.Context().Done():
		return r.Context().Err()
	}
	content, err := received.bytes()
	if err != nil {
		return err
	}
	u := uploadReader{form: form, Upload: ingest.Upload{Layers: map[string][]byte{}, Options: map[string]string{}}}
	if err := u.readQuery(r.URL.RawQuery); err != nil {
		return err
	}
	if err := u.readBody(r.Header.Get("Content-Type"), content); err != nil {
		return err
	}
	return use(u.Upload)
}

// contentOf lists an upload in a fixed order, and without what differs when it is sent again.
func contentOf(upload ingest.Upload) [][]byte {
	var content [][]byte
	for _, name := range slices.Sorted(maps.Keys(upload.Layers)) {
		content = append(content, []byte(name), upload.Layers[name])
	}
	for _, name := range slices.Sorted(maps.Keys(upload.Options)) {
		content = append(content, []byte(name), []byte(upload.Options[name]))
	}
	return content
}

type uploadReader struct {
	ingest.Upload
	form ingest.Form
}

// add files a field under layers or options. Whether its name is known is for ingest to say.
func (u *uploadReader) add(name string, content []byte) error {
	_, isLayer := u.Layers[name]
	option, isOption := u.Options[name]
	switch {
	case isLayer, isOption && option != string(content):
		return fault.At("/"+fault.Token(name), "is given more than once: send it once (zip a Shapefile's parts together)")
	case len(u.Layers)+len(u.Options) >= maxUploadFields:
		return fault.New(fault.Unusable, "the request has over %d fields: /docs lists the few that it takes", maxUploadFields)
	case slices.Contains(u.form.Layers, name):
		u.Layers[name] = content
	default:
		u.Options[name] = string(content)
	}
	return nil
}

func (u *uploadReader) readQuery(query string) error {
	fields, err := url.ParseQuery(query)
	if err != nil {
		return fault.New(fault.Unreadable, "the options cannot be read (%v): percent-encode their values", err)
	}
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		for _, value := range fields[name] {
			if err := u.add(name, []byte(value)); err != nil {
				return err
			}
		}
	}
	return nil
}

// formFields tells a real form from a file, which curl also labels as one.
var formFields = regexp.MustCompile(`^[a-z_]+=[^\n]*$`)

func (u *uploadReader) readBody(contentType string, body []byte) error {
	mediaType, parameters, _ := mime.ParseMediaType(contentType)
	switch {
	case len(body) == 0:
		return nil
	case mediaType == "multipart/form-data":
		return u.readMultipart(multipart.NewReader(bytes.NewReader(body), parameters["boundary"]))
	case mediaType == "application/x-www-form-urlencoded" && formFields.Match(body):
		return u.readQuery(string(body))
	}
	members, err := u.envelope(body)
	if err != nil {
		return err
	}
	if members == nil {
		return u.add(u.form.Layers[0], body)
	}
	for _, member := range members {
		if err := u.add(member.name, member.content); err != nil {
			return err
		}
	}
	return nil
}

func (u *uploadReader) readMultipart(parts *multipart.Reader) error {
	for {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // a wrapped EOF is a body that was cut short
			return nil
		}
		var content []byte
		if err == nil {
			content, err = io.ReadAll(part)
		}
		if err != nil {
			return fault.New(fault.Unreadable, "the multipart body is cut short or damaged (%v): let the client set Content-Type, as curl -F does", err)
		}
		if len(content) == 0 && part.FileName() == "" {
			continue // a form's input that was left blank
		}
		if err := u.add(part.FormName(), content); err != nil {
			return err
		}
	}
}

type member struct {
	name    string
	content []byte
}

// fileMembers are those that only a file of features has at its top: GeoJSON's, and those of the
// JSON formats that the readers refuse by name.
var fileMembers = []string{"type", "features", "geometry", "geometries", "coordinates", "elements", "spatialReference"}

// envelope returns the members of a JSON object of layers and options, or nil if the body is a file.
func (u *uploadReader) envelope(body []byte) ([]member, error) {
	text := withoutBOM(body)
	decoder := jsontext.NewDecoder(bytes.NewBuffer(text), jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true))
	if decoder.PeekKind() != '{' {
		return nil, nil
	}
	members := []member{}
	certain := false // once a member is seen that no GeoJSON has
	_, err := decoder.ReadToken()
	for err == nil && decoder.PeekKind() != '}' && len(members) <= maxUploadFields {
		var key jsontext.Token
		if key, err = decoder.ReadToken(); err != nil {
			break
		}
		name := key.String()
		if !certain && slices.Contains(fileMembers, name) {
			return nil, nil
		}
		certain = certain || slices.Contains(u.form.Layers, name) || name == "sample" || name == "remove"
		var value jsontext.Value
		if value, err = decoder.ReadValue(); err == nil && value.Kind() != 'n' {
			end := int(decoder.InputOffset())
			members = append(members, member{name, unquoted(text[end-len(value) : end])})
		}
	}
	if err == nil && len(members) <= maxUploadFields {
		err = expectEnd(decoder)
	}
	switch {
	case err == nil:
		return members, nil
	case certain:
		return nil, brokenJSON(text, err)
	default:
		return nil, nil // the file's reader will say what is wrong with it
	}
}

func expectEnd(decoder *jsontext.Decoder) error {
	if _, err := decoder.ReadToken(); err != nil {
		return err
	}
	end := decoder.InputOffset()
	if _, err := decoder.ReadToken(); !errors.Is(err, io.EOF) {
		return &jsontext.SyntacticError{ByteOffset: end, Err: errors.New("more follows the end of the object")}
	}
	return nil
}

// unquoted gives a JSON string's text, which may be a whole file, and any other value as it is.
func unquoted(value jsontext.Value) []byte {
	if value.Kind() != '"' {
		return value
	}
	text, _ := jsontext.AppendUnquote(nil, value) // only invalid UTF-8 is left to fail, and it is replaced
	return text
}

// withoutBOM returns UTF-8, for a body that Notepad or PowerShell has marked, or saved as UTF-16.
func withoutBOM(body []byte) []byte {
	if bytes.HasPrefix(body, []byte{0xFF, 0xFE}) || bytes.HasPrefix(body, []byte{0xFE, 0xFF}) {
		if text, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), body); err == nil {
			return text
		}
	}
	return bytes.TrimPrefix(body, []byte("\uFEFF"))
}

func brokenJSON(text []byte, err error) error {
	syntax, ok := errors.AsType[*jsontext.SyntacticError](err)
	if !ok {
		return fault.New(fault.Unreadable, "the JSON body is broken: %v", err)
	}
	before := text[:min(int(syntax.ByteOffset), len(text))]
	where := ""
	if syntax.JSONPointer != "" {
		where = ", within " + fault.Quote(string(syntax.JSONPointer))
	}
	return fault.New(fault.Unreadable, "the JSON body is broken at line %d, column %d%s: %v",
		1+bytes.Count(before, []byte{'\n'}), len(before)-bytes.LastIndexByte(before, '\n'), where, syntax.Err)
}
