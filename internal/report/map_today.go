package report

import (
	"cmp"
	"slices"

	"frontage/internal/engine/survey/observed"
)

func (s *Subject) today(v view) *sheet {
	m := s.sheet(v, "Today", "backdrop")
	m.Caption = "The streets and blocks that the plan starts from. No buildings or land uses were supplied."
	land := s.byUse(&m.canvas, pale)
	buildings := s.byUse(&m.canvas, solid)
	if s.Observed != nil {
		m.Caption = "Each block's main use today."
		for i, areas := range s.Observed.Areas {
			// Green and open land is in the backdrop already, in its true shape.
			if largest := observed.Largest(areas); len(largest) > 0 && s.Site.Blocks[i].Protected == nil {
				land[largest[0]].polygons(s.Site.Blocks[i].Polygon)
			}
		}
	}
	for i := range s.Site.Buildings {
		m.Caption = "Today's buildings by their use, over each block's main use."
		buildings[s.Site.Buildings[i].Use].polygons(s.Site.Buildings[i].Polygons...)
	}
	m.Legend = slices.Concat(s.useKeys(land, buildings), s.backdropKeys(), []key{{"Streets", roadColour}})
	return m
}

func (s *Subject) access(v view) *sheet {
	m := s.sheet(v, "Accessibility", "backdrop")
	m.Caption = "How well each street is connected: how many trips pass along it, and how near it is to all others."
	scores := make([]float64, len(s.Result.Segments))
	order := make([]int, len(s.Result.Segments))
	for i := range scores {
		for t := range s.Result.Tiers {
			scores[i] += s.Policy.FARShare(t) * s.Result.Tiers[t].Score[i]
		}
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(scores[a], scores[b]) })
	const groundMPerMM = 30 // on a close map, a band widens with the scale
	from := 0
	for _, band := range []struct {
		key
		upTo, widthMM float64
	}{
		{key{"The lower half", "#9db7d1"}, 0.5, 0.2}, {key{"The next 30%", "#f2bd62"}, 0.8, 0.3},
		{key{"The next 15%", "#e0662f"}, 0.95, 0.45}, {key{"The best 5% of streets", "#8c1230"}, 1, 0.7},
	} {
		streets := m.add(path{Stroke: band.Colour, Width: v.width(pen{groundMPerMM * band.widthMM, band.widthMM})})
		to := int(band.upTo * float64(len(order)))
		for _, i := range order[from:to] {
			streets.line(s.Site.Network.Segments[s.Result.Segments[i]].Line)
		}
		m.Legend = slices.Insert(m.Legend, 0, band.key)
		from = to
	}
	return m
}
