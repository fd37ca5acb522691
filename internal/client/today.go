package client

import (
	"strconv"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

var sources = map[string]string{"census": "by the census", "total": "by the total that you gave"}

// Describe says, a sentence or two a line, how many homes and jobs there are and how that is known.
// fields names the ways to send a count. t may be nil.
func (t *Today) Describe(fields string) []string {
	if t == nil {
		return nil
	}
	words := message.NewPrinter(language.English)
	homesSource, peopleSource, jobsSource := sources[t.Basis], sources[t.ResidentsBasis], sources[t.JobsBasis]
	uncounted := func(count float64) string {
		if count < 1 {
			return ""
		}
		return words.Sprintf(" About %.0f of them lie where it has no count, and are a rough estimate.", roughly(count))
	}
	var homes string
	switch {
	case homesSource == "":
		homes = words.Sprintf("Its %d buildings hold about %.0f homes: a rough estimate, from the map.", t.BuildingCount, roughly(t.Dwellings))
	case t.DwellingsFromResidents:
		homes = words.Sprintf("It has about %.0f homes: a rough estimate, from its residents.", roughly(t.Dwellings))
	default:
		homes = words.Sprintf("It has %.0f homes, %s.", t.Dwellings, homesSource) + uncounted(t.UncountedDwellings)
	}
	if peopleSource != "" {
		homes += words.Sprintf(" It has %.0f residents, %s.", t.Residents, peopleSource)
	}
	jobs := words.Sprintf("It has %.0f jobs, %s.", t.Jobs, jobsSource) + uncounted(t.UncountedJobs)
	if jobsSource == "" {
		jobs = words.Sprintf("Its floor area suggests about %.0f jobs, but no count of jobs has been checked against that.", roughly(t.Jobs))
	}
	if homesSource == "" || jobsSource == "" || t.DwellingsFromResidents {
		return []string{homes, jobs, "If you have a count, send it as " + fields + "."}
	}
	return []string{homes, jobs}
}

// roughly rounds to two significant figures.
func roughly(count float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(count, 'e', 1, 64), 64) // it parses what was just written
	return rounded
}
