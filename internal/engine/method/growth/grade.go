package growth

import (
	"frontage/internal/engine/policy"
)

// grade says how sure the map is that a suggested candidate is spare.
func (a *assessment) grade(c *candidate) {
	c.confidence = policy.Doubtful
	if (c.kind == policy.Committed || c.kind == policy.Brownfield) && c.lostDwellings == 0 {
		c.confidence = policy.Likely
	}
}
