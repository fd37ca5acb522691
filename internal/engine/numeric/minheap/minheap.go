// Package minheap is the queue of a shortest-path search. container/heap would allocate for every item.
package minheap

import "math/bits"

// Heap is a binary heap of items by key. The zero value is empty, and Heap[0] has the least key.
type Heap []Entry

// Entry is an item, which must not be negative, and its key.
type Entry struct {
	Key  int64
	Item int32
}

// before returns 1 if a comes before b, and else 0. It has no branch, as a guess would be wrong half the time.
func (a Entry) before(b Entry) int {
	const sign = 1 << 63
	_, borrow := bits.Sub64(uint64(a.Item), uint64(b.Item), 0)
	_, borrow = bits.Sub64(uint64(a.Key)^sign, uint64(b.Key)^sign, borrow)
	return int(borrow)
}

// Push adds an item.
func (h *Heap) Push(key int64, item int32) {
	entry := Entry{key, item}
	*h = append(*h, entry)
	heap, at := *h, len(*h)-1
	for ; at > 0 && entry.before(heap[(at-1)/2]) != 0; at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at] = entry
}

// Pop removes the item with the least key; on a tie, the lower item.
func (h *Heap) Pop() (key int64, item int32) {
	heap, last := *h, len(*h)-1
	least, entry, at := heap[0], heap[last], 0
	for child := 1; child < last; child = 2*at + 1 {
		child += heap[child+1].before(heap[child])
		if heap[child].before(entry) == 0 {
			break
		}
		heap[at], at = heap[child], child
	}
	heap[at], *h = entry, heap[:last]
	return least.Key, least.Item
}
