// Package agreement measures how far a plan's land use matches the existing city's.
package agreement

import (
	"math"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

// Report sets a plan against the observed uses. Blocks count by their areas.
type Report struct {
	Agreement         float64  `json:"agreement"`
	ExpectedAgreement float64  `json:"expected_agreement"`
	Kappa             *float64 `json:"kappa"`
	// UnprotectedKappa is Kappa without the protected blocks that the plan kept.
	UnprotectedKappa *float64 `json:"unprotected_kappa"`
	FAR              *FAR     `json:"far"`
	Note             string   `json:"note"`

	ConfusionM2 use.Matrix `json:"confusion_m2"` // by observed use, then by planned use
	Precision   use.Ratios `json:"precision"`
	Recall      use.Ratios `json:"recall"`

	PlannedShares  use.Values `json:"planned_shares"`
	ObservedShares use.Values `json:"observed_shares"`
	Deviation      float64    `json:"deviation"`
	MAE            float64    `json:"mae"`
	RMSE           float64    `json:"rmse"`

	ComparedBlockCount int             `json:"compared_block_count"`
	ComparedM2         float64         `json:"compared_m2"`
	LockedM2           float64         `json:"locked_m2"`    // the part of ComparedM2 whose use the policy dictates
	ProtectedM2        float64         `json:"protected_m2"` // the part in those protected blocks
	LeftOutBlockCount  int             `json:"left_out_block_count"`
	LeftOutM2          float64         `json:"left_out_m2"`
	Unmapped           []site.Unmapped `json:"unmapped"`

	Blocks []Block `json:"-"` // one for each of the site's
}

// Block is the verdict on one block.
type Block struct {
	Planned  use.Use
	FAR      float64 // planned
	Compared bool    // if not, the block was left out, and what follows means nothing
	// Observed is the largest observed use. Of several that tie, it is the planned one, or else the first.
	Observed use.Use
	Agrees   bool
}

// Check refuses a site that has no observed block to compare with.
func Check(o *site.Observed) error {
	if o == nil {
		return fault.New(fault.Unusable, "the site has no observed land use to compare with; add an observed layer to it first")
	}
	for i := range o.Areas {
		if o.Areas[i].Sum() > 0 {
			return nil
		}
	}
	return fault.New(fault.Unusable,
		"no block is at least half covered by mapped codes; map more codes in the crosswalk, or give an observed layer that covers the blocks")
}

// Of compares a plan with what is observed on its site.
func Of(s *site.Site, o *site.Observed, r *plan.Result) (*Report, error) {
	if err := Check(o); err != nil {
		return nil, err
	}
	planned := make([]use.Use, len(r.Blocks))
	for i := range r.Blocks {
		planned[i] = r.Blocks[i].Use
	}
	labels, unprotected := NewLabels(s, o), NewLabels(s, WithoutProtected(s, o, r.HasProtected))
	score := labels.Score(planned)
	report := &Report{
		Agreement:         score.Agreement,
		ExpectedAgreement: score.Expected,
		Kappa:             labels.Kappa(planned),
		UnprotectedKappa:  unprotected.Kappa(planned),
		FAR:               compareFAR(s, r),
		PlannedShares:     r.Summary.LandShares,
		ObservedShares:    observed.Shares(WithoutOpen(s, o, r.HasProtected)),
		ProtectedM2:       labels.areaM2 - unprotected.areaM2,
		Unmapped:          o.Unmapped,
		Blocks:            make([]Block, len(planned)),
	}
	for i := range r.Blocks {
		report.Blocks[i] = report.add(&r.Blocks[i], s.Blocks[i].AreaM2, observed.Largest(o.Areas[i]))
		report.Blocks[i].FAR = r.Blocks[i].FAR
	}
	report.rateUses(s.Uses())
	report.compareShares(s.Uses())
	report.Note = report.note()
	return report, nil
}

// add enters a block so that the matrix's diagonal is the land that agrees. A block that does not
// agree is divided among its tied uses.
func (r *Report) add(planned *plan.Block, areaM2 float64, largest []use.Use) Block {
	if len(largest) == 0 {
		r.LeftOutBlockCount++
		r.LeftOutM2 += areaM2
		return Block{Planned: planned.Use}
	}
	r.ComparedBlockCount++
	r.ComparedM2 += areaM2
	if locked(planned) {
		r.LockedM2 += areaM2
	}
	agrees := use.SetOf(largest...).Has(planned.Use)
	if agrees {
		largest = []use.Use{planned.Use}
	}
	for _, u := range largest {
		r.ConfusionM2[u][planned.Use] += areaM2 / float64(len(largest))
	}
	return Block{Planned: planned.Use, Compared: true, Observed: largest[0], Agrees: agrees}
}

func locked(b *plan.Block) bool {
	return len(b.Steps) > 0 && b.Steps[0].Pass == plan.LockPass
}

func (r *Report) rateUses(uses use.Table) {
	for _, u := range uses.All() {
		plannedM2 := 0.0
		for _, row := range r.ConfusionM2 {
			plannedM2 += row[u]
		}
		r.Precision[u] = use.Ratio(r.ConfusionM2[u][u], plannedM2)
		r.Recall[u] = use.Ratio(r.ConfusionM2[u][u], r.ConfusionM2[u].Sum())
	}
}

func (r *Report) compareShares(uses use.Table) {
	for _, u := range uses.All() {
		miss := r.PlannedShares[u] - r.ObservedShares[u]
		r.Deviation += miss * miss
		r.MAE += math.Abs(miss) / float64(len(uses))
	}
	r.RMSE = math.Sqrt(r.Deviation / float64(len(uses)))
}
