package access

import (
	lru "github.com/hashicorp/golang-lru/v2"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/policy"
)

// memoBlocks bounds a memo, at 12 bytes for each block of each tier: 48 MB.
const memoBlocks = 4 << 20

// Memo keeps the latest tiers that were scored, for a search that comes back to them. It is safe to share.
type Memo struct{ tiers *lru.Cache[recipe, Tier] }

// recipe is all that a tier's scores depend on.
type recipe struct {
	choice, integration         centrality.Key
	choiceWeight, transitWeight float64
	form                        centrality.Form
	frontage                    policy.Frontage
}

// NewMemo returns an empty memo for the blocks behind these fronts.
func (s *Fronts) NewMemo() *Memo {
	tiers, _ := lru.New[recipe, Tier](max(memoBlocks/len(s.start), 1)) // fails only for a size under 1
	return &Memo{tiers}
}

// Score is Scorer.Score with no Segments. The result is shared, and must not be changed.
func (m *Memo) Score(scorer *Scorer, p *policy.Policy, tier *policy.Tier) (Tier, error) {
	key := recipe{tier.ChoiceKey(), tier.IntegrationKey(), tier.ChoiceWeight, p.TransitWeight, p.IntegrationForm, p.Frontage}
	scores, known := m.tiers.Get(key)
	if known {
		return scores, nil
	}
	if err := scorer.Score(&scores, p, tier); err != nil {
		return Tier{}, err
	}
	scores.Segments = nil
	m.tiers.Add(key, scores)
	return scores, nil
}
