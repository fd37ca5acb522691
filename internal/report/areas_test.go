package report_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"frontage/internal/client"
	"frontage/internal/testkit/apitest"
)

// townRules limit the whole town but for its far corners, lift the limits near its schools, and exclude the land around its stops.
const townRules = `"areas": [
	{"name": "<b>Low</b>", "near": "shop", "buffer_m": 300, "max_far": 1.25, "max_coverage": 0.55, "setback_m": 3.048,
		"uses": ["residential"]},
	{"near": "school", "buffer_m": 200, "overrides": true, "max_far": 4},
	{"name": "Clear", "near": "stop", "buffer_m": 40, "exclude": true},
	{"name": "Noted", "near": "shop", "buffer_m": 5000}]`

func TestAReportSaysWhatTheRulesAllow(t *testing.T) {
	a := ask(t, `{"growth": {"dwellings": 300}, `+townRules+`}`)
	first := a.report.part(`<section id="summary">(.*?)</section>`)
	answer := page{t, first.part(`<p id="allowed">(.*?)</p>`).words()}
	shows(t, "the homes allowed", answer.part(`The rules allow (\S+) homes`).text, a.summary("allowed/dwellings"))
	shows(t, "the headroom", answer.part(`is about (\S+) homes: a rough`).text, twoFigures(a.summary("allowed/headroom_dwellings")))
	shows(t, "the land with no limit", answer.part(`leaves out (\S+) ha`).text, a.summary("allowed/unlimited_m2")/hectareM2)
	shows(t, "the land kept clear", answer.part(`keep (\S+) ha clear`).text, a.summary("areas/2/area_m2")/hectareM2)
	if !strings.Contains(first.text, `<path fill="url(#hatching)"`) || !strings.Contains(first.words(), "Kept clear: Clear") {
		t.Error("the cover does not hatch and name the excluded land")
	}

	rules := a.report.table("The rules")
	for i, want := range [][3]string{
		{"<b>Low</b>", "Within 300 m of any shop", "FAR up to 1.25; up to 55% covered; set back 3.05 m; only Residential."},
		{"200 m around school", "Within 200 m of any school", "FAR up to 4. These limits replace those of earlier rules."},
		{"Clear", "Within 40 m of any stop", "Nothing is built."},
		{"Noted", "Within 5,000 m of any shop", "Only flags the sites that it touches."},
	} {
		if got := [3]string{rules[i]["Rule"], rules[i]["Its land"], rules[i]["What it says"]}; got != want {
			t.Errorf("the rule %q is listed as %q", want, got)
		}
		shows(t, "a rule's land", rules[i]["Hectares"], a.summary(fmt.Sprintf("areas/%d/area_m2", i))/hectareM2)
	}
	for i, r := range a.report.table("Where good access is most held down") {
		of := func(field string) float64 { return a.summary(fmt.Sprintf("allowed/zones/%d/%s", i, field)) }
		shows(t, "a zone's land", r["Hectares"], of("net_m2")/hectareM2)
		shows(t, "a zone's homes", r["Homes allowed"], of("dwellings"))
		shows(t, "a zone's FAR", r["FAR allowed"], of("allowed_far"))
		shows(t, "the FAR that it supports", r["FAR supported"], of("supported_far"))
		showsAbout(t, "what is held down", r["Held down, m²"], of("held_down_m2"))
	}
	for _, reason := range a.report.parts(`<td class="reason"[^>]*>(.*?)</td>`) {
		if !strings.Contains(reason.words(), `the rule "Noted"`) {
			t.Errorf("a site lacks the rule that flags them all: %s", reason.words())
		}
	}
}

