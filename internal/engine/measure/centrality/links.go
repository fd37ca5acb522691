package centrality

// linkLanes is the number of arms at a crossroads. A junction's record has room for that many.
const linkLanes = 4

// junctionLinks is all that the metric search reads to leave a junction, in one cache line.
// Spare lanes lead to a state past the last junction, whose distance is always 0.
type junctionLinks struct {
	lanes    [linkLanes]link
	arcs     [linkLanes]int32
	shortest int64  // of the junction's arcs
	several  uint32 // a bit for each lane whose chain has more than one segment
	onward   uint8  // a bit for each lane that leads to another street; a dead end's distance is never needed
	crowded  bool   // the arcs are too many or too long for the lanes, which are all spare
}

type link struct{ length, to int32 }

// linkTable is the network as the metric search reads it.
type linkTable struct {
	table   []junctionLinks
	lone    []loneChain
	several []int32 // the arcs of the other chains
}

// loneChain is a chain of one segment.
type loneChain struct {
	half          int64
	from, to, arc int32
}

func newLinkTable(g *Graph) linkTable {
	links := linkTable{table: newJunctionLinks(g)}
	for a := int32(0); int(a) < len(g.arcs); a += 2 {
		if out := &g.arcs[a]; out.count == 1 {
			links.lone = append(links.lone, loneChain{half: out.extent[along] / 2, from: out.from, to: out.to, arc: a})
		} else {
			links.several = append(links.several, a, a+1)
		}
	}
	return links
}

func newJunctionLinks(g *Graph) []junctionLinks {
	table := make([]junctionLinks, len(g.junctions))
	for j := range table {
		record, exits := &table[j], g.exitsOf(int32(j))
		record.shortest, record.crowded = unlimited, len(exits) > linkLanes
		for _, a := range exits {
			length := g.arcs[a].extent[along]
			record.shortest = min(record.shortest, length)
			record.crowded = record.crowded || length > (ringReach-1)<<bucketBits
		}
		for i := range record.lanes {
			record.lanes[i] = link{to: int32(len(g.junctions))}
			if i < len(exits) && !record.crowded {
				out := &g.arcs[exits[i]]
				record.lanes[i], record.arcs[i] = link{length: int32(out.extent[along]), to: out.to}, exits[i]
				record.several |= uint32(min(out.count-1, 1)) << i
				record.onward |= uint8(min(len(g.exitsOf(out.to))-1, 1)) << i
			}
		}
	}
	return table
}
