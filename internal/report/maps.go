package report

import (
	"cmp"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/layer"
)

// atlas is a report's maps. Those of the whole site share a view, and so one copy of what lies under them.
type atlas struct {
	Backdrop, Staying                   *canvas
	Cover, Today, Access, Plan, Heights *sheet
	Phases                              *sheet // nil without growth
	CloseUps                            []*sheet
}

// sheet is one map.
type sheet struct {
	canvas
	Title, Caption, Credit string
	Shares                 []string // the ids of the atlas's canvases that lie under it
	Labels                 lettering
	Legend                 []key
	WidthMM                float64 // as it is printed
}

// Lettering enlarges the north arrow and the like on a map that is printed reduced.
func (m *sheet) Lettering() float64 {
	return math.Round(100*float64(m.Width)/unitsPerMM/m.WidthMM) / 100
}

type key struct{ Text, Colour string }

const (
	pageWidthMM                     = 180
	closeUpWidthMM, closeUpHeightMM = 88, 60
	mostNumbered                    = 25
	mostCloseUps                    = 6
	// A site narrower than this on paper is drawn as a dot.
	leastSiteMM = 1.8
)

func (s *Subject) atlas(sites []scheduled) atlas {
	box := s.extent()
	width, height := box.Max.X-box.Min.X, box.Max.Y-box.Min.Y
	v := viewOf(box.Grow(0.04*max(width, height)), pageWidthMM, pageWidthMM*min(max(height/width, 0.55), 1.05))
	stays := layer.Staying(s.Site, s.Result)
	a := atlas{Backdrop: s.backdrop(v), Staying: &canvas{view: v}, Today: s.today(v), Access: s.access(v), Heights: s.heights(v, stays)}
	s.drawStaying(a.Staying, stays)

	a.Plan = s.sheet(v, "The plan", "backdrop", "staying")
	s.drawPlan(a.Plan)
	cover := *a.Plan
	a.Cover, a.Plan.WidthMM = &cover, pageWidthMM
	if v.IsWide() {
		cover.WidthMM = min(pageWidthMM, math.Floor(112*v.aspect()))
	}
	a.Plan.Labels.number(sites[:min(len(sites), mostNumbered)])
	a.Plan.Labels.nameStreets(s, 12)
	a.Plan.Caption = "Each lot is in the colour of its use. The numbers are those of the schedule."
	if s.growth() != nil {
		a.Plan.Caption = "What changes is in colour, over today's buildings in grey. The largest sites have their numbers in the schedule."
		a.Phases = s.phases(v)
	}
	a.CloseUps = s.closeUps(sites, stays)
	return a
}

// extent holds what the plan changes, and nearly all of today's buildings. It leaves out far fields and farms.
func (s *Subject) extent() plane.Box {
	box := plane.EmptyBox()
	for i := range s.Result.Lots {
		if lot := &s.Result.Lots[i]; isChanged(lot) {
			box = box.Union(plane.BoundsOf(lot.Polygons))
		}
	}
	var xs, ys []float64
	for i := range s.Site.Buildings {
		if b := &s.Site.Buildings[i]; b.Block != site.NoBlock {
			xs, ys = append(xs, b.Polygons[0][0][0].X), append(ys, b.Polygons[0][0][0].Y)
		}
	}
	const leastBuildings, outliers = 100, 200 // one in so many on each side
	if len(xs) >= leastBuildings {
		slices.Sort(xs)
		slices.Sort(ys)
		low, high := len(xs)/outliers, len(xs)-1-len(xs)/outliers
		return box.Union(plane.Box{Min: plane.Point{X: xs[low], Y: ys[low]}, Max: plane.Point{X: xs[high], Y: ys[high]}})
	}
	for i := range s.Site.Blocks {
		box = box.Union(s.Site.Blocks[i].Polygon.Bounds())
	}
	return box
}

func (s *Subject) sheet(v view, title string, shares ...string) *sheet {
	// Two fit a page, each with its legend.
	widthMM := min(135, 108*v.aspect())
	if v.IsWide() {
		widthMM = 94 * v.aspect()
	}
	return &sheet{
		canvas: canvas{view: v}, Title: title, Shares: shares, Labels: lettering{view: v},
		WidthMM: math.Floor(widthMM),
		Credit:  cmp.Or(s.Site.Attribution, "Data as supplied") + " · Frontage",
	}
}

// byUse adds a path for each use.
func (s *Subject) byUse(c *canvas, style func(colour string) path) (paths []*path) {
	for _, entry := range s.Site.Uses() {
		paths = append(paths, c.add(style(entry.Colour)))
	}
	return paths
}

