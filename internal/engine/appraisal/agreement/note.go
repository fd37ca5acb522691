package agreement

import "fmt"

// Caution opens every note on how well a plan matches the existing city.
const Caution = "A plan is a proposal, not a forecast."

func (r *Report) note() string {
	note := fmt.Sprintf("%s This one has the observed use on %.0f%% of the land compared, "+
		"and the same uses dealt out at random would have it on %.0f%%",
		Caution, 100*r.Agreement, 100*r.ExpectedAgreement)
	if r.Kappa == nil {
		note += ": with one use everywhere, kappa is undefined and the match says nothing."
	} else {
		note += fmt.Sprintf(": %s (kappa %.2f).", Verdict(*r.Kappa), *r.Kappa)
	}
	if r.LockedM2 > 0 {
		note += fmt.Sprintf(" The policy locks the use of %.3g%% of that land, and a match there is no credit to the method.",
			100*r.LockedM2/r.ComparedM2)
	}
	if r.ProtectedM2 > 0 {
		note += fmt.Sprintf(" Protected blocks, which keep their use, are %.3g%% of that land, and a match there is no credit to the method.",
			100*r.ProtectedM2/r.ComparedM2)
		if kappa := r.UnprotectedKappa; kappa != nil {
			note += fmt.Sprintf(" On the rest, the match is %s (kappa %.2f).", Verdict(*kappa), *kappa)
		}
	}
	return note
}

// Verdict says in words how a kappa compares with chance.
func Verdict(kappa float64) string {
	switch {
	case kappa < -0.1:
		return "worse than chance"
	case kappa <= 0.1:
		return "about the same as chance"
	case kappa <= 0.3:
		return "a little better than chance"
	case kappa <= 0.6:
		return "moderately better than chance"
	}
	return "much better than chance"
}