func TestExcludedLandIsNotReportedAsParks(t *testing.T) {
	const parks = `protected land, ([\d.]+)`
	a := ask(t, `{"areas": [{"near": "stop", "buffer_m": 60, "exclude": true}]}`)
	without := page{t, string(a.Body(a.Finish(a.town.Links["runs"], `{}`).Links["report"]))}
	if got, want := a.report.part(parks).text, without.part(parks).text; got != want {
		t.Errorf("there are %s ha of parks with an exclusion, and %s ha without", got, want)
	}
	a.report.part(`(The rules set no number of homes)`)
}

func TestThePolicyAtTheEndHasNoCoordinates(t *testing.T) {
	s := apitest.Start(t, apitest.SQLite(t))
	site := s.Town()
	box := apitest.Decode[document](t, s.Body("/v1/sites/"+site.ID))
	corner := func(x, y int) string {
		return fmt.Sprintf("[%v,%v]", box.number(t, fmt.Sprint("bbox/", x)), box.number(t, fmt.Sprint("bbox/", y)))
	}
	within := fmt.Sprintf(`"within": {"type": "Polygon", "coordinates": [[%s,%s,%s,%[1]s]]}`, corner(0, 1), corner(2, 1), corner(2, 3))
	start := s.Finish(site.Links["runs"], `{"preset": "practical"}`)
	for policy, want := range map[string]string{
		fmt.Sprintf(`{"areas": [{%s}], "blocks": [{%[1]s, "max_far": 9}], "growth": {"dwellings": 9, "add": [{%[1]s}], "strike": [{%[1]s}]}}`,
			within): `"strike": [{"within": …a shape…}]`,
		`{"blocks": [{"id": [1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19], "max_far": 9}]}`: "15, 16, …3 more…]",
		`{"preset": "practical", "start_from": "` + start.ID + `"}`:                             `"start_layout": …a layout…`,
	} {
		report := page{t, string(s.Body(s.Finish(site.Links["runs"], policy).Links["report"]))}
		text := report.part(`<pre id="policy">(.*?)</pre>`).words()
		if !strings.Contains(text, want) || strings.Contains(text, "coordinates") || !strings.Contains(report.text, "The whole policy is in") {
			t.Errorf("the policy lacks %s, has coordinates, or does not say where it is whole: %s", want, text)
		}
	}
}

func TestAPartialCensusIsRoundedToSuitItsGuess(t *testing.T) {
	s := apitest.Start(t, apitest.SQLite(t))
	town := apitest.Decode[document](t, s.Body("/v1/sites/"+s.Town().ID))
	west, south, north := town.number(t, "bbox/0"), town.number(t, "bbox/1"), town.number(t, "bbox/3")
	middle := (west + town.number(t, "bbox/2")) / 2
	census := fmt.Sprintf(`{"census": {"type": "Feature", "properties": {"dwellings": 12345}, "geometry": {"type": "Polygon", `+
		`"coordinates": [[[%v,%v],[%v,%[2]v],[%[3]v,%v],[%[1]v,%[4]v],[%[1]v,%[2]v]]]}}}`, west, south, middle, north)
	site := s.Create(client.Post(fmt.Sprintf("/v1/sites/%s/variants", town["id"]), census))
	today := apitest.Decode[document](t, s.Body("/v1/sites/"+site.ID))
	report := page{t, string(s.Body(s.Finish(site.Links["runs"], `{"growth": {"dwellings": 10}}`).Links["report"]))}

	uncounted := today.number(t, "today/uncounted_dwellings")
	if uncounted < 1000 || uncounted >= 10_000 {
		t.Fatalf("%v homes are uncounted, and the rounding below is for thousands", uncounted)
	}
	homes := 100 * math.Round(today.number(t, "today/dwellings")/100)
	shows(t, "the homes", report.part(`has about (\S+) homes, by the census`).text, homes)
	shows(t, "the uncounted", report.part(`About (\S+) of them lie where it has no count`).text, twoFigures(uncounted))
	shows(t, "the table's homes", report.row("Homes and jobs", "Homes (some of today's are a rough estimate)")["Today"], homes)
}
