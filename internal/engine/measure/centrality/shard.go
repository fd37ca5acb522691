package centrality

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"

	"frontage/internal/support/parallel"
)

// Partial is the exact sums from one range of origins. Origins in a range lie close together, and
// only the segments that they reach are listed.
type Partial struct {
	Index    int          `cbor:"1,keyasint"`
	Count    int          `cbor:"2,keyasint"`
	Segments int          `cbor:"3,keyasint"`
	Keys     []PartialKey `cbor:"4,keyasint"`
}

// PartialKey is one need's part of a Partial.
type PartialKey struct {
	Cost    Cost    `cbor:"1,keyasint"`
	RadiusM float64 `cbor:"2,keyasint"`
	Origins int     `cbor:"3,keyasint"`
	Seed    uint64  `cbor:"4,keyasint"`
	Scope   Scope   `cbor:"5,keyasint"`
	// Rows has six varints for each slot with a sum: the slots skipped before it, count, depth,
	// and choice in three parts, so that a small whole number takes few bytes.
	Rows []byte `cbor:"6,keyasint"`
}

func (k *PartialKey) need() Need {
	return Need{Key: Key{Cost: k.Cost, RadiusM: k.RadiusM, Origins: k.Origins, Seed: k.Seed}, Scope: k.Scope}
}

// Shard does part index, from 0, of the count parts of Compute's work. A Sum puts them together.
func (g *Graph) Shard(ctx context.Context, pool *parallel.Pool, needs []Need, index, count int) (*Partial, error) {
	if index < 0 || index >= count {
		return nil, fmt.Errorf("centrality: there is no shard %d of %d", index, count)
	}
	partial := &Partial{Index: index, Count: count, Segments: len(g.segments)}
	err := g.run(ctx, pool, Merge(needs), index, count, nil, func(need Need, sums *totals) {
		key := need.Key
		partial.Keys = append(partial.Keys, PartialKey{
			Cost: key.Cost, RadiusM: key.RadiusM, Origins: key.Origins, Seed: key.Seed, Scope: need.Scope,
			Rows: g.encodeRows(need.Scope, sums),
		})
	})
	if err != nil {
		return nil, err
	}
	return partial, nil
}

func (g *Graph) encodeRows(scope Scope, sums *totals) []byte {
	rows := []byte{}
	next := 0
	for slot, count := range sums.count {
		var choice wide
		if sums.choice != nil {
			choice = sums.choice[slot]
		}
		if !g.inScope(scope, slot) || count == 0 && choice == (wide{}) {
			continue
		}
		for _, value := range [...]uint64{
			uint64(slot - next), uint64(count), uint64(sums.depth[slot]), choice.high, choice.low / oneRoute, choice.low % oneRoute,
		} {
			rows = binary.AppendUvarint(rows, value)
		}
		next = slot + 1
	}
	return rows
}

var errDamagedRows = errors.New("centrality: a shard's sums are damaged")

func (t *totals) addRows(rows []byte) error {
	for slot := uint64(0); len(rows) > 0; slot++ {
		var row [6]uint64
		for i := range row {
			value, size := binary.Uvarint(rows)
			if size <= 0 {
				return errDamagedRows
			}
			row[i], rows = value, rows[size:]
		}
		if row[0] >= uint64(len(t.count))-slot {
			return errDamagedRows
		}
		slot += row[0]
		t.count[slot] += int32(row[1])
		t.depth[slot] += int64(row[2])
		if t.choice != nil {
			t.choice[slot].addWide(wide{high: row[3], low: row[4]*oneRoute + row[5]})
		}
	}
	return nil
}

// Sum gathers the shards of one computation, in any order. It is for one goroutine at a time.
type Sum struct {
	g     *Graph
	needs []Need
	sums  []*totals
	count int
	added map[int]bool
}

// NewSum starts an empty sum for the needs that each Shard was given.
func (g *Graph) NewSum(needs []Need) *Sum {
	s := &Sum{g: g, needs: Merge(needs), added: map[int]bool{}}
	for _, need := range s.needs {
		s.sums = append(s.sums, newTotals(len(g.segments), need.Scope))
	}
	return s
}

// Add adds a shard. It refuses one that is there already or belongs to another computation.
// After an error, the sum is of no further use.
func (s *Sum) Add(p *Partial) error {
	if !s.fits(p) {
		return fmt.Errorf("centrality: shard %d of %d belongs to another computation", p.Index, p.Count)
	}
	if s.added[p.Index] {
		return fmt.Errorf("centrality: shard %d of %d was added twice", p.Index, p.Count)
	}
	for i := range p.Keys {
		if err := s.sums[i].addRows(p.Keys[i].Rows); err != nil {
			return err
		}
	}
	s.count, s.added[p.Index] = p.Count, true
	return nil
}

func (s *Sum) fits(p *Partial) bool {
	if p.Segments != len(s.g.segments) || len(p.Keys) != len(s.needs) || s.count != 0 && p.Count != s.count {
		return false
	}
	for i, need := range s.needs {
		if p.Keys[i].need() != need {
			return false
		}
	}
	return p.Index >= 0 && p.Index < p.Count
}

// Complete reports whether every shard has been added.
func (s *Sum) Complete() bool { return s.count > 0 && len(s.added) == s.count }

// Set returns the measures. Once the sum is complete, they have the same bits as Compute's.
func (s *Sum) Set() Set {
	set := Set{}
	for i, need := range s.needs {
		set[need.Key] = s.g.measures(need, s.sums[i])
	}
	return set
}
