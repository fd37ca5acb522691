package layout

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"encoding/binary"
	"io"
	"math"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/method/layout/refine"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

// start is all that a plan needs of an earlier one: enough to cut the same lots again.
type start []blockStart

type blockStart struct {
	isPlanned bool // it had free land
	division  refine.Division
	best      plane.Point // in whole metres, as the lots' areas are
}

func inWholeMetres(p plane.Point) plane.Point {
	return plane.Point{X: math.Round(p.X), Y: math.Round(p.Y)}
}

// StartText returns the text by which a later policy starts from a plan of any kind.
func StartText(s *site.Site, r *plan.Result) string {
	if r.Start != "" {
		return r.Start
	}
	from := make(start, len(r.Blocks))
	for b := range from {
		var lots []refine.Lot
		for _, l := range r.LotsOf(b) {
			if l.Protected == nil {
				lots = append(lots, refine.Lot{Use: l.Use, AreaM2: l.AreaM2})
			}
		}
		if len(lots) > 0 {
			from[b] = blockStart{isPlanned: true, division: refine.DivisionOf(lots), best: doorOn(s, b, s.Blocks[b].Anchor)}
		}
	}
	return from.text(len(from))
}

const (
	// startFormat comes first in the text. Stored policies hold such text, so an older format must still be read.
	startFormat = 1
	// partsFormat follows the count of blocks with that of their further parts, which come last.
	partsFormat = 2
	unplanned   = -1
)

// text packs a start, at about a byte a block, so that a policy can carry it.
func (s start) text(blocks int) string {
	var data []byte
	put := func(value int64) { data = binary.AppendVarint(data, value) }
	if blocks == len(s) {
		put(startFormat)
		put(int64(blocks))
	} else {
		put(partsFormat)
		put(int64(blocks))
		put(int64(len(s) - blocks))
	}
	for i := range s {
		b := &s[i]
		if !b.isPlanned {
			put(unplanned)
			continue
		}
		cuts := b.division.Cuts()
		put(int64(len(cuts))*use.Max + int64(b.division.Rest))
		for _, l := range cuts {
			put(int64(l.Use))
			put(int64(l.AreaM2))
		}
		if len(cuts) > 0 {
			put(int64(math.Round(b.best.X)))
			put(int64(math.Round(b.best.Y)))
		}
	}
	var packed bytes.Buffer
	w, _ := flate.NewWriter(&packed, flate.BestCompression) // fails only for an unknown level
	_, _ = w.Write(data)                                    // a buffer takes all
	_ = w.Close()
	return base64.RawURLEncoding.EncodeToString(packed.Bytes())
}

// fitted returns a start for so many blocks and, with their further parts, so many in all.
// If the rules now cut another number of parts, those start afresh.
func (s start) fitted(blocks, all int) start {
	if s == nil || len(s) == all {
		return s
	}
	return append(s[:blocks:blocks], make(start, all-blocks)...)
}

// startOf returns what a policy starts from, or nil.
func startOf(s *site.Site, p *policy.Policy) (start, error) {
	if p.StartLayout == "" {
		return nil, nil
	}
	from, isSound := parseStart(p.StartLayout, len(s.Blocks), len(p.Uses))
	if !isSound {
		return nil, fault.At("/start_layout",
			"is not the layout of a plan on this site's blocks: copy it whole from a run's policy, or leave it out")
	}
	return from, nil
}

// parseStart reads what text wrote, for a site of so many blocks and uses.
func parseStart(text string, blocks, uses int) (s start, isSound bool) {
	const (
		mostBytesPerBlock = 64     // bounds what a small text may unpack to
		spareParts        = 10_000 // leaves room for the parts of a small site
		largest           = 1e12   // of an area or a coordinate
	)
	packed, err := base64.RawURLEncoding.DecodeString(text)
	if err != nil {
		return nil, false
	}
	data, err := io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(packed)), int64(blocks+spareParts)*mostBytesPerBlock))
	isSound = err == nil
	next := func(least, most int64) int64 {
		value, n := binary.Varint(data)
		isSound = isSound && n > 0 && least <= value && value <= most
		if !isSound {
			return least
		}
		data = data[n:]
		return value
	}
	format := next(startFormat, partsFormat)
	count := next(int64(blocks), int64(blocks))
	if format == partsFormat {
		count += next(1, int64(len(data)))
	}
	s = make(start, count)
	for i := range s {
		head := next(unplanned, (refine.MaxCuts+1)*use.Max-1)
		if head == unplanned {
			continue
		}
		s[i] = blockStart{isPlanned: true, division: refine.Division{Rest: use.Use(head % use.Max)}}
		isSound = isSound && int(s[i].division.Rest) < uses
		for range head / use.Max {
			u := use.Use(next(0, int64(uses-1)))
			s[i].division = s[i].division.With(refine.Lot{Use: u, AreaM2: float64(next(0, largest))})
		}
		if head >= use.Max {
			s[i].best.X = float64(next(-largest, largest))
			s[i].best.Y = float64(next(-largest, largest))
		}
	}
	return s, isSound && len(data) == 0
}
