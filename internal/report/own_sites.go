package report

import (
	"cmp"
	"slices"
	"strings"

	"frontage/internal/engine/plan"
)

// mostOwn fills about 60 pages, which is as long an appendix as anybody prints.
const mostOwn = 1000

// isOwn reports whether a site is a row of the register, or was drawn. None is in a run from before format 3.
func isOwn(o *plan.Opportunity) bool { return o.Source == plan.FromRegister || o.Source == plan.Drawn }

func spaced(name string) string { return strings.ReplaceAll(name, "_", " ") }

// nameOf names a suggestion after a street if the map gives it no name, but never a site of the user's own.
func (s *Subject) nameOf(o *plan.Opportunity) string {
	if isOwn(o) {
		return cmp.Or(strings.TrimSpace(o.Ref+" "+o.Name), "A drawn site")
	}
	name := o.Name
	if name == "" && len(o.Polygons) > 0 {
		name = s.placeOf(o.Block, middleOf(o.Polygons))
	}
	return name
}

func (s *Subject) opportunities(keeps func(*plan.Opportunity) bool) (kept []*plan.Opportunity) {
	for i := range s.Result.Opportunities {
		if o := &s.Result.Opportunities[i]; keeps(o) {
			kept = append(kept, o)
		}
	}
	return kept
}

// ownSites accounts for each row of the register and each drawn site, whatever became of it. Its reason says what each constraint takes.
func (s *Subject) ownSites(listed []scheduled) table {
	t := table{
		Title: "Your own sites",
		Note: "Each row of the register, and each drawn site. The number is that of its outline on the maps. " +
			"Homes and jobs are those in the plan, net of any that are lost.",
		Columns: slices.Concat([]column{{"No.", true}, {Name: "Site"}},
			columns("Status", "Gross, ha", "Net, ha", "Capacity", "Homes", "Jobs", "Phase")),
	}
	own := s.opportunities(isOwn)
	if len(own) > mostOwn {
		t.Note += sprintf(" These are the %d with the most homes, or room for them, of %d. The plan's layer of opportunities has them all.",
			mostOwn, len(own))
		slices.SortStableFunc(own, func(a, b *plan.Opportunity) int {
			return cmp.Or(cmp.Compare(s.Result.SchemeOf(b).Dwellings, s.Result.SchemeOf(a).Dwellings),
				cmp.Compare(b.CapacityDwellings, a.CapacityDwellings))
		})
		own = own[:mostOwn]
	}
	numbers := map[*plan.Opportunity]int{}
	for _, lot := range listed {
		numbers[lot.opportunity] = lot.number
	}
	for _, o := range own {
		scheme := s.Result.SchemeOf(o)
		status := "Drawn"
		if o.Source == plan.FromRegister {
			status = capital(spaced(o.Status))
		}
		t.Rows = append(t.Rows, cells(orDash(float64(numbers[o])), s.nameOf(o), status,
			hectares(o.AreaM2), hectares(netM2(o)), orDash(o.CapacityDwellings),
			orDash(scheme.Dwellings), orDash(scheme.Jobs), orDash(float64(scheme.Phase))))
		t.Reasons = append(t.Reasons, o.Reason)
	}
	return t
}

func netM2(o *plan.Opportunity) float64 { return max(o.AreaM2-o.ExcludedM2, 0) }
