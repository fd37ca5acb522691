package study

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"frontage/internal/engine/objectives"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
)

// Report is a Result that can give its samples' policies. It is cheap to make, and safe to share.
// A sample's index must be below len(Samples).
type Report struct {
	*Result
	space      *space
	parameters []parameter
}

// Report returns the views of this study's result.
func (s *Spec) Report(r *Result) *Report {
	space := newSpace(s)
	return &Report{Result: r, space: space, parameters: space.parameters()}
}

// Policy returns a sample's policy. As a run, it gives the sample's objectives.
func (r *Report) Policy(index int) policy.Policy {
	p := r.space.base.Clone()
	r.space.decode(&p, index, r.Samples[index].Genes)
	return p
}

// SampleView is a sample in JSON.
type SampleView struct {
	Index      int               `json:"index"`
	Policy     policy.Policy     `json:"policy"`
	Valid      bool              `json:"valid"`
	Feasible   bool              `json:"feasible"`
	Objectives objectives.Values `json:"objectives"`
	Costs      *Costs            `json:"costs"` // nil unless valid
	Rank       *int32            `json:"rank"`  // nil unless feasible
}

// Costs are normalised over a study's valid samples. Lower is better.
type Costs struct {
	Accessibility float64 `json:"accessibility"`
	Deviation     float64 `json:"deviation"`
	JobsHousing   float64 `json:"jobs_housing"`
}

// Sample returns a sample with its policy.
func (r *Report) Sample(index int) SampleView {
	outcome, rank := &r.Samples[index].Outcome, r.Ranks[index]
	view := SampleView{Index: index, Policy: r.Policy(index), Valid: outcome.valid(), Feasible: rank > 0, Objectives: outcome.Objectives}
	if view.Valid {
		costs := r.Scale.Costs(outcome)
		view.Costs = &Costs{Accessibility: costs[accessibilityCost], Deviation: costs[deviationCost], JobsHousing: costs[jobsHousingCost]}
	}
	if view.Feasible {
		view.Rank = &rank
	}
	return view
}

// ByRank returns every sample's index: by rank and then by index, with those that have no rank last.
// It takes linear time.
func (r *Result) ByRank() []int32 {
	unranked := slices.Max(r.Ranks) + 1
	starts := make([]int32, unranked+2)
	for _, rank := range r.Ranks {
		starts[cmp.Or(rank, unranked)+1]++
	}
	for rank := range starts[1:] {
		starts[rank+1] += starts[rank]
	}
	order := make([]int32, len(r.Ranks))
	for index, rank := range r.Ranks {
		next := &starts[cmp.Or(rank, unranked)]
		order[*next] = int32(index)
		*next++
	}
	return order
}

// Pareto is the front in JSON.
type Pareto struct {
	FrontCount int        `json:"front_count"`
	Solutions  []Solution `json:"solutions"`
	Knee       int        `json:"knee"`
	Extremes   Extremes   `json:"extremes"`
}

// Solution is a sample on the front.
type Solution struct {
	SampleView
	Summary plan.Summary `json:"summary"`
}

// Pareto returns the front.
func (r *Report) Pareto() Pareto {
	solutions := make([]Solution, len(r.Front))
	for i, sample := range r.Front {
		solutions[i] = Solution{SampleView: r.Sample(sample.Index), Summary: sample.Summary}
	}
	return Pareto{FrontCount: r.FrontCount, Solutions: solutions, Knee: r.Knee, Extremes: r.Extremes}
}

// CSVHeader names the columns of CSVRow.
func (r *Report) CSVHeader() []string {
	header := []string{"index", "valid", "feasible", "rank"}
	for i := range r.parameters {
		header = append(header, r.parameters[i].name)
	}
	header = append(header, measureNames()...)
	for _, prefix := range []string{"land_share_", "floor_share_"} {
		for _, name := range use.Names() {
			header = append(header, prefix+name)
		}
	}
	return append(header, "floor_area_m2", "max_height_m")
}

// CSVRow returns a sample's cells. A null is an empty cell.
func (r *Report) CSVRow(index int) []string {
	view, outcome := r.Sample(index), &r.Samples[index].Outcome
	row := []string{strconv.Itoa(index), strconv.FormatBool(view.Valid), strconv.FormatBool(view.Feasible), ""}
	if view.Feasible {
		row[len(row)-1] = strconv.Itoa(int(*view.Rank))
	}
	for i := range r.parameters {
		if p := &r.parameters[i]; p.labels != nil {
			row = append(row, p.label(p.read(&view.Policy)))
		} else {
			row = appendCells(row, p.read(&view.Policy))
		}
	}
	values := outcome.objectives()
	if view.Valid {
		row = appendCells(appendCells(row, values[:]...), view.Costs.Accessibility, view.Costs.Deviation, view.Costs.JobsHousing)
	} else {
		row = append(appendCells(row, values[:jobsHousing]...), make([]string, 1+costCount)...)
	}
	row = appendCells(appendCells(row, outcome.LandShares[:]...), outcome.FloorShares[:]...)
	return appendCells(row, outcome.FloorAreaM2, outcome.MaxHeightM)
}

func appendCells(row []string, values ...float64) []string {
	for _, value := range values {
		if math.IsNaN(value) {
			row = append(row, "")
		} else {
			row = append(row, strconv.FormatFloat(value, 'f', -1, 64))
		}
	}
	return row
}
