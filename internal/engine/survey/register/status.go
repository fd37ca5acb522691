package register

import (
	"regexp"
	"slices"
	"strings"

	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

// completed is no status of a listing: such a site is listed as rejected.
const completed = "completed"

func words(pattern string) *regexp.Regexp { return regexp.MustCompile(`\b(?:` + pattern + `)\b`) }

var (
	clauseEnd = regexp.MustCompile(`[,;:()\[\]]| [-–—/] |\b(?:but|with)\b`)
	// A denial runs to the end of its clause, as in "not allocated or permitted", but one of work takes only its own word.
	deniedWork = words(`(?:not|non|never)(?: yet)?(?: been)? (?:started|commenced|implemented|built|complete|completed|under construction)`)
	denial     = regexp.MustCompile(`\b(?:not|no|non|never|without|de|un)\b.*`)

	built       = words(`complete|completed|built|built out|finished|developed out`)
	partly      = words(`part|partly|partially|nearly|being`)
	unwanted    = words(`rejected|discounted|excluded|unsuitable|undevelopable|unavailable|unachievable|deleted|removed|ruled out`)
	notWanted   = words(`(?:not|non)(?: currently)? (?:suitable|developable|available|achievable|taken forward|selected|preferred)`)
	building    = words(`under ?construction|in construction|u ?c|started|commenced|implemented|on site|under ?way|in progress`)
	permissions = words(`permission|permissions|permissioned|permitted|consent|consented|granted|approved|approval|extant|` +
		`full|outline|reserved matters|hybrid|detailed|pip|pp|appeal allowed|allowed on appeal|development order`)
	granted    = words(`granted|approved|permitted|permissioned|consented|allowed`)
	applied    = words(`application|applied|app|appeal`)
	notGranted = words(`pending|awaiting|awaited|submitted|undetermined|resolution|resolved|minded|subject to|under consideration|` +
		`refused|dismissed|withdrawn|sought|required|needed`)
	wonOnAppeal = words(`appeal allowed|(?:allowed|granted|approved) (?:on|at) appeal`)
	gone        = words(`lapsed|expired|revoked|quashed`)
	turnedDown  = regexp.MustCompile(`^(?:site )?(?:refused|withdrawn)$`)
	allocation  = words(`allocated|allocation|adopted|committed|commitment`)
	tentative   = words(`proposed|draft|emerging|potential|preferred|candidate|former|formerly|previously`)
	proposal    = words(`proposal|promoted|call for sites|suitable|deliverable|developable|unallocated|deallocated|unpermissioned|` +
		`unconsented|none|windfall|identified|shlaa|helaa|shelaa`)
)

// statusOf returns what a council's words mean: a listing's status, completed, or nothing if they are not known.
// Of several clauses the surest wins, so that "allocated, permission lapsed" is allocated.
func statusOf(text string) string {
	text = strings.ToLower(text)
	var said []string
	isPermissionVoid := false
	for _, clause := range clauseEnd.Split(text, -1) {
		clause = strings.TrimSpace(notLetters.ReplaceAllString(clause, " "))
		said = append(said, statusOfClause(clause))
		// A clause such as "pending" or "not granted" speaks of the permission in another.
		isBare := notGranted.MatchString(clause) && !permissions.MatchString(clause) && !applied.MatchString(clause) ||
			granted.MatchString(denial.FindString(clause)) || clause == "no" || clause == "none"
		isPermissionVoid = isPermissionVoid || isBare || gone.MatchString(denial.ReplaceAllString(clause, ""))
	}
	isPermissionVoid = isPermissionVoid && (!wonOnAppeal.MatchString(text) || gone.MatchString(text))
	for _, s := range []string{site.UnderConstruction, completed, site.Rejected, site.Permitted, site.Allocated, site.Proposed} {
		if slices.Contains(said, s) && (s != site.Permitted || !isPermissionVoid) {
			if s == site.Rejected && slices.Contains(said, site.Permitted) && turnedDownIn(text) {
				continue // it was the application that failed, and not the site
			}
			return s
		}
	}
	return ""
}

func turnedDownIn(text string) bool {
	return !unwanted.MatchString(text) && !notWanted.MatchString(text)
}

func statusOfClause(clause string) string {
	clause = strings.TrimSpace(deniedWork.ReplaceAllString(clause, ""))
	affirmed := denial.ReplaceAllString(clause, "")
	isVoid := notGranted.MatchString(affirmed) || gone.MatchString(affirmed) ||
		applied.MatchString(affirmed) && !granted.MatchString(affirmed) || granted.MatchString(denial.FindString(clause))
	switch {
	case unwanted.MatchString(affirmed) || notWanted.MatchString(clause) || turnedDown.MatchString(clause):
		return site.Rejected
	case building.MatchString(affirmed) && !isVoid, built.MatchString(affirmed) && partly.MatchString(affirmed):
		return site.UnderConstruction
	case built.MatchString(affirmed) && !isVoid:
		return completed
	case permissions.MatchString(affirmed) && !isVoid && !tentative.MatchString(affirmed):
		return site.Permitted
	case allocation.MatchString(affirmed) && !tentative.MatchString(affirmed):
		return site.Allocated
	case isVoid || affirmed != clause || tentative.MatchString(clause) || proposal.MatchString(clause):
		return site.Proposed
	}
	return ""
}

var yes = []string{"yes", "y", "true"}

func (e *entry) readStatus() {
	text := e.text(status)
	if text == "" {
		text = e.text(permission)
	} else if slices.Contains(yes, strings.ToLower(text)) {
		text = e.columns.nameOf(e.columns.field(status)) // as under "Planning permission"
	}
	e.Status = statusOf(text)
	switch ended := e.text(endDate); {
	case ended != "":
		e.note("It has an end date, so it has left the register and brings no future homes.")
		e.isPast = true
	case e.Status == completed:
		e.note("It is complete, so it brings no future homes.")
		e.isPast = true
	case e.Status == "" && text != "":
		e.unknownStatus = text
		e.note("Its status, %s, is not known, so it was taken as proposed.", fault.Quote(text))
	}
	if e.isPast {
		e.Status = site.Rejected
	} else if e.Status == "" {
		e.Status = site.Proposed
	}
}

// useWords are planners' words and England's use classes, by the role that they mean.
var useWords = []struct {
	role  use.Role
	words *regexp.Regexp
}{
	{use.RoleHousing, words(`housing|residential|homes|houses|dwellings|flats|c3`)},
	{use.RoleIndustry, words(`industry|industrial|warehouse|warehousing|logistics|b2|b8`)},
	{use.RoleOffices, words(`employment|offices?|commercial|b1`)},
	{use.RoleShops, words(`retail|shops?|a1`)},
	{use.RoleSchool, words(`schools?|education`)},
	{use.RoleGreen, words(`open space|park`)},
}

// readUse leaves mixed use unstated, as the row's homes and jobs then say what it is for.
func (e *entry) readUse(uses use.Table) {
	text := strings.ToLower(e.text(landUse))
	if text == "" {
		return
	}
	if u, ok := uses.Meaning(text); ok {
		e.Use = &u
		return
	}
	if strings.Contains(text, "mixed") {
		return
	}
	for _, known := range useWords {
		if known.words.MatchString(text) && !strings.Contains(text, "car park") {
			e.Use = new(uses.For(known.role))
			return
		}
	}
	e.note("Its use, %s, is not one of the site's, and was not used.", fault.Quote(e.text(landUse)))
}
