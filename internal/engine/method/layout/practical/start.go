package practical

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"io"
	"math"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/method/layout/refine"
	"frontage/internal/engine/use"
)

// Start is all that a plan needs of an earlier one: enough to cut the same lots again.
type Start []BlockStart

// BlockStart is one block's part of that.
type BlockStart struct {
	IsPlanned bool // it had free land
	Layout    refine.Division
	Best      plane.Point // in whole metres, as the lots' areas are
}

func whole(p plane.Point) plane.Point { return plane.Point{X: math.Round(p.X), Y: math.Round(p.Y)} }

// startFormat comes first in the text. Stored policies hold such text, so an older format must still be read.
const startFormat = 1

// Text packs a start, at about a byte a block, so that a policy can carry it.
func (s Start) Text() string {
	data := binary.AppendVarint(binary.AppendVarint(nil, startFormat), int64(len(s)))
	for i := range s {
		b := &s[i]
		if !b.IsPlanned {
			data = binary.AppendVarint(data, -1)
			continue
		}
		cuts := b.Layout.Cuts()
		data = binary.AppendVarint(data, int64(len(cuts))*use.Max+int64(b.Layout.Rest))
		for _, lot := range cuts {
			data = binary.AppendVarint(binary.AppendVarint(data, int64(lot.Use)), int64(lot.AreaM2))
		}
		if len(cuts) > 0 {
			data = binary.AppendVarint(binary.AppendVarint(data, int64(math.Round(b.Best.X))), int64(math.Round(b.Best.Y)))
		}
	}
	var packed bytes.Buffer
	w, _ := flate.NewWriter(&packed, flate.BestCompression) // fails only for an unknown level
	_, _ = w.Write(data)                                    // a buffer takes all
	_ = w.Close()
	return base64.RawURLEncoding.EncodeToString(packed.Bytes())
}

// ErrStart is the fault of text that is not a start on this site.
var ErrStart = errors.New("is not the layout of a plan on this site's blocks: copy it whole from a run's policy, or leave it out")

// ParseStart reads what Text wrote, for a site of so many blocks and uses.
func ParseStart(text string, blocks, uses int) (Start, error) {
	const mostBytesPerBlock = 64
	packed, err := base64.RawURLEncoding.DecodeString(text)
	if err != nil {
		return nil, ErrStart
	}
	data, err := io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(packed)), int64(blocks+1)*mostBytesPerBlock))
	sound := err == nil
	next := func(least, most int64) int64 {
		value, n := binary.Varint(data)
		if sound = sound && n > 0 && least <= value && value <= most; !sound {
			return least
		}
		data = data[n:]
		return value
	}
	next(startFormat, startFormat)
	next(int64(blocks), int64(blocks))
	s := make(Start, blocks)
	for i := range s {
		head := next(-1, (refine.MaxCuts+1)*use.Max-1)
		if head < 0 {
			continue
		}
		s[i] = BlockStart{IsPlanned: true, Layout: refine.Division{Rest: use.Use(head % use.Max)}}
		sound = sound && int(s[i].Layout.Rest) < uses
		for range head / use.Max {
			s[i].Layout = s[i].Layout.With(refine.Lot{Use: use.Use(next(0, int64(uses-1))), AreaM2: float64(next(0, 1e12))})
		}
		if head >= use.Max {
			s[i].Best = plane.Point{X: float64(next(-1e12, 1e12)), Y: float64(next(-1e12, 1e12))}
		}
	}
	if !sound || len(data) > 0 {
		return nil, ErrStart
	}
	return s, nil
}
