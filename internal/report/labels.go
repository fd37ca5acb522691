package report

import (
	"cmp"
	"math"
	"slices"
	"unicode/utf8"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/plan"
)

// label is a street's name, or a site's number, on a map.
type label struct {
	spot
	Text    string
	Degrees int
}

// lettering keeps a map's labels apart.
type lettering struct {
	view
	taken            []spot // along the middle of each label
	Numbers, Streets []label
}

const (
	letterWidth = 1.15 * unitsPerMM
	labelGap    = 4.4 * unitsPerMM
)

// claim takes the room for a label, if it is free and in view.
func (l *lettering) claim(at spot, length, radians float64) bool {
	var spots []spot
	for along := -length / 2; along <= length/2; along += labelGap / 3 {
		p := spot{at.X + int(along*math.Cos(radians)), at.Y + int(along*math.Sin(radians))}
		isNear := func(q spot) bool { return math.Hypot(float64(p.X-q.X), float64(p.Y-q.Y)) < labelGap }
		// The foot of a map holds its scale and credit.
		if min(p.X, p.Y, l.Width-p.X, l.Height-p.Y-labelGap) < labelGap/2 || slices.ContainsFunc(l.taken, isNear) {
			return false
		}
		spots = append(spots, p)
	}
	l.taken = append(l.taken, spots...)
	return true
}

// number marks the sites, each beside its land so as not to hide it. Where there is no room, the earlier has it.
func (l *lettering) number(sites []scheduled) {
	for _, site := range sites {
		if !site.box.Intersects(l.box) {
			continue
		}
		at := l.at(site.at)
		if reach := (site.box.Max.X - site.box.Min.X) / l.unitM; reach < 3*labelGap {
			at = spot{at.X + int(reach/3+labelGap/2), at.Y - int(reach/3+labelGap/3)}
		}
		if l.claim(at, 0, 0) {
			l.Numbers = append(l.Numbers, label{spot: at, Text: whole(float64(site.number))})
		}
	}
}

// nameStreets names those that have the longest straight stretches in view.
func (l *lettering) nameStreets(s *Subject, most int) {
	type stretch struct {
		segment  int32
		from, to plane.Point
	}
	var stretches []stretch
	for i := range s.Site.Network.Segments {
		if line := s.Site.Network.Segments[i].Line; line.Bounds().Intersects(l.box) {
			line = line.Simplified(unitsPerMM / 2 * l.unitM)
			for k := range line[1:] {
				if from, to, meets := l.box.Clip(line[k], line[k+1]); meets && from.Distance(to) > 1.5*labelGap*l.unitM {
					stretches = append(stretches, stretch{int32(i), from, to})
				}
			}
		}
	}
	slices.SortStableFunc(stretches, func(a, b stretch) int { return cmp.Compare(b.from.Distance(b.to), a.from.Distance(a.to)) })
	for _, along := range stretches {
		name := plan.StreetName(s.Site, along.segment, "")
		if name == "" || len(l.Streets) == most || slices.ContainsFunc(l.Streets, func(other label) bool { return other.Text == name }) {
			continue
		}
		radians := math.Atan((along.from.Y - along.to.Y) / (along.to.X - along.from.X)) // so never upside down
		if at := l.at(along.from.Toward(along.to, 0.5)); l.claim(at, letterWidth*float64(utf8.RuneCountInString(name)), radians) {
			l.Streets = append(l.Streets, label{at, name, int(math.Round(radians * 180 / math.Pi))})
		}
	}
}
