package explain

import (
	"strings"

	"frontage/internal/engine/policy"
)

// Sign is what the map says of whether some land is spare.
type Sign uint8

// The signs. NoSign is that of the user's own land.
const (
	NoSign Sign = iota
	MappedSpare
	BuiltAmongHomes
	BuiltForUnknown
	NothingMapped
	ServesNothing
	IsFarmed
	IsRemote
	HasBuildings
	HasHomes
	Serves
	MappedInUse
	HasBusiness
)

var signs = [...]struct{ grade, words string }{
	MappedSpare:     {policy.Likely, "the map has it as …"},
	BuiltAmongHomes: {policy.Likely, "it is a building site among homes"},
	BuiltForUnknown: {policy.Doubtful, "the map does not say what is being built"},
	NothingMapped:   {policy.Doubtful, "the map shows nothing on it, but does not say that it is free"},
	ServesNothing:   {policy.Doubtful, "the map shows nothing that it serves, but does not say that it is disused"},
	IsFarmed:        {policy.Doubtful, "it is farmed"},
	IsRemote:        {policy.Doubtful, "hardly a home lies near it, so it may be no place to live"},
	HasBuildings:    {policy.Doubtful, "buildings stand on it, though the map names no occupier"},
	HasHomes:        {policy.Doubtful, "people live on it"},
	Serves:          {policy.InUse, "it serves …"},
	MappedInUse:     {policy.InUse, "the map has it as …"},
	HasBusiness:     {policy.InUse, "the map has … on it"},
}

var gradeWords = map[string]string{
	policy.Likely: "It is likely to be spare", policy.Doubtful: "It is doubtful whether it is spare", policy.InUse: "It is in use",
}

// Evidence is the strongest sign of a suggestion, with the map's own name or tag where the sign has one.
type Evidence struct {
	Sign  Sign
	Words string
}

// Grade returns what the evidence makes a suggestion, or "" if there is none.
func (e Evidence) Grade() string { return signs[e.Sign].grade }

func (e Evidence) sentence() string {
	return gradeWords[e.Grade()] + ": " + strings.Replace(signs[e.Sign].words, "…", e.Words, 1) + "."
}
