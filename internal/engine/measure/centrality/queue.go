package centrality

import (
	"math/bits"

	"frontage/internal/engine/numeric/minheap"
)

const (
	ringWords = 64
	ringSize  = 64 * ringWords
	// ringReach is how many buckets past the one last popped are sure to be in the ring.
	ringReach = ringSize - 64
)

// queue is Dial's bucket queue of states. The buckets just ahead are a ring of stacks, with a
// bitmap of those in use; the rare state that lies beyond the ring waits in a heap.
// A state whose cost falls is pushed again, and its search skips the earlier entry.
type queue struct {
	tops   [ringSize]entry
	filled [ringWords]uint64
	start  int64   // the ring's first bucket, a multiple of 64
	buried []entry // the entries below the tops; the first is the empty one
	beyond minheap.Heap
}

// entry is a state in a bucket. under is the index of the entry below it, or 0 if the bucket is empty.
type entry struct{ state, under int32 }

func newQueue() *queue { return &queue{buried: make([]entry, 1)} }

func (q *queue) push(bucket int64, state int32) {
	if bucket >= q.start+ringSize {
		q.beyond.Push(bucket, state)
		return
	}
	q.pushNear(bucket, state)
}

// pushNear is push for a bucket that is known to be in the ring.
func (q *queue) pushNear(bucket int64, state int32) {
	slot := bucket & (ringSize - 1)
	q.buried = append(q.buried, q.tops[slot])
	q.tops[slot] = entry{state: state, under: int32(len(q.buried) - 1)}
	q.filled[slot>>6] |= 1 << (slot & 63)
}

func (q *queue) holds(bucket int64) bool { return q.tops[bucket&(ringSize-1)].under != 0 }

// front returns the bitmap of the ring's first 64 buckets. While it is not 0, pop may be called.
func (q *queue) front() *uint64 { return &q.filled[q.start>>6&(ringWords-1)] }

// pop removes a state from the lowest bucket.
func (q *queue) pop(front *uint64) (state int32, bucket int64) {
	bit := bits.TrailingZeros64(*front) & 63
	bucket = q.start + int64(bit)
	top := &q.tops[bucket&(ringSize-1)]
	state, *top = top.state, q.buried[top.under]
	*front ^= uint64(top.under-1) >> 63 << bit // cleared if the bucket is now empty
	return state, bucket
}

// advance turns the ring until its front holds a state. It reports false if the queue is empty.
func (q *queue) advance() bool {
	turned := int64(0)
	for turned < ringWords && q.filled[(q.start>>6+turned)&(ringWords-1)] == 0 {
		turned++
	}
	switch {
	case turned < ringWords:
		q.start += 64 * turned
	case len(q.beyond) > 0:
		q.start = q.beyond[0].Key &^ 63
	default:
		q.start, q.buried = 0, q.buried[:1]
		return false
	}
	for len(q.beyond) > 0 && q.beyond[0].Key < q.start+ringSize {
		q.pushNear(q.beyond.Pop())
	}
	return true
}
