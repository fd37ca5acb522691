package calibrate

import (
	"frontage/internal/engine/appraisal/agreement"
	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/method"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
	"frontage/internal/support/document"
	"frontage/internal/support/fault"
)

// Limits on the policies that each of the three fits tries.
const (
	DefaultSamples = 12_000
	MaxSamples     = 200_000

	// maxBlockSamples bounds samples times blocks, and lets the default through on the largest site.
	maxBlockSamples int64 = DefaultSamples * 200_000
)

// Spec is a request for a calibration. Its JSON is the echo, and Parse of that gives the same Spec.
type Spec struct {
	Name    string        `json:"name"`
	Samples int           `json:"samples"`
	Seed    int64         `json:"seed"`
	Base    policy.Policy `json:"base"` // gives the levels, and all that is not searched
}

// Parse reads a request and fills in its defaults. Empty input is the default calibration.
func Parse(uses use.Table, data []byte) (Spec, error) {
	s := Spec{Samples: DefaultSamples, Seed: 1, Base: policy.Default(uses)}
	if err := uses.Decode(data, &s); err != nil {
		return Spec{}, err
	}
	var faults fault.List
	document.CheckName(s.Name, &faults)
	if s.Samples < 1 || s.Samples > MaxSamples {
		faults.Add("/samples", "must be from 1 to %d, not %d; leave it out for %d", MaxSamples, s.Samples, DefaultSamples)
	}
	if s.Base.Growth != nil {
		faults.Add("/base/growth", "cannot be calibrated, as it keeps today's city: leave it out")
	} else if s.Base.Refine.On {
		faults.Add("/base/refine", `must be false, as calibration fits the paper's rule: `+
			`refine the fitted policy afterwards, with "refine": true`)
	}
	if len(s.Base.Areas) > 0 {
		faults.Add("/base/areas", "cannot be calibrated, as a fit compares whole blocks: add them to the fitted policy afterwards")
	}
	return s, faults.Err()
}

// Needs returns the centrality of every policy that the search can reach.
func (s *Spec) Needs() []centrality.Need {
	var needs []centrality.Need
	for t, radii := range newSpace(&s.Base).radii {
		tier := s.Base.Tiers[t]
		for _, tier.RadiusM = range radii {
			for _, tier.ChoiceCost = range costs {
				needs = append(needs, centrality.Need{Key: tier.ChoiceKey(), Scope: centrality.FrontingChoice})
			}
		}
	}
	return centrality.Merge(needs)
}

// Check finds what is wrong with the request on this site, before any work is done.
func (s *Spec) Check(g town.Town) error {
	blocks := len(g.Site.Blocks)
	if err := method.Check(g, &s.Base); err != nil {
		if blocks == 0 {
			return err
		}
		return fault.Under("/base", err)
	}
	if err := agreement.Check(g.Observed); err != nil {
		return err
	}
	if agreement.Check(s.scored(g.Site, g.Observed)) != nil {
		return fault.At("/base/keep_protected",
			"every observed block is protected, so there is nothing to fit: set it to false, or give a wider observed layer")
	}
	if u, unanimous := agreement.NewLabels(g.Site, g.Observed).Unanimous(); unanimous {
		return fault.New(fault.Unusable, "%s is the largest observed use of every block, so no policy can do better than chance; "+
			"map more codes in the crosswalk, or use a wider site", s.Base.Uses[u].Name)
	}
	if most := maxBlockSamples / int64(blocks); int64(s.Samples) > most {
		return fault.At("/samples", "may be at most %d on a site of %d blocks, not %d", most, blocks, s.Samples)
	}
	return nil
}
