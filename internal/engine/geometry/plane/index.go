package plane

import (
	"math"
	"slices"
)

// fanout is the number of children of an index node.
const fanout = 8

// Index finds boxes by place. It is an R-tree packed along a Hilbert curve: immutable, and safe to
// share among goroutines. An item is a position in the slice that it was built from.
type Index struct {
	// levels[0] holds the items' boxes. Node i of a higher level covers fanout nodes of the level
	// below, from i*fanout on.
	levels [][]Box
	items  []int32
}

// NewIndex indexes the boxes, which it does not keep. An empty box is never found.
func NewIndex(boxes []Box) *Index {
	x := &Index{items: hilbertOrder(boxes)}
	level := make([]Box, len(x.items))
	for i, item := range x.items {
		level[i] = boxes[item]
	}
	x.levels = append(x.levels, level)
	for len(level) > fanout {
		above := make([]Box, 0, (len(level)+fanout-1)/fanout)
		for children := range slices.Chunk(level, fanout) {
			box := children[0]
			for _, child := range children[1:] {
				box = box.Union(child)
			}
			above = append(above, box)
		}
		level = above
		x.levels = append(x.levels, level)
	}
	return x
}

// Search appends to found the items whose boxes intersect box, in an order that is fixed but not
// rising. Pass found[:0] to reuse a buffer.
func (x *Index) Search(box Box, found []int32) []int32 {
	return x.search(len(x.levels)-1, 0, &box, found)
}

func (x *Index) search(level, first int, box *Box, found []int32) []int32 {
	nodes := x.children(level, first)
	for i := range nodes {
		switch {
		case !nodes[i].Intersects(*box):
		case level == 0:
			found = append(found, x.items[first+i])
		default:
			found = x.search(level-1, (first+i)*fanout, box, found)
		}
	}
	return found
}

func (x *Index) children(level, first int) []Box {
	nodes := x.levels[level]
	return nodes[first:min(first+fanout, len(nodes))]
}

// Nearest returns the item nearest p and its distance, or -1 if none is within limit, which may be
// infinite. A tie goes to the lower item. distance measures from p to something inside the item's
// box, and returns +Inf to pass an item over.
func (x *Index) Nearest(p Point, limit float64, distance func(item int32) float64) (int32, float64) {
	best := nearestItem{item: -1, distance: min(limit, math.MaxFloat64)}
	x.nearest(len(x.levels)-1, 0, p, distance, &best)
	return best.item, best.distance
}

type nearestItem struct {
	item     int32
	distance float64
}

// reaches allows for rounding, so that a box is never skipped whose item ties with the best.
func (n *nearestItem) reaches(gap float64) bool { return gap <= n.distance+1e-9 }

func (x *Index) nearest(level, first int, p Point, distance func(int32) float64, best *nearestItem) {
	var gaps [fanout]float64
	var order [fanout]int
	count := 0
	for i, node := range x.children(level, first) {
		gap := node.Distance(p)
		if !best.reaches(gap) {
			continue
		}
		at := count
		for ; at > 0 && gaps[at-1] > gap; at-- {
			gaps[at], order[at] = gaps[at-1], order[at-1]
		}
		gaps[at], order[at] = gap, first+i
		count++
	}
	for i := 0; i < count && best.reaches(gaps[i]); i++ {
		if level > 0 {
			x.nearest(level-1, order[i]*fanout, p, distance, best)
			continue
		}
		item := x.items[order[i]]
		if d := distance(item); d < best.distance || d == best.distance && (best.item < 0 || item < best.item) {
			*best = nearestItem{item: item, distance: d}
		}
	}
}

// Pairs calls visit once for each two items whose boxes intersect, the lower item first, in a fixed
// order. It stops when visit returns false, and is several times faster than a Search for each item.
func (x *Index) Pairs(visit func(a, b int32) bool) {
	x.pairs(len(x.levels)-1, 0, 0, visit)
}