// useKeys lists the uses that any of the paths draw.
func (s *Subject) useKeys(drawn ...[]*path) (keys []key) {
	for u, entry := range s.Site.Uses() {
		if slices.ContainsFunc(drawn, func(paths []*path) bool { return len(paths[u].data) > 0 }) {
			keys = append(keys, key{entry.Label, entry.Colour})
		}
	}
	return keys
}

// solid is edged in its own colour, so that a house still shows on a map of a town.
func solid(colour string) path { return path{Fill: colour, Stroke: colour, Width: 1.5} }
func pale(colour string) path  { return path{Fill: colour, IsPale: true} }

func (s *Subject) today(v view) *sheet {
	m := s.sheet(v, "Today", "backdrop")
	m.Caption = "The streets and blocks that the plan starts from. No buildings or land uses were supplied."
	land, buildings := s.byUse(&m.canvas, pale), s.byUse(&m.canvas, solid)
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
	scores, order := make([]float64, len(s.Result.Segments)), make([]int, len(s.Result.Segments))
	for i := range scores {
		for t := range s.Result.Tiers {
			scores[i] += s.Policy.FARShare(t) * s.Result.Tiers[t].Score[i]
		}
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(scores[a], scores[b]) })
	from := 0
	for _, band := range []struct {
		key
		upTo, widthMM float64
	}{
		{key{"The lower half", "#9db7d1"}, 0.5, 0.2}, {key{"The next 30%", "#f2bd62"}, 0.8, 0.3},
		{key{"The next 15%", "#e0662f"}, 0.95, 0.45}, {key{"The best 5% of streets", "#8c1230"}, 1, 0.7},
	} {
		streets, to := m.add(path{Stroke: band.Colour, Width: v.width(30*band.widthMM, band.widthMM)}), int(band.upTo*float64(len(order)))
		for _, i := range order[from:to] {
			streets.line(s.Site.Network.Segments[s.Result.Segments[i]].Line)
		}
		from, m.Legend = to, slices.Insert(m.Legend, 0, band.key)
	}
	return m
}

func (s *Subject) drawStaying(c *canvas, stays []bool) {
	buildings := c.add(path{Fill: greyColour})
	for i := range s.Site.Buildings {
		if stays[i] {
			buildings.polygons(s.Site.Buildings[i].Polygons...)
		}
	}
}

func isChanged(lot *plan.Lot) bool { return lot.Status != plan.Kept && lot.Protected == nil }

func (s *Subject) drawPlan(m *sheet) {
	const leastBuildingM = 0.7 // on the ground for a unit on paper, up to which a building's shape can be seen
	showsBuildings := len(s.Result.Buildings) > 0 && m.unitM < leastBuildingM
	land := s.byUse(&m.canvas, func(colour string) path {
		if s.growth() == nil {
			return path{Fill: colour, Stroke: "#fff", Width: min(m.width(1, 0), 3), IsPale: showsBuildings}
		}
		return path{Fill: colour, Stroke: ink, Width: 3, IsPale: showsBuildings}
	})
	for i := range s.Result.Lots {
		if lot := &s.Result.Lots[i]; isChanged(lot) {
			land[lot.Use].polygons(lot.Polygons...)
		}
	}
	if s.growth() == nil { // blocks may be drawn to the middle of the street
		streets := m.add(path{Stroke: "#fff", Width: m.width(6, 0.05)})
		for _, segment := range s.Result.Segments {
			streets.line(s.Site.Network.Segments[segment].Line)
		}
	}
	if showsBuildings {
		buildings := s.byUse(&m.canvas, func(colour string) path {
			return path{Fill: colour, Stroke: ink,
				Width: min(m.width(0.3, 0.04), 3)}
		})
		for _, b := range s.Result.Buildings {
			buildings[b.Use].polygons(plane.Polygon{b.Outline})
		}
	}
	if s.growth() != nil && !showsBuildings {
		uses := s.Site.Uses()
		s.drawDots(m, func(lot *plan.Lot) string { return uses[lot.Use].Colour })
	}
	if m.Legend = s.useKeys(land); len(s.Site.Buildings) > 0 {
		m.Legend = append(m.Legend, key{"Buildings that stay", greyColour})
	}
	m.Legend = append(m.Legend, s.backdropKeys()...)
}

// drawDots marks the changed lots that are too small to see.
func (s *Subject) drawDots(m *sheet, colourOf func(*plan.Lot) string) {
	const size = leastSiteMM * unitsPerMM
	rims, dots := m.add(path{Stroke: ink, Width: size + 6}), map[string]*path{}
	for i := range s.Result.Lots {
		if lot := &s.Result.Lots[i]; isChanged(lot) && lot.AreaM2 < size*size*m.unitM*m.unitM {
			colour := colourOf(lot)
			if dots[colour] == nil {
				dots[colour] = m.add(path{Stroke: colour, Width: size})
			}
			rims.dot(middleOf(lot.Polygons))
			dots[colour].dot(middleOf(lot.Polygons))
		}
	}
}

