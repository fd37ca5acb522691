package agreement

import (
	"slices"

	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

// WithoutProtected leaves out the kept blocks that are mostly protected: a plan copies them from the map.
func WithoutProtected(s *site.Site, o *site.Observed, kept func(block int) bool) *site.Observed {
	return without(s, o, kept, func(*site.Protection) bool { return true })
}

// WithoutOpen leaves out the kept blocks that are mostly open land, as a plan's shares do.
func WithoutOpen(s *site.Site, o *site.Observed, kept func(block int) bool) *site.Observed {
	return without(s, o, kept, func(p *site.Protection) bool { return p.Open })
}

func without(s *site.Site, o *site.Observed, kept func(block int) bool, leaveOut func(*site.Protection) bool) *site.Observed {
	rest := &site.Observed{Areas: slices.Clone(o.Areas), Unmapped: o.Unmapped}
	for i := range rest.Areas {
		if protection := s.Blocks[i].MainProtection(); protection != nil && kept(i) && leaveOut(protection) {
			rest.Areas[i] = use.Values{}
		}
	}
	return rest
}
