package collect

import (
	"slices"
	"strings"

	"frontage/internal/support/fault"
)

// Filter chooses among the layers of a drawing, whose features all share one list.
type Filter struct {
	noun   string
	wanted []string
	found  []bool   // by wanted
	seen   []string // the first few
}

// NewFilter keeps the layers named, with commas between them; or all, if none is.
func NewFilter(noun, names string) *Filter {
	f := &Filter{noun: noun}
	if names != "" {
		f.wanted = append(strings.Split(names, ","), names) // one name may have a comma in it
		f.found = make([]bool, len(f.wanted))
	}
	return f
}

// Keeps reports whether a feature is wanted, given the layers that it lies in, from the outermost.
func (f *Filter) Keeps(layers ...string) bool {
	const most = 30
	if n := len(layers); n > 0 && len(f.seen) < most && !slices.Contains(f.seen, layers[n-1]) {
		f.seen = append(f.seen, layers[n-1])
	}
	keeps := f.wanted == nil
	for i, name := range f.wanted {
		if slices.ContainsFunc(layers, func(layer string) bool { return strings.EqualFold(layer, strings.TrimSpace(name)) }) {
			keeps, f.found[i] = true, true
		}
	}
	return keeps
}

// Finish refuses a name that matched nothing, and notes several layers that were read as one.
func (f *Filter) Finish(out *Collector) error {
	if missing := slices.Index(f.found, false); missing >= 0 && missing < len(f.found)-1 && !f.found[len(f.found)-1] {
		return fault.New(fault.Unusable, "%s", fault.Unknown(f.noun, strings.TrimSpace(f.wanted[missing]), f.seen))
	}
	if f.wanted == nil && len(f.seen) > 1 {
		quoted := make([]string, len(f.seen))
		for i, name := range f.seen {
			quoted[i] = fault.Quote(name)
		}
		out.Note("Several %ss were read as one: %s. To choose, name them in an option such as network_layer.", f.noun, strings.Join(quoted, ", "))
	}
	return nil
}
