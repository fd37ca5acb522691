package explain

import (
	"fmt"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

func levelWords(level policy.Level) string { return Plain(level.String()) }

func (x *Explanation) outcome(p *policy.Policy, mixed bool) string {
	extent := "all"
	if mixed {
		extent = "mixed, with its largest part"
	}
	built := "nothing built"
	if x.FAR > 0 {
		built = fmt.Sprintf("a FAR of %.2f and a height of up to %.1f m", x.FAR, x.HeightM)
	}
	return fmt.Sprintf("Block %d (%s) is %s %s, and has %s. Its accessibility is %.3f, on a scale from 0 to 1.",
		x.BlockID, area(x.AreaM2), extent, p.Uses[x.Use].Name, built, x.Access)
}

func (t *ExplainedTier) sentence(p *policy.Policy) string {
	text := fmt.Sprintf("At the %s tier its best street is segment %d, and its accessibility of %.3f ranks %d of %d in basin %d",
		levelWords(t.Level), t.BestSegmentID, t.Access, t.Rank, t.BasinBlockCount, t.BasinID)
	switch {
	case t.BasinOpen:
		return text + "."
	case t.BasinFreeShare == 0:
		return text + ", which was closed, with no land free."
	}
	return text + fmt.Sprintf(", which was closed: %.1f%% of its land was free, and %.4g%% must be.",
		100*t.BasinFreeShare, 100*p.BasinIntegrity)
}

func protectedSentence(p *policy.Policy, lot plan.Lot) string {
	land := area(lot.AreaM2) + " is protected"
	if lot.Protected.Rule != "" {
		land = area(lot.AreaM2) + " is excluded"
	} else if lot.Protected.Reason != "protected" {
		land += " (" + Plain(lot.Protected.Reason) + ")"
	}
	if lot.Protected.Open {
		return land + ", so it stays open, outside the land shares and the mean FAR."
	}
	return fmt.Sprintf("%s, so it stays %s, counts toward that use's share, and is not built on.", land, p.Uses[lot.Use].Name)
}

func refinedSentence(p *policy.Policy, lots []plan.Lot) string {
	var areas use.Values
	for _, lot := range lots {
		if lot.Protected == nil {
			areas[lot.Use] += lot.AreaM2
		}
	}
	return "After refining, it has " + listAreas(p.Uses, areas) + "."
}

func (a *Assignment) sentence(p *policy.Policy, step plan.Step, lockedExtent string) string {
	end := "most"
	if a.Remote {
		end = "least"
	}
	var text string
	switch step.Pass {
	case plan.LockPass:
		return fmt.Sprintf("The policy locks %s as %s.", lockedExtent, p.Uses[a.Use].Name)
	case plan.RemainderPass:
		return fmt.Sprintf("No other use took %s, so that is %s.", area(a.AreaM2), p.Uses[a.Use].Name)
	case plan.TierPass:
		text = fmt.Sprintf("The %s tier gave %s to %s, as the %s accessible land left in its basin",
			levelWords(*a.Level), area(a.AreaM2), p.Uses[a.Use].Name, end)
	case plan.FillPass:
		text = fmt.Sprintf("The last pass gave %s to %s, which was still short, as the %s accessible land left on the site",
			area(a.AreaM2), p.Uses[a.Use].Name, end)
	}
	if a.MinParcelApplied {
		text += fmt.Sprintf("; only %s was wanted, but the rest would have been under the minimum parcel of %s",
			area(a.WantedM2), area(p.Tiers[step.Tier].MinParcelM2))
	}
	return text + "."
}

func (l *ExplainedLot) sentence(p *policy.Policy, rule plan.FARRule) string {
	var why string
	switch rule {
	case plan.Unbuilt:
		return fmt.Sprintf("Nothing is built on the %s lot, as that use has no floor share.", p.Uses[l.Use].Name)
	case plan.Locked:
		why = fmt.Sprintf("locked at %.2f", l.FAR)
	case plan.Capped:
		why = fmt.Sprintf("held at its cap of %.2f, where its line gives %s", l.FAR, l.Line.formula())
		if l.Line.FAR < l.FAR {
			why += " and floor area from other capped lots fills the rest"
		}
	case plan.Overflow:
		why = fmt.Sprintf("%.2f: its line gives %s, but every other lot is at its cap", l.FAR, l.Line.formula())
	case plan.OnLine:
		why = l.Line.scaled()
	}
	return fmt.Sprintf("The %s lot's FAR is %s; at %.4g%% coverage that is %.1f m, or %s.",
		p.Uses[l.Use].Name, why, 100*l.Coverage, l.HeightM, fault.Count(l.Storeys, "storey"))
}

func (l *FARLine) formula() string {
	return fmt.Sprintf("%.2f + %.2f × (%.3f − %.3f) = %.2f", l.MeanFAR, l.Slope, l.Access, l.MeanAccess, l.FAR)
}

func (l *FARLine) scaled() string {
	if l.Scale == 1 {
		return l.formula()
	}
	return fmt.Sprintf("%s, times %.3f to take floor area from capped lots, so %.2f", l.formula(), l.Scale, l.FAR*l.Scale)
}
