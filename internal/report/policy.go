package report

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
)

// mostListed is as many items of a list as are worth reading. It holds every list of a default policy, the longest being its uses.
const mostListed = 16

// policyText is a policy as the report prints it.
type policyText struct {
	Text       string
	IsAbridged bool
}

// abridge gives each of a policy's members a line, as one for each number would fill pages.
// So would its shapes, its long lists and the layout that it starts from, which are left out.
func abridge(policy jsontext.Value) (p policyText, err error) {
	members, err := p.members(jsontext.NewDecoder(bytes.NewReader(policy)))
	p.Text = "{\n" + strings.Join(members, ",\n") + "\n}"
	return p, err
}

// members reads an object.
func (p *policyText) members(in *jsontext.Decoder) (members []string, err error) {
	if _, err := in.ReadToken(); err != nil {
		return nil, err
	}
	for in.PeekKind() != '}' {
		token, err := in.ReadToken()
		if err != nil {
			return nil, err
		}
		name := token.String()
		text, err := p.value(in, name)
		if err != nil {
			return nil, err
		}
		members = append(members, strconv.Quote(name)+": "+text)
	}
	_, err = in.ReadToken()
	return members, err
}

var leftOut = map[string]string{"within": "…a shape…", "start_layout": "…a layout…"}

// value reads that of the named member, or an item of a list if the name is empty.
func (p *policyText) value(in *jsontext.Decoder, name string) (string, error) {
	switch kind := in.PeekKind(); {
	case leftOut[name] != "":
		p.IsAbridged = true
		return leftOut[name], in.SkipValue()
	case kind == '{':
		members, err := p.members(in)
		return "{" + strings.Join(members, ", ") + "}", err
	case kind == '[':
		return p.list(in)
	}
	value, err := in.ReadValue()
	return string(value), err
}

func (p *policyText) list(in *jsontext.Decoder) (string, error) {
	if _, err := in.ReadToken(); err != nil {
		return "", err
	}
	var items []string
	for in.PeekKind() != ']' {
		item, err := p.value(in, "")
		if err != nil {
			return "", err
		}
		items = append(items, item)
	}
	if others := len(items) - mostListed; others > 0 {
		p.IsAbridged = true
		items = append(items[:mostListed], sprintf("…%d more…", others))
	}
	_, err := in.ReadToken()
	return "[" + strings.Join(items, ", ") + "]", err
}
