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

// Division is the uses of a block's free land: some lots that are cut from it, and the rest. No use occurs twice.
type Division struct {
	Rest  use.Use
	count uint8
	cuts  [MaxCuts]Lot
}

// Cuts returns the lots that are cut from the block, in the order of their uses.
func (d *Division) Cuts() []Lot { return d.cuts[:d.count] }

// With returns the division with a lot, in place of any of its use. It is unchanged if it is full.
func (d Division) With(lot Lot) Division {
	d = d.Without(lot.Use)
	if d.count < MaxCuts && lot.Use != d.Rest {
		at := d.count
		for ; at > 0 && d.cuts[at-1].Use > lot.Use; at-- {
			d.cuts[at] = d.cuts[at-1]
		}
		d.cuts[at] = lot
		d.count++
	}
	return d
}

// Without returns the division with no lot of a use cut from it.
func (d Division) Without(u use.Use) Division {
	kept := Division{Rest: d.Rest}
	for _, lot := range d.Cuts() {
		if lot.Use != u {
			kept.cuts[kept.count] = lot
			kept.count++
		}
	}
	return kept
}

func (d Division) withRest(u use.Use) Division {
	d = d.Without(u)
	d.Rest = u
	return d
}

// DivisionOf returns the division nearest to some lots, of which there is at least one. It sorts them.
func DivisionOf(lots []Lot) Division {
	slices.SortStableFunc(lots, func(a, b Lot) int { return cmp.Compare(b.AreaM2, a.AreaM2) })
	d := Division{Rest: lots[0].Use}
	for _, lot := range lots[1:] {
		d = d.With(Lot{lot.Use, math.Round(lot.AreaM2)})
	}
	return d
}
