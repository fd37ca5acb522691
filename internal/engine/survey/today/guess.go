package today

import (
	"regexp"
	"strings"

	"frontage/internal/engine/use"
)

// zoningWords are those of zoning codes and their descriptions, beyond OpenStreetMap's.
var zoningWords = by[use.Role]("zone").
	addUnder(use.RoleHousing, "res,home,dwellings,family,multifamily,apartment,townhouse,living,wohnen").
	addUnder(use.RoleShops, "com,comm,commerce,cbd,downtown,shopping,market").
	addUnder(use.RoleOffices, "employment").
	addUnder(use.RoleIndustry, "ind,manufacturing,logistics,warehousing,utility,utilities,gewerbe").
	addUnder(use.RoleSchool, "edu,educational,schools,campus").
	addUnder(use.RoleCivic, "institution,institutional,community,health,facility,facilities").
	addUnder(use.RoleGreen, "open,parks,recreation,recreational,conservation,woodland").
	addUnder(use.RoleTransport, "rail,railway,transit,airport,road,highway")

// zoningLetters start the usual codes of English-speaking zoning, such as RM-2. They are the weakest evidence.
var zoningLetters = []struct {
	start string
	role  use.Role
}{
	{"os", use.RoleGreen}, {"pf", use.RoleCivic}, {"r", use.RoleHousing}, {"c", use.RoleShops}, {"b", use.RoleShops},
	{"o", use.RoleOffices}, {"i", use.RoleIndustry}, {"m", use.RoleIndustry}, {"p", use.RoleGreen},
}

var letters = regexp.MustCompile(`\pL+`)

// Guesser returns a way to guess the use of a land-use code from its words. worded is false for a
// guess from its first letters alone.
func Guesser(uses use.Table) func(code string) (u use.Use, worded, ok bool) {
	const mostLetters = 3 // a longer run is a word, whose first letter means nothing
	g := newGlossary(uses)
	return func(code string) (use.Use, bool, bool) {
		words := letters.FindAllString(strings.ToLower(code), -1)
		for _, word := range append([]string{foldName(code)}, words...) {
			if u, ok := g.ofWord(word); ok {
				return u, true, true
			}
		}
		for _, usual := range zoningLetters {
			if len(words) > 0 && len(words[0]) <= mostLetters && strings.HasPrefix(words[0], usual.start) {
				return uses.For(usual.role), false, true
			}
		}
		return 0, false, false
	}
}

func (g *glossary) ofWord(word string) (use.Use, bool) {
	for _, u := range g.uses.All() {
		if foldName(g.uses[u].Label) == word {
			return u, true
		}
	}
	if u, ok := g.land.ofValue(word); ok {
		return u, true
	}
	if u, ok := g.ofValue(word); ok {
		return u, true
	}
	role, ok := landUses.ofValue(word)
	if !ok {
		role, ok = zoningWords.ofValue(word)
	}
	return g.uses.For(role), ok
}
