package centrality

// The hot loops choose with masks, all ones or all zeros: which of two streets is nearer is a coin
// toss, and a branch that the processor guesses wrong costs more than the rest of a step.

// below returns the mask of a < b, where a - b does not overflow.
func below(a, b int64) int64 { return (a - b) >> 63 }

// equal returns the mask of a == b, where neither is negative.
func equal(a, b int64) int64 { return below(a^b, 1) }
