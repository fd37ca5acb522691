package plan

import "frontage/internal/engine/policy"

// Picked returns the blocks that a rule picks.
func Picked(g Ground, rule *policy.BlockRule) []int32 {
	return (&picker{ground: g}).blocks("/blocks/0", rule)
}
