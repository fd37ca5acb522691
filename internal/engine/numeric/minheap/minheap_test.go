package minheap

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPopsInSortedOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	var heap Heap
	var held [][2]int
	for range 2000 {
		if len(held) == 0 || random.IntN(5) < 3 {
			key, item := random.IntN(20)-10, random.IntN(20)
			heap.Push(int64(key)<<40, int32(item))
			held = append(held, [2]int{key, item})
			continue
		}
		slices.SortFunc(held, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
		if key, item := heap.Pop(); [2]int{int(key >> 40), int(item)} != held[0] {
			t.Fatalf("got item %d with key %d, want %v", item, key, held[0])
		}
		held = held[1:]
	}
}
