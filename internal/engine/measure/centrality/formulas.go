package centrality

import "math"

// Integration returns a segment's integration, which is 0 if it reaches no other segment.
func (m *Measures) Integration(segment int, form Form) float64 {
	count, depth := float64(m.NodeCount[segment]), m.TotalDepth[segment]
	if count <= 1 {
		return 0
	}
	switch form {
	case NAIN:
		return math.Pow(count, 1.2) / (depth + 1)
	case Closeness:
		return 1 / depth
	default:
		return count * count / (depth + 1)
	}
}

// NACH returns a segment's normalised choice. It is meant for angular measures.
func (m *Measures) NACH(segment int) float64 {
	return math.Log(m.Choice[segment]+1) / math.Log(m.TotalDepth[segment]+3)
}
