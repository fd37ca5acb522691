package source

import (
	"context"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"

	"frontage/internal/support/fault"
)

// XML reads a file's tokens. Entities that the file declares are never expanded: using one is a fault.
type XML struct {
	*Text
	ctx           context.Context
	format        string
	decoder       *xml.Decoder
	allowance     io.LimitedReader
	maxTokenBytes int64
}

// XML opens the file as XML of a format, which errors name.
func (f File) XML(ctx context.Context, format string, maxTokenBytes int64) *XML {
	x := &XML{Text: f.Text(ctx, declaredEncoding(f.Text(ctx, nil))), ctx: ctx, format: format, maxTokenBytes: maxTokenBytes}
	x.allowance.R = x.Text
	x.decoder = xml.NewDecoder(&x.allowance)
	x.decoder.Entity = xml.HTMLEntity
	x.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return x
}

// Token returns the next token, or io.EOF at the end.
func (x *XML) Token() (xml.Token, error) {
	x.allowance.N = x.maxTokenBytes
	token, err := x.decoder.Token()
	if x.allowance.N == 0 {
		return nil, fault.New(fault.TooLarge, "one tag or text in the XML is longer than the limit of %d MB", x.maxTokenBytes>>20)
	}
	if _, isFault := fault.As(err); err == nil || isFault || errors.Is(err, io.EOF) || x.ctx.Err() != nil {
		return token, err
	}
	problem := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		problem = syntax.Msg
	}
	if strings.Contains(problem, "unexpected EOF") {
		return nil, x.Broken("it is cut short")
	}
	return nil, x.Broken(fault.Quote(problem))
}

// Broken returns the fault of a problem at the present position.
func (x *XML) Broken(problem string) error {
	line, column := x.decoder.InputPos()
	return fault.New(fault.Unreadable, "the %s is broken at line %d, column %d: %s", x.format, line, column, problem)
}

var declaration = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)`)

// declaredEncoding is nil for the encodings that the bytes themselves tell better, as editors leave the declaration as it was.
func declaredEncoding(text *Text) encoding.Encoding {
	head, _ := text.Peek(256)
	match := declaration.FindSubmatch(head)
	if match == nil || strings.HasPrefix(strings.ToLower(string(match[1])), "utf") {
		return nil
	}
	if declared, _ := htmlindex.Get(string(match[1])); declared != charmap.Windows1252 && declared != unicode.UTF8 {
		return declared
	}
	return nil
}

// Attribute returns the value of an attribute, trimmed; or nothing.
func Attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}
