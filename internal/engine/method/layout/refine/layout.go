package refine

import (
	"cmp"
	"math"
	"slices"

	"frontage/internal/engine/use"
)

// MaxCuts is the most lots that are cut from one block.
const MaxCuts = 3

// Lot is some of a block's free land.
type Lot struct {
	Use    use.Use
	AreaM2 float64
}

// Layout is the uses of a block's free land: some lots that are cut from it, and the rest. No use occurs twice.
type Layout struct {
	Rest  use.Use
	count uint8
	cuts  [MaxCuts]Lot
}

// Cuts returns the lots that are cut from the block, in the order of their uses.
func (l *Layout) Cuts() []Lot { return l.cuts[:l.count] }

// With returns the layout with a lot, in place of any of its use. It is unchanged if it is full.
func (l Layout) With(lot Lot) Layout {
	if l = l.Without(lot.Use); l.count < MaxCuts && lot.Use != l.Rest {
		at := l.count
		for ; at > 0 && l.cuts[at-1].Use > lot.Use; at-- {
			l.cuts[at] = l.cuts[at-1]
		}
		l.cuts[at] = lot
		l.count++
	}
	return l
}

// Without returns the layout with no lot of a use cut from it.
func (l Layout) Without(u use.Use) Layout {
	kept := Layout{Rest: l.Rest}
	for _, lot := range l.Cuts() {
		if lot.Use != u {
			kept.cuts[kept.count] = lot
			kept.count++
		}
	}
	return kept
}

func (l Layout) withRest(u use.Use) Layout {
	l = l.Without(u)
	l.Rest = u
	return l
}

// LayoutOf returns the layout nearest to some lots, of which there is at least one. It sorts them.
func LayoutOf(lots []Lot) Layout {
	slices.SortStableFunc(lots, func(a, b Lot) int { return cmp.Compare(b.AreaM2, a.AreaM2) })
	l := Layout{Rest: lots[0].Use}
	for _, lot := range lots[1:] {
		l = l.With(Lot{lot.Use, math.Round(lot.AreaM2)})
	}
	return l
}

// LeastLotM2 is the smallest lot that is cut for a role.
func LeastLotM2(role use.Role) float64 {
	switch role {
	case use.RoleShops, use.RoleHousing:
		return 400
	case use.RoleSchool:
		return 5000
	case use.RoleOffices, use.RoleCivic:
		return 1000
	}
	return 2000
}
