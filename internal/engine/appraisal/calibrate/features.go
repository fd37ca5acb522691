package calibrate

import (
	"math"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
)

// featureSpace is one way for blocks to be alike: it lays them out on a chart, where like lies near like.
// None depends on an observed use.
type featureSpace struct {
	points []plane.Point // by block
	voters int           // how many of the nearest known blocks have a say in a guess
}

const (
	// Next door says much and the next district little, while a like block may be anywhere.
	votersInPlace = 8
	votersInKind  = 16
	// localRadiusM parts the searched radii into those of a neighbourhood and those of a district.
	localRadiusM = 500
	// sameStep makes figures that differ by less one figure, so that noise never ranks equal blocks.
	sameStep = 0.005
)

// featureSpaces are place, form and setting.
func featureSpaces(s *site.Site, from *brief.Brief, base *policy.Policy) ([]featureSpace, error) {
	places, forms := make([]plane.Point, len(s.Blocks)), make([]plane.Point, len(s.Blocks))
	for i := range s.Blocks {
		b := &s.Blocks[i]
		perimeterM := b.Polygon.Perimeter()
		places[i] = b.Polygon.Centroid()
		forms[i] = plane.Point{X: math.Log(b.AreaM2), Y: math.Log(perimeterM * perimeterM / b.AreaM2)}
	}
	settings, err := settingsOf(s, from, base)
	if err != nil {
		return nil, err
	}
	return []featureSpace{{places, votersInPlace}, {standardised(forms), votersInKind}, {standardised(settings), votersInKind}}, nil
}

// settingsOf returns how well integrated each block's streets are, locally and at large.
func settingsOf(s *site.Site, from *brief.Brief, base *policy.Policy) ([]plane.Point, error) {
	p, tier := base.Clone(), base.Tiers[0]
	p.Frontage, tier.ChoiceWeight = policy.FrontageMean, 0
	settings := make([]plane.Point, len(s.Blocks))
	for _, tier.RadiusM = range radiiM {
		for _, tier.IntegrationCost = range costs {
			scores, err := from.AccessAt(&p, &tier)
			if err != nil {
				return nil, err
			}
			for i, score := range scores {
				if tier.RadiusM < localRadiusM {
					settings[i].X += score
				} else {
					settings[i].Y += score
				}
			}
		}
	}
	return settings, nil
}

// standardised gives both axes one spread, in place.
func standardised(points []plane.Point) []plane.Point {
	count := float64(len(points))
	var mean, variance plane.Point
	for i, p := range points {
		points[i] = plane.Point{X: math.Round(p.X / sameStep), Y: math.Round(p.Y / sameStep)}
		mean.X += points[i].X / count
		mean.Y += points[i].Y / count
	}
	for _, p := range points {
		variance.X += (p.X - mean.X) * (p.X - mean.X) / count
		variance.Y += (p.Y - mean.Y) * (p.Y - mean.Y) / count
	}
	for i, p := range points {
		points[i] = plane.Point{X: p.X / math.Sqrt(max(variance.X, 1)), Y: p.Y / math.Sqrt(max(variance.Y, 1))}
	}
	return points
}
