package agreement

import (
	"math"

	"frontage/internal/engine/numeric/stats"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/site"
)

// FAR sets a plan's FAR against that of the buildings that stand, block by block. The means are by area.
type FAR struct {
	Spearman               *float64 `json:"spearman"` // nil if either is the same on every block
	MeanAbsoluteDifference float64  `json:"mean_absolute_difference"`
	PlannedMean            float64  `json:"planned_mean"`
	ObservedMean           float64  `json:"observed_mean"`
	BlockCount             int      `json:"block_count"`
}

// compareFAR leaves out protected blocks, where both are near 0 through no merit of the plan.
// It returns nil on a site without buildings.
func compareFAR(s *site.Site, r *plan.Result) *FAR {
	if len(s.Buildings) == 0 {
		return nil
	}
	var far FAR
	var planned, observed []float64
	areaM2 := 0.0
	for i := range s.Blocks {
		block := &s.Blocks[i]
		if r.HasProtected(i) && block.MainProtection() != nil {
			continue
		}
		plannedM2, observedM2 := r.Blocks[i].FloorAreaM2, block.Built.FloorAreaM2()
		planned = append(planned, r.Blocks[i].FAR)
		observed = append(observed, observedM2/block.AreaM2)
		far.PlannedMean += plannedM2
		far.ObservedMean += observedM2
		far.MeanAbsoluteDifference += math.Abs(plannedM2 - observedM2)
		areaM2 += block.AreaM2
	}
	if far.BlockCount = len(planned); far.BlockCount == 0 {
		return nil
	}
	far.PlannedMean /= areaM2
	far.ObservedMean /= areaM2
	far.MeanAbsoluteDifference /= areaM2
	if spearman, defined := stats.Spearman(stats.Rank(planned), stats.Rank(observed)); defined {
		far.Spearman = &spearman
	}
	return &far
}
