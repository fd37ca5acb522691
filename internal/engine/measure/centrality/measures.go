// Package centrality measures how central each street segment is, by metric or angular cost.
//
// Every fast path gives the values of the plain definition, which the tests keep as their oracle: node
// counts exactly, the rest within 1e-9. The speed comes from these:
//
//   - Only the origins that matter (needs.go). A plan needs depth on the segments that front a block, and
//     choice from the origins within reach of them. A search clears only the scratch space that it touched.
//   - Chains (chains.go, tally.go). A run of segments with no side street is one edge. Prefix sums give the
//     depth of a run of destinations, and one addition credits its choice. Chains follow a Z-order curve.
//   - One metric search on junctions for all radii, and one angular search on arcs for each. Dead ends skip the queue.
//   - A bucket queue over integer costs, and one packed record for each state, compared without branching.
//   - A contraction hierarchy for angular depth with no radius (hierarchy.go).
//   - Routes are counted only where they tie (tree.go).
//   - Sums are 128-bit fixed point (fixed.go), so workers and shards can add them in any order.
//
// Profile-guided optimisation, and turning off bounds checks, gained nothing measurable on the angular search.
package centrality

// Cost is what a route minimises.
type Cost string

// The costs.
const (
	Metric  Cost = "metric"
	Angular Cost = "angular"
)

// Form is a formula for integration.
type Form string

// The forms of integration.
const (
	Hillier   Form = "hillier"
	NAIN      Form = "nain"
	Closeness Form = "closeness"
)

// Scope says which values are wanted. A wider scope holds a narrower one's values, bit for bit.
// The numbers are stored.
type Scope uint8

// The scopes, from the narrowest.
const (
	FrontingDepth  Scope = 1 // node count and total depth, on the segments that front a block
	FrontingChoice Scope = 2 // choice as well, on those segments
	Everywhere     Scope = 3 // all three, on every segment
)

// Key names one set of measures on a site. A radius of 0 is unlimited.
type Key struct {
	Cost    Cost    `json:"cost"`
	RadiusM float64 `json:"radius_m"`
	// Origins, if above 0, is the number of origins that are drawn from Seed to estimate the measures.
	Origins int    `json:"origins,omitzero"`
	Seed    uint64 `json:"seed,omitzero"`
}

// Need is a key with the scope in which it is wanted.
type Need struct {
	Key   Key   `json:"key"`
	Scope Scope `json:"scope"`
}

// Measures has a value for each segment of the network. Those outside Scope are 0.
type Measures struct {
	Scope      Scope     `cbor:"1,keyasint"`
	NodeCount  []int32   `cbor:"2,keyasint"`
	TotalDepth []float64 `cbor:"3,keyasint"` // metres, or right angles
	Choice     []float64 `cbor:"4,keyasint"`
}

// Set is the measures at hand for one site.
type Set map[Key]*Measures
