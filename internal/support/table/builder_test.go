package table_test

import (
	"math"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp"

	"frontage/internal/support/fault"
	"frontage/internal/support/table"
)

func TestAFieldTakesOneType(t *testing.T) {
	for name, c := range map[string]struct {
		in, want []any
		kind     table.Type
	}{
		"integers":           {[]any{int64(1), nil}, []any{int64(1), nil}, table.Integer},
		"integers and reals": {[]any{int64(1), 2.5}, []any{1.0, 2.5}, table.Real},
		"not finite":         {[]any{math.NaN(), math.Inf(-1), true}, []any{nil, nil, true}, table.Boolean},
		"mixed":              {[]any{int64(1), 1e6, 1e300, false, "a"}, []any{"1", "1000000", "1e+300", "false", "a"}, table.Text},
		"too big for a real": {[]any{int64(1<<53 + 1), 0.5}, []any{"9007199254740993", "0.5"}, table.Text},
		"unstorable text":    {[]any{"a\x00b\xff"}, []any{"ab\uFFFD"}, table.Text},
	} {
		var b table.Builder
		for _, value := range c.in {
			if text, ok := value.(string); ok {
				value = b.Text([]byte(text))
			}
			b.Set(b.Field("f"), value)
			if err := b.EndRow(); err != nil {
				t.Fatal(err)
			}
		}
		built := b.Table()
		var got []any
		for row := range c.in {
			got = append(got, built.Value(row, 0))
		}
		if diff := cmp.Diff(c.want, got); diff != "" || built.Fields[0].Type != c.kind {
			t.Errorf("%s: type %d, want %d\n%s", name, built.Fields[0].Type, c.kind, diff)
		}
	}
}

func TestNamesBecomeUnique(t *testing.T) {
	var b table.Builder
	for _, name := range []string{"a", "a", "a_2", "", "dropped", "a\x00"} {
		field := b.NewField(name)
		if name == "dropped" {
			b.Drop(field)
		}
	}
	built := b.Table()
	if diff := cmp.Diff([]string{"a", "a_3", "a_2", "field_4", "a_4"}, built.Names()); diff != "" {
		t.Error(diff)
	}
}

func TestTooManyFields(t *testing.T) {
	var b table.Builder
	for i := range table.MaxFields + 1 {
		if b.Err() != nil {
			t.Fatalf("refused at %d fields", i)
		}
		b.Set(b.Field(strconv.Itoa(i)), true)
	}
	if err := b.EndRow(); !fault.Is(err, fault.TooLarge) {
		t.Errorf("got %v", err)
	}
}
