// Package fault describes what is wrong with a caller's request, in words meant for that caller.
// Any other error is ours, and its text is logged but never shown.
package fault

import (
	"errors"
	"fmt"
	"strings"
)

// Kind says whose move it is next; the API maps each kind to a status.
type Kind int

// The kinds of fault.
const (
	Unreadable Kind = iota + 1 // not a file or document of any kind that we read
	Unusable                   // readable, but its content cannot be used
	TooLarge                   // past a stated limit
	NotFound                   // no such site, job or feature
	Conflict                   // not in this state: usually, not ready yet
	Busy                       // too much is waiting; the same request may work later
)

// Field is one bad field. Pointer is a JSON Pointer into the request, such as "/tiers/1/radius_m".
type Field struct {
	Pointer string `json:"pointer"`
	Detail  string `json:"detail"`
}

// Error is a fault in a request. Detail says what is wrong, where, and what to do.
type Error struct {
	Kind   Kind
	Detail string
	Fields []Field
	// Cause is a bug of ours that the request ran into, if any. It is logged, never shown.
	Cause error
}

func (e *Error) Error() string { return e.Detail }

// New returns a fault of the request as a whole.
func New(kind Kind, format string, args ...any) error {
	return &Error{Kind: kind, Detail: fmt.Sprintf(format, args...)}
}

// At returns an Unusable fault of one field.
func At(pointer, format string, args ...any) error {
	var list List
	list.Add(pointer, format, args...)
	return list.Err()
}

// As returns the fault in err's chain, if there is one.
func As(err error) (*Error, bool) { return errors.AsType[*Error](err) }

// Is reports whether err is a fault of the given kind.
func Is(err error, kind Kind) bool {
	f, ok := As(err)
	return ok && f.Kind == kind
}

// Under moves a fault below the field at prefix, for a document nested in another.
// Other errors pass through unchanged.
func Under(prefix string, err error) error {
	f, ok := As(err)
	if !ok {
		return err
	}
	fields := f.Fields
	if len(fields) == 0 {
		fields = []Field{{Detail: f.Detail}}
	}
	var list List
	for _, field := range fields {
		list.Add(prefix+field.Pointer, "%s", field.Detail)
	}
	return &Error{Kind: f.Kind, Detail: list.summary(), Fields: list.fields, Cause: f.Cause}
}

// Token escapes a name for use as one step of a JSON Pointer.
func Token(name string) string {
	return strings.NewReplacer("~", "~0", "/", "~1").Replace(name)
}

// maxFields keeps the answer to a thoroughly wrong document short enough to read.
const maxFields = 20

// List gathers bad fields, so that one answer names them all. The zero value is ready to use.
type List struct{ fields []Field }

// Add records a bad field.
func (l *List) Add(pointer, format string, args ...any) {
	if len(l.fields) < maxFields {
		l.fields = append(l.fields, Field{Pointer: pointer, Detail: fmt.Sprintf(format, args...)})
	}
}

// Err returns an Unusable fault naming every field added, or nil if there is none.
func (l *List) Err() error {
	if len(l.fields) == 0 {
		return nil
	}
	return &Error{Kind: Unusable, Detail: l.summary(), Fields: l.fields}
}

func (l *List) summary() string {
	parts := make([]string, len(l.fields))
	for i, field := range l.fields {
		parts[i] = field.Detail
		if field.Pointer != "" {
			parts[i] = strings.TrimPrefix(field.Pointer, "/") + ": " + field.Detail
		}
	}
	return strings.Join(parts, "; ")
}