func (x *Index) pairs(level, firstA, firstB int, visit func(a, b int32) bool) bool {
	as, bs := x.children(level, firstA), x.children(level, firstB)
	for i := range as {
		j := 0
		if firstA == firstB {
			j = i
		} else if !as[i].Intersects(x.levels[level+1][firstB/fanout]) {
			continue
		}
		for ; j < len(bs); j++ {
			a, b, more := firstA+i, firstB+j, true
			switch {
			case !as[i].Intersects(bs[j]):
			case level > 0:
				more = x.pairs(level-1, a*fanout, b*fanout, visit)
			case a != b:
				more = visit(min(x.items[a], x.items[b]), max(x.items[a], x.items[b]))
			}
			if !more {
				return false
			}
		}
	}
	return true
}

// hilbertOrder returns the boxes that are not empty, as a Hilbert curve meets their centres.
func hilbertOrder(boxes []Box) []int32 {
	items := make([]int32, 0, len(boxes))
	for i, box := range boxes {
		if !box.IsEmpty() {
			items = append(items, int32(i))
		}
	}
	sortAlongCurve(boxes, items, 3)
	return items
}

// sortAlongCurve sorts the crowded cells of its grid again, up to depth times, so that one item far
// from the rest does not leave them all in one cell.
func sortAlongCurve(boxes []Box, items []int32, depth int) {
	extent := EmptyBox()
	for _, item := range items {
		centre := boxes[item].Centre()
		extent = extent.Union(Box{Min: centre, Max: centre})
	}
	side := max(extent.Max.X-extent.Min.X, extent.Max.Y-extent.Min.Y)
	if depth == 0 || !(side > 0) {
		return
	}
	keys := make([]uint64, len(items))
	for i, item := range items {
		centre := boxes[item].Centre()
		column, row := (centre.X-extent.Min.X)/side*math.MaxUint16, (centre.Y-extent.Min.Y)/side*math.MaxUint16
		keys[i] = uint64(hilbert(uint16(column), uint16(row)))<<32 | uint64(item)
	}
	keys = sortByHighHalf(keys)
	start := 0
	for i, key := range keys {
		items[i] = int32(key)
		if i+1 == len(keys) || keys[i+1]>>32 != key>>32 {
			if i+1-start > 2*fanout {
				sortAlongCurve(boxes, items[start:i+1], depth-1)
			}
			start = i + 1
		}
	}
}

// hilbert returns a cell's position along the curve through a grid 65,536 cells square.
func hilbert(column, row uint16) uint32 {
	x, y, position := uint32(column), uint32(row), uint32(0)
	for bit := 15; bit >= 0; bit-- {
		east, north := x>>bit&1, y>>bit&1
		position = position<<2 | (3*east ^ north)
		// Turn the southern quadrants upright, with masks because the branches cannot be predicted.
		south := north - 1
		mirror := south & -east
		swap := (x ^ y) & south
		x, y = x^mirror^swap, y^mirror^swap
	}
	return position
}

// sortByHighHalf is a stable radix sort on the keys' top 32 bits.
func sortByHighHalf(keys []uint64) []uint64 {
	spare := make([]uint64, len(keys))
	for shift := 32; shift < 64; shift += 8 {
		var starts [257]int
		for _, key := range keys {
			starts[int(uint8(key>>shift))+1]++
		}
		for digit := range 256 {
			starts[digit+1] += starts[digit]
		}
		for _, key := range keys {
			digit := uint8(key >> shift)
			spare[starts[digit]] = key
			starts[digit]++
		}
		keys, spare = spare, keys
	}
	return keys
}

// IndexOf indexes some items by their boxes.
func IndexOf[Item any](items []Item, boxOf func(*Item) Box) *Index {
	boxes := make([]Box, len(items))
	for i := range items {
		boxes[i] = boxOf(&items[i])
	}
	return NewIndex(boxes)
}
