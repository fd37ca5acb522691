package random

import "testing"

func TestStreamIsSplitMix64(t *testing.T) {
	stream := Stream(0)
	for i, want := range []uint64{0xe220a8397b1dcdaf, 0x6e789e6aa1b965f4, 0x06c45d188009454f} {
		if got := stream.Uint64(); got != want {
			t.Errorf("number %d is %#x, want %#x", i, got, want)
		}
	}
}

func TestBelowIsEven(t *testing.T) {
	var counts [7]int
	for label := range uint64(70_000) {
		stream := Stream(1).Fork(label)
		counts[stream.Below(len(counts))]++
	}
	for value, count := range counts {
		if count < 9600 || count > 10_400 {
			t.Errorf("%d came up %d times, want about 10,000", value, count)
		}
	}
}
