// Package minheap is the queue of a shortest-path search. container/heap would allocate for every item.
package minheap

// Heap is a binary heap of items by key. The zero value is empty.
type Heap []uint64

// Push adds an item, which must not be negative.
func (h *Heap) Push(key uint32, item int32) {
	entry := uint64(key)<<32 | uint64(item)
	*h = append(*h, entry)
	heap, at := *h, len(*h)-1
	for ; at > 0 && heap[(at-1)/2] > entry; at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at] = entry
}

// Pop removes the item with the least key; on a tie, the lower item.
func (h *Heap) Pop() (key uint32, item int32) {
	heap, last := *h, len(*h)-1
	least, entry, at := heap[0], heap[last], 0
	for child := 1; child < last; child = 2*at + 1 {
		if heap[child+1] < heap[child] {
			child++
		}
		if heap[child] >= entry {
			break
		}
		heap[at], at = heap[child], child
	}
	heap[at], *h = entry, heap[:last]
	return uint32(least >> 32), int32(least)
}
