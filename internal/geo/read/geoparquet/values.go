package geoparquet

import (
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"frontage/internal/geo/read/collect"
)

// row holds the values of each leaf column that are still to be taken. Their levels tell how they nest.
type row [][]parquet.Value

func firstLeaf(c *parquet.Column) int {
	for !c.Leaf() {
		c = c.Columns()[0]
	}
	return c.Index()
}

func (r row) first(c *parquet.Column) parquet.Value { return r[firstLeaf(c)][0] }

// skip takes one value from each leaf under a column, which is also what marks it as null or empty.
func (r row) skip(c *parquet.Column) {
	if c.Leaf() {
		r[c.Index()] = r[c.Index()][1:]
	}
	for _, child := range c.Columns() {
		r.skip(child)
	}
}

// appendField writes a column as compact JSON, with its fields in the file's order.
func (r row) appendField(text []byte, c *parquet.Column) []byte {
	switch {
	case c.Repeated():
		return r.appendItems(text, c, "[]", func(text []byte) []byte { return r.appendValue(text, c) })
	case r.first(c).DefinitionLevel() < c.MaxDefinitionLevel():
		r.skip(c)
		return append(text, "null"...)
	}
	return r.appendValue(text, c)
}

func (r row) appendItems(text []byte, c *parquet.Column, brackets string, appendItem func([]byte) []byte) []byte {
	if r.first(c).DefinitionLevel() < c.MaxDefinitionLevel() {
		r.skip(c)
		return append(text, brackets...)
	}
	text = appendItem(append(text, brackets[0]))
	for len(r[firstLeaf(c)]) > 0 && r.first(c).RepetitionLevel() == c.MaxRepetitionLevel() && len(text) <= collect.MaxValueBytes {
		text = appendItem(append(text, ','))
	}
	return append(text, brackets[1])
}

func (r row) appendValue(text []byte, c *parquet.Column) []byte {
	children := c.Columns()
	switch {
	case c.Leaf():
		defer r.skip(c)
		return appendScalar(text, scalar(c, r.first(c)))
	case len(children) == 1 && children[0].Repeated(): // a list or a map
		item := children[0]
		switch parts := item.Columns(); {
		case len(parts) == 1:
			return r.appendItems(text, item, "[]", func(text []byte) []byte { return r.appendField(text, parts[0]) })
		case len(parts) == 2 && parts[0].Name() == "key" && parts[0].Leaf():
			return r.appendItems(text, item, "{}", func(text []byte) []byte {
				text = appendScalar(text, fmt.Sprint(scalar(parts[0], r.first(parts[0]))))
				r.skip(parts[0])
				return r.appendField(append(text, ':'), parts[1])
			})
		}
		return r.appendField(text, item)
	}
	separator := byte('{')
	for _, child := range children {
		text, separator = r.appendField(append(appendScalar(append(text, separator), child.Name()), ':'), child), ','
	}
	return append(text, '}')
}

func appendScalar(text []byte, value any) []byte {
	if s, ok := value.(string); ok {
		text, _ = jsontext.AppendQuote(text, s) // bad UTF-8 is replaced, as well as reported
		return text
	} else if x, ok := value.(float64); value == nil || ok && (math.IsNaN(x) || math.IsInf(x, 0)) {
		return append(text, "null"...)
	}
	return fmt.Append(text, value)
}

// scalar returns a bool, an int64, a float64 or a string; or nil, for a null or for binary data.
func scalar(c *parquet.Column, v parquet.Value) any {
	if v.IsNull() {
		return nil
	}
	if logical := c.Type().LogicalType(); logical != nil {
		switch t := logical.Value.(type) {
		case *format.DecimalType:
			return decimal(v, int(t.Scale))
		case *format.DateType:
			return time.Unix(int64(v.Int32())*24*60*60, 0).UTC().Format(time.DateOnly)
		case *format.TimestampType:
			perSecond := int64(time.Second / t.Unit.Value.Duration())
			return time.Unix(v.Int64()/perSecond, v.Int64()%perSecond*(1e9/perSecond)).UTC().Format(time.RFC3339Nano)
		case *format.UUIDType:
			return hex.EncodeToString(v.ByteArray())
		case *format.IntType:
			if !t.IsSigned && v.Kind() == parquet.Int32 {
				return int64(v.Uint32())
			} else if !t.IsSigned && v.Int64() < 0 {
				return strconv.FormatUint(v.Uint64(), 10)
			}
		}
	}
	switch v.Kind() {
	case parquet.Boolean:
		return v.Boolean()
	case parquet.Int32:
		return int64(v.Int32())
	case parquet.Int64:
		return v.Int64()
	case parquet.Float: // by its shortest digits, so that 7.3 stays 7.3
		number, _ := strconv.ParseFloat(strconv.FormatFloat(float64(v.Float()), 'g', -1, 32), 64)
		return number
	case parquet.Double:
		return v.Double()
	case parquet.ByteArray:
		if utf8.Valid(v.ByteArray()) {
			return string(v.ByteArray())
		}
	}
	return nil
}

func decimal(v parquet.Value, scale int) float64 {
	switch v.Kind() {
	case parquet.Int32:
		return float64(v.Int32()) / math.Pow10(scale)
	case parquet.Int64:
		return float64(v.Int64()) / math.Pow10(scale)
	}
	digits := v.ByteArray() // in two's complement
	whole := new(big.Int).SetBytes(digits)
	if len(digits) > 0 && digits[0] >= 0x80 {
		whole.Sub(whole, new(big.Int).Lsh(big.NewInt(1), uint(8*len(digits))))
	}
	number, _ := whole.Float64()
	return number / math.Pow10(scale)
}
