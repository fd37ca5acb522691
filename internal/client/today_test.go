package client

import (
	"strings"
	"testing"
)

func TestAGuessIsRoundedAndACountIsWhole(t *testing.T) {
	for want, basis := range map[string]Today{
		"about 27,000 homes: a rough estimate, from the map.|about 1,200 jobs, but no count|send it as X": {Basis: "map", JobsBasis: "map"},
		"26,512 homes, by the census.|61,007 residents, by the census.|1,234 jobs, by the total": {
			Basis: "census", ResidentsBasis: "census", JobsBasis: "total",
		},
		"about 27,000 homes: a rough estimate, from its residents.|send it as X": {
			Basis: "total", JobsBasis: "total", DwellingsFromResidents: true,
		},
		"26,512 homes, by the census. About 9,700 of them lie where": {Basis: "census", JobsBasis: "total", UncountedDwellings: 9693},
	} {
		basis.Dwellings, basis.Residents, basis.Jobs = 26512.3, 61007, 1234
		said := strings.Join(basis.Describe("X"), " ")
		for words := range strings.SplitSeq(want, "|") {
			if !strings.Contains(said, words) || strings.Contains(said, "send it") != strings.Contains(want, "send it") {
				t.Errorf("%q lacks %q, or asks for a count that it has", said, words)
			}
		}
	}
}
