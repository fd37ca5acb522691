package osm

import (
	"math"
	"slices"
)

// drawing is a relation's ways as Overpass's `out geom` writes them: inside it, as positions without ids.
// A position is given an id that spells it out, so that ways join where they meet, as any others do.
type drawing struct {
	idList
	isDown bool // false between ways, and where one leaves the box that was asked for
}

const (
	// penUp comes before each way. The ids of positions follow it, far below any that an editor gives.
	penUp        = math.MinInt64
	westmost     = -180 * unitsPerDegree
	southmost    = -90 * unitsPerDegree
	latitudeBits = 31
)

func (d *drawing) lineTo(p position) error {
	if !d.isDown {
		if err := d.add(penUp); err != nil {
			return err
		}
		d.isDown = true
	}
	return d.add(penUp + 1 + (int64(p.lon)-westmost)<<latitudeBits + int64(p.lat) - southmost)
}

// drawnPosition returns the position that an id spells out, if it does.
func drawnPosition(id int64) (position, bool) {
	offset := uint64(id - (penUp + 1))
	lon, lat := int64(offset>>latitudeBits)+westmost, int64(offset&(1<<latitudeBits-1))+southmost
	return position{int32(lon), int32(lat)}, lon <= -westmost && lat <= -southmost
}

func isDrawing(members []int64) bool { return len(members) > 0 && members[0] == penUp }

// drawnWays returns the nodes of each way in a drawing, once each.
func drawnWays(members []int64) (ways [][]int64) {
	for start, end := 1, 1; end <= len(members); end++ {
		if end < len(members) && members[end] != penUp {
			continue
		}
		if end-start > 1 {
			ways = append(ways, members[start:end:end])
		}
		start = end + 1
	}
	slices.SortFunc(ways, slices.Compare)
	return slices.CompactFunc(ways, slices.Equal)
}
