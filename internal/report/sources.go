package report

import (
	"cmp"
	"math"

	"frontage/internal/engine/explain"
)

// summariseSources says how many homes rest on each source of land, and on each grade of suggestion.
func (s *Subject) summariseSources() string {
	from := s.growth().Sources
	if from == nil {
		return ""
	}
	var parts []string
	add := func(homes float64, where string) {
		if math.Round(homes) != 0 {
			parts = append(parts, signed(homes, "")+" "+where)
		}
	}
	add(from.Committed, "on the register's commitments")
	add(from.Proposed, "on the register's proposed sites")
	add(from.Drawn, "on drawn sites")
	add(from.Likely, "on land that the map suggests is likely to be spare")
	add(from.Doubtful, "on doubtful land, which may not be spare")
	add(from.InUse, "on land that is in use")
	if len(parts) == 0 {
		return ""
	}
	return "Of the new homes, there are " + explain.List(parts) + "."
}

var stepWords = map[string]string{
	"suggestions: likely":   "on likely suggestions",
	"suggestions: doubtful": "on suggestions down to the doubtful",
	"suggestions: in_use":   "on suggestions down to those in use",
	"take_farmland":         "on farmland",
	"demolish_homes":        "by demolishing homes",
}

// furtherSteps says how many more homes each looser setting would find room for.
func (s *Subject) furtherSteps() string {
	var parts []string
	for _, step := range s.growth().FurtherSteps {
		parts = append(parts, about(step.Dwellings)+" more "+cmp.Or(stepWords[step.Setting], "with "+step.Setting))
	}
	if len(parts) == 0 {
		return ""
	}
	return " Each taken alone, further steps would find room for about " + explain.List(parts) + "."
}