func (s *Subject) heights(v view, stays []bool) *sheet {
	m := s.sheet(v, "Heights", "backdrop")
	m.Caption = "The buildings that stay and the new ones, which are outlined."
	tops := []float64{2, 4, 6, 10} // in storeys
	m.Legend = []key{
		{"1 or 2 storeys", "#c9cfd8"}, {"3 or 4", "#8fb3d9"}, {"5 or 6", "#4f7fc4"}, {"7 to 10", "#6a3d9f"}, {"Over 10", "#b3125f"},
	}
	var old, added []*path
	for _, k := range m.Legend {
		old = append(old, m.add(solid(k.Colour)))
	}
	for _, k := range m.Legend {
		style := solid(k.Colour)
		if s.growth() != nil {
			style.Stroke = ink
		}
		added = append(added, m.add(style))
	}
	bandOf := func(storeys float64) int {
		band, _ := slices.BinarySearch(tops, storeys-0.49)
		return band
	}
	for i := range s.Site.Buildings {
		if b := &s.Site.Buildings[i]; stays[i] {
			old[bandOf(b.Storeys)].polygons(b.Polygons...)
		}
	}
	for _, b := range s.Result.Buildings {
		added[bandOf(float64(b.Storeys))].polygons(plane.Polygon{b.Outline})
	}
	switch {
	case s.growth() != nil && v.unitM > 1:
		m.Caption = "The buildings that stay and the new ones. A dot is a small site's tallest."
		s.drawDots(m, func(lot *plan.Lot) string { return m.Legend[bandOf(float64(lot.Storeys))].Colour })
	case s.growth() != nil:
	case len(s.Result.Buildings) > 0:
		m.Caption = "The height of each building in the plan."
	default:
		m.Caption = "The height to which each lot is built."
		for _, lot := range s.Result.Lots {
			if lot.Storeys > 0 {
				added[bandOf(float64(lot.Storeys))].polygons(lot.Polygons...)
			}
		}
	}
	return m
}

func (s *Subject) phases(v view) *sheet {
	m := s.sheet(v, "Phases", "backdrop", "staying")
	m.Caption = "The best sites come first, and services no later than the homes that need them."
	colours := []string{"#8c1230", "#e0662f", "#f2c94c", "#4ea58c", "#35639f"}
	phases := len(s.growth().Phases)
	each := (phases + len(colours) - 1) / len(colours) // phases share a colour if they are many
	var lots []*path
	for first := 1; first <= phases; first += each {
		k := key{sprintf("Phase %d", first), colours[len(lots)]}
		if last := min(first+each-1, phases); last > first {
			k.Text = sprintf("Phases %d to %d", first, last)
		}
		m.Legend, lots = append(m.Legend, k), append(lots, m.add(path{Fill: k.Colour, Stroke: ink, Width: 3}))
	}
	for i := range s.Result.Lots {
		if lot := &s.Result.Lots[i]; isChanged(lot) {
			lots[(lot.Phase-1)/each].polygons(lot.Polygons...)
		}
	}
	s.drawDots(m, func(lot *plan.Lot) string { return colours[(lot.Phase-1)/each] })
	m.Legend = append(m.Legend, key{"Buildings that stay", greyColour})
	return m
}

// closeUps shows the first sites of the schedule, but none twice.
func (s *Subject) closeUps(sites []scheduled, stays []bool) (sheets []*sheet) {
	const marginM = 70
	for _, site := range sites {
		isShown := slices.ContainsFunc(sheets, func(m *sheet) bool { return m.box.Distance(site.at) == 0 })
		if isShown || len(sheets) == mostCloseUps {
			continue
		}
		v := viewOf(site.box.Grow(marginM), closeUpWidthMM, closeUpHeightMM)
		m := s.sheet(v, sprintf("Site %d: %s", site.number, site.place))
		m.canvas, m.WidthMM, m.Caption = *s.backdrop(v), closeUpWidthMM, s.describe(site)
		s.drawStaying(&m.canvas, stays)
		s.drawPlan(m)
		m.Labels.number(sites)
		m.Labels.nameStreets(s, 5)
		sheets = append(sheets, m)
	}
	return sheets
}

// CloseUpLegend serves all the close-ups.
func (a atlas) CloseUpLegend() (keys []key) {
	for _, k := range a.Plan.Legend {
		if slices.ContainsFunc(a.CloseUps, func(m *sheet) bool { return slices.Contains(m.Legend, k) }) {
			keys = append(keys, k)
		}
	}
	return keys
}
