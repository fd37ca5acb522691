package centrality

type queued struct {
	cost int64
	id   int32
}

func (a queued) before(b queued) bool { return a.cost < b.cost || a.cost == b.cost && a.id < b.id }

// heap is a binary heap with the lowest cost first, and of equal costs the lowest id.
type heap []queued

func (h *heap) push(item queued) {
	*h = append(*h, item)
	items := *h
	i := len(items) - 1
	for ; i > 0 && item.before(items[(i-1)/2]); i = (i - 1) / 2 {
		items[i] = items[(i-1)/2]
	}
	items[i] = item
}

func (h *heap) pop() queued {
	items := *h
	n := len(items) - 1
	top, item := items[0], items[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && items[child+1].before(items[child]) {
			child++
		}
		if !items[child].before(item) {
			break
		}
		items[i], i = items[child], child
	}
	items[i] = item
	*h = items[:n]
	return top
}
