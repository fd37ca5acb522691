package calibrate

import (
	"fmt"
	"slices"

	"frontage/internal/engine/appraisal/agreement"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/town"
)

// fewBlocks is the size of a half under which its kappa is mostly luck.
const fewBlocks = 30

func (r *Result) note() string {
	note := fmt.Sprintf("%s This policy was fitted to the blocks that it is scored on, so its kappa of %.2f flatters it.",
		agreement.Caution, r.FittedKappa)
	if r.HeldOutKappa == nil {
		return note + " The site has too little variety to score the search on blocks that it has not seen."
	}
	return note + fmt.Sprintf(" On blocks that it had not seen, the same search scored %.2f: %s.",
		*r.HeldOutKappa, agreement.Verdict(*r.HeldOutKappa))
}

func (s *Spec) warnings(g town.Town, r *Result) []string {
	var warnings []string
	if len(s.Base.KeepObserved) > 0 || slices.ContainsFunc(s.Base.Blocks, func(rule policy.BlockRule) bool { return rule.Use != nil }) {
		warnings = append(warnings, "The base locks the use of some blocks, and fitted_kappa counts their matches. "+
			"Since a lock can give the answer away, held_out_kappa was fitted and scored with no locks.")
	}
	if protected := agreement.NewLabels(g.Site, g.Observed).Count() - agreement.NewLabels(g.Site,
		s.scored(g.Site, g.Observed)).Count(); protected > 0 {
		warnings = append(warnings, fmt.Sprintf("Protected land keeps its use on %d of the observed blocks. "+
			"fitted_kappa and base_kappa count their matches, and held_out_kappa does not.", protected))
	}
	if r.SquareM != squareM {
		warnings = append(warnings, fmt.Sprintf("The observed land is too small for a checkerboard of %d m, so its squares are %.4g m. "+
			"Held-out blocks lie nearer to fitted ones, which tends to raise held_out_kappa.", squareM, r.SquareM))
	}
	if fewest := min(r.Folds[0].HeldOutBlockCount, r.Folds[1].HeldOutBlockCount); fewest < fewBlocks {
		warnings = append(warnings,
			fmt.Sprintf("One colour of the checkerboard has only %d of the observed blocks, so held_out_kappa owes much to luck.", fewest))
	}
	return warnings
}
