package plan

import (
	"fmt"
	"slices"

	"frontage/internal/engine/measure/transit"
	"frontage/internal/engine/method/paper/density"
	"frontage/internal/engine/method/paper/landuse"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

// Explanation says why a block is planned as it is. Its ids are public ones.
type Explanation struct {
	BlockID      int             `json:"block_id"`
	Use          use.Use         `json:"use"`
	AreaM2       float64         `json:"area_m2"`
	Access       float64         `json:"access"`
	FAR          float64         `json:"far"`
	FloorAreaM2  float64         `json:"floor_area_m2"`
	HeightM      float64         `json:"height_m"`
	BestFrontage int             `json:"best_segment_id"` // over all tiers; the first lot is cut nearest to it
	TransitIndex *float64        `json:"transit_index"`
	PTAL         *string         `json:"ptal"`
	SlopePct     *float64        `json:"slope_pct"`
	Headline     string          `json:"headline"` // why this use, and why this height
	Sentences    []string        `json:"sentences"`
	Tiers        []ExplainedTier `json:"tiers"`
	Assignments  []Assignment    `json:"assignments"`
	Lots         []ExplainedLot  `json:"lots"`
}

// ExplainedTier is a block's standing at one level.
type ExplainedTier struct {
	Level     policy.Level `json:"level"`
	RadiusM   float64      `json:"radius_m"`
	Access    float64      `json:"access"`
	FARWeight float64      `json:"far_weight"` // scaled so that all sum to 1

	BestSegmentID int     `json:"best_segment_id"`
	Choice        float64 `json:"choice"`      // of that segment, raw
	Integration   float64 `json:"integration"` // likewise
	Score         float64 `json:"score"`

	BasinID         int     `json:"basin_id"`
	CentreBlockID   int     `json:"centre_block_id"`
	Rank            int     `json:"rank"` // in the basin, from 1 for the most accessible
	BasinBlockCount int     `json:"basin_block_count"`
	BasinOpen       bool    `json:"basin_open"`
	BasinFreeShare  float64 `json:"basin_free_share"` // of its unlocked land, as the tier started
}

// Assignment is one step that gave some of a block's land to a use.
type Assignment struct {
	Pass             string        `json:"pass"`
	Level            *policy.Level `json:"level"` // whose ranking was followed, if any
	Use              use.Use       `json:"use"`
	AreaM2           float64       `json:"area_m2"`
	WantedM2         float64       `json:"wanted_m2"`
	Remote           bool          `json:"remote"` // taken from the least accessible land up
	MinParcelApplied bool          `json:"min_parcel_applied"`
	Protected        *string       `json:"protected"` // the reason, for land that keeps its use
}

// ExplainedLot is how one lot got its FAR and height.
type ExplainedLot struct {
	LotID       int      `json:"lot_id"`
	Use         use.Use  `json:"use"`
	AreaM2      float64  `json:"area_m2"`
	FAR         float64  `json:"far"`
	FloorAreaM2 float64  `json:"floor_area_m2"`
	Coverage    float64  `json:"coverage"`
	HeightM     float64  `json:"height_m"`
	Storeys     int      `json:"storeys"`
	Rule        string   `json:"rule"`
	Protected   *string  `json:"protected"` // the reason
	Line        *FARLine `json:"line"`      // nil if the FAR is locked, or the use has no floor share
}

// FARLine is FAR = MeanFAR + Slope · (Access − MeanAccess). Lots under their caps get Scale times that.
type FARLine struct {
	MeanFAR    float64 `json:"mean_far"`
	Slope      float64 `json:"slope"`
	Access     float64 `json:"access"`
	MeanAccess float64 `json:"mean_access"`
	FAR        float64 `json:"far"`
	Scale      float64 `json:"scale"`
}

// Explain reads a block's story, by its index, from the result of a policy on a site.
func Explain(s *site.Site, p *policy.Policy, r *Result, block int) Explanation {
	b := &r.Blocks[block]
	x := Explanation{
		BlockID: block + 1, Use: b.Use, AreaM2: b.AreaM2, Access: b.Access,
		FAR: b.FAR, FloorAreaM2: b.FloorAreaM2, HeightM: b.HeightM,
		BestFrontage: int(r.Segments[bestFrontage(s, p, r, block)]) + 1,
	}
	opening := headline(s, p, r, block)
	if p.Growth != nil {
		opening = growthHeadline(s, p, r, block)
	}
	// The paper's rule keeps the sentences that its clients know.
	if x.Headline = opening[0] + " " + opening[1]; p.Refine.On || p.Growth != nil {
		x.Sentences = opening[:]
	}
	x.say(x.outcome(p, b.UseM2[b.Use] < b.UseM2.Sum()))
	for t := range r.Tiers {
		x.Tiers = append(x.Tiers, explainTier(s, p, r, block, t))
		x.say(x.Tiers[t].sentence(p))
	}
	x.explainSetting(s, p, block)
	if p.Growth != nil {
		x.explainGrowth(p, r, block)
		return x
	}
	extent := "the whole block"
	for _, lot := range r.LotsOf(block) {
		if lot.Protected != nil {
			x.Assignments = append(x.Assignments,
				Assignment{Pass: landuse.Locked.String(), Use: lot.Use, AreaM2: lot.AreaM2, Protected: &lot.Protected.Reason})
			x.say(protectedSentence(p, lot))
			extent = "the rest of the block"
		}
	}
	if p.Refine.On && len(b.Steps) > 0 {
		x.say("The plan was refined from an allocation by the paper's rule, which went as follows.")
	}
	for _, step := range b.Steps {
		assignment := explainStep(p, step)
		x.Assignments = append(x.Assignments, assignment)
		x.say(assignment.sentence(p, step, extent))
	}
	if p.Refine.On && len(b.Steps) > 0 {
		x.say(refinedSentence(p, r.LotsOf(block)))
	}
	for i, lot := range r.LotsOf(block) {
		x.Lots = append(x.Lots, explainLot(p, r, lot, int(b.FirstLot)+i+1))
		if p.Refine.On {
			x.Lots[i].Coverage = lot.FootprintM2 / lot.AreaM2
		}
		if lot.Protected == nil {
			x.say(x.Lots[i].sentence(p, lot.Rule))
		}
	}
	return x
}

// explainSetting tells of the block's public transport and slope, where the site has them.
func (x *Explanation) explainSetting(s *site.Site, p *policy.Policy, block int) {
	if s.TransitIndex != nil {
		x.TransitIndex, x.PTAL = &s.TransitIndex[block], &transit.Bands[transit.Band(s.TransitIndex[block])]
		x.say(fmt.Sprintf("Its public transport access index is %.1f, in band %s on a scale from 0 to 6b, "+
			"and makes up %.4g%% of its accessibility.",
			*x.TransitIndex, *x.PTAL, 100*p.TransitWeight))
	}
	if s.SlopePct == nil || s.SlopePct[block] == site.UnknownSlope {
		return
	}
	if x.SlopePct = &s.SlopePct[block]; isTooSteep(s, p, block) {
		x.say("Nothing new may be built on it, because " + whySteep(s, p, block) + ".")
	} else {
		x.say(fmt.Sprintf("Its mean slope is %.1f%%.", *x.SlopePct))
	}
}

func (x *Explanation) explainGrowth(p *policy.Policy, r *Result, block int) {
	x.Assignments = []Assignment{}
	for i, lot := range r.LotsOf(block) {
		explained := explainLot(p, r, lot, int(r.Blocks[block].FirstLot)+i+1)
		explained.Coverage = lot.FootprintM2 / lot.AreaM2
		x.Lots = append(x.Lots, explained)
	}
	for i, o := range r.Opportunities {
		if int(o.Block) == block {
			x.say(fmt.Sprintf("Site %d (%s): %s", i+1, area(o.AreaM2), o.Reason))
		}
	}
}

func (x *Explanation) say(sentence string) { x.Sentences = append(x.Sentences, sentence) }

func explainTier(s *site.Site, p *policy.Policy, r *Result, block, t int) ExplainedTier {
	tier := &r.Tiers[t]
	best := r.bestFront(&s.Blocks[block], func(segment int) float64 { return tier.Score[segment] })
	basin := &r.Basins[tier.Basin[block]]
	x := ExplainedTier{
		Level: tier.Level, RadiusM: p.Tiers[t].RadiusM, Access: tier.Access[block], FARWeight: p.FARShare(t),
		BestSegmentID: int(r.Segments[best]) + 1, Choice: tier.Choice[best], Integration: tier.Integration[best], Score: tier.Score[best],
		BasinID: int(tier.Basin[block]) + 1, CentreBlockID: int(basin.Centre) + 1,
		Rank: slices.Index(basin.Blocks, int32(block)) + 1, BasinBlockCount: len(basin.Blocks), BasinOpen: basin.Open,
	}
	if basin.UnlockedM2 > 0 {
		x.BasinFreeShare = basin.FreeM2 / basin.UnlockedM2
	}
	return x
}

func explainStep(p *policy.Policy, step Step) Assignment {
	a := Assignment{Pass: step.Pass.String(), Use: step.Use, AreaM2: step.AreaM2, WantedM2: step.WantedM2, MinParcelApplied: step.MinParcel}
	if step.Pass == landuse.Tiered || step.Pass == landuse.Fill {
		a.Level, a.Remote = new(p.Tiers[step.Tier].Level), slices.Contains(p.RemoteUses, step.Use)
	}
	return a
}

func explainLot(p *policy.Policy, r *Result, lot Lot, id int) ExplainedLot {
	x := ExplainedLot{
		LotID: id, Use: lot.Use, AreaM2: lot.AreaM2, FAR: lot.FAR, FloorAreaM2: lot.FloorAreaM2,
		Coverage: p.Coverage[lot.Use], HeightM: lot.HeightM, Storeys: lot.Storeys, Rule: lot.Rule.String(),
	}
	if lot.Protected != nil {
		x.Protected = &lot.Protected.Reason
	}
	for _, g := range r.Groups {
		if g.Uses.Has(lot.Use) && lot.Rule != density.Locked {
			x.Line = &FARLine{
				MeanFAR: g.MeanFAR, Slope: g.Slope, Access: lot.Access, MeanAccess: g.MeanAccess,
				FAR: max(g.MeanFAR+g.Slope*(lot.Access-g.MeanAccess), 0), Scale: g.Scale,
			}
		}
	}
	return x
}
