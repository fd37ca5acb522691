package access

import "frontage/internal/engine/numeric/buffer"

// A rounded score has 30 bits, and is sorted in three digits.
const (
	digits    = 3
	digitBits = 10
	digitMask = 1<<digitBits - 1
	keyShift  = 32
)

// ranker is a radix sort, least significant digit first: linear, and stable, so ties keep their order.
type ranker struct {
	items, spare []uint64 // the key above the index
	offsets      [digits][1 << digitBits]int32
}

// rank returns the indexes of scores from the highest down, reusing out.
func (r *ranker) rank(out []int32, scores []float64) []int32 {
	r.items, r.spare = buffer.Sized(r.items, len(scores)), buffer.Sized(r.spare, len(scores))
	items, spare := r.items, r.spare
	clear(r.offsets[:])
	low, middle, high := &r.offsets[0], &r.offsets[1], &r.offsets[2]
	for i, score := range scores {
		key := steps - step(score)
		items[i] = uint64(key)<<keyShift | uint64(i)
		low[key&digitMask]++
		middle[key>>digitBits&digitMask]++
		high[key>>(2*digitBits)&digitMask]++
	}
	var lowSum, middleSum, highSum int32
	for d := range low {
		lowCount, middleCount, highCount := low[d], middle[d], high[d]
		low[d], middle[d], high[d] = lowSum, middleSum, highSum
		lowSum += lowCount
		middleSum += middleCount
		highSum += highCount
	}
	scatter(spare, items, low, keyShift)
	scatter(items, spare, middle, keyShift+digitBits)
	scatter(spare, items, high, keyShift+2*digitBits)

	out = buffer.Sized(out, len(scores))
	for i, item := range spare {
		out[i] = int32(item)
	}
	return out
}

func scatter(to, from []uint64, offsets *[1 << digitBits]int32, shift uint) {
	for _, item := range from {
		offset := &offsets[item>>shift&digitMask]
		to[*offset] = item
		*offset++
	}
}
