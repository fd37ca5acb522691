// Package frontage finds the street segments that each block faces.
package frontage

import (
	"context"
	"fmt"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
)

const (
	pieceM = 5    // the longest piece of an outline
	reachM = 30   // the farthest that a piece may be from the segment that it faces
	farM   = 1000 // a site is refused if no block is this near its network

	// tieM is the difference in distance that is only float noise.
	tieM = 1e-6
	// maxOutlineM bounds the work: it is 2.5 km for each of the most blocks that a site may have.
	maxOutlineM = 500_000_000
)

// Assign fills in each block's Frontage, Anchor, Detached and EdgeDistanceM, with fresh slices.
func Assign(ctx context.Context, pool *parallel.Pool, net *site.Network, blocks []site.Block) (warnings []string, err error) {
	if len(blocks) == 0 {
		return nil, nil
	}
	if err := check(net, blocks); err != nil {
		return nil, err
	}
	edges, outline := newEdgeIndex(net), newOutline(net)
	workers := make([]worker, pool.Size())
	gaps := make([]float64, len(blocks))
	err = pool.EachSmall(ctx, len(blocks), func(w, i int) error {
		gaps[i] = workers[w].assign(edges, &blocks[i])
		blocks[i].EdgeDistanceM = outline.depth(blocks[i].Polygon[0])
		return nil
	})
	if err != nil {
		return nil, err
	}
	if gap := slices.Min(gaps); gap > farM {
		return nil, fault.At("/blocks", "the blocks are too far from the network: the nearest is %.1f km away, and one must be within 1 km. "+
			"Check that both layers cover the same place, and their coordinate systems", gap/1000)
	}
	return warnOfDetached(blocks), nil
}

func check(net *site.Network, blocks []site.Block) error {
	if len(net.Segments) == 0 {
		return fault.At("/network", "the network has no street for the blocks to face")
	}
	length := 0.0
	for i := range blocks {
		length += blocks[i].Polygon[0].Length()
	}
	if length > maxOutlineM {
		return fault.New(fault.TooLarge, "the blocks' outlines are %.0f km long, far over the limit of 500,000 km: check their coordinate system",
			length/1000)
	}
	return nil
}

// worker is one goroutine's scratch space.
type worker struct {
	middles   []plane.Point
	near      []int32
	distances []float64
	faced     []int32 // a segment for each piece that faces one
}

// assign finds a block's frontage. It returns how far a detached block is from the network, else 0.
func (w *worker) assign(edges *edgeIndex, block *site.Block) float64 {
	ring := block.Polygon[0]
	pieces := cut(ring)
	w.faced = w.faced[:0]
	for w.middles = pieces.next(w.middles); len(w.middles) > 0; w.middles = pieces.next(w.middles) {
		w.face(edges)
	}
	block.Detached = len(w.faced) == 0
	gap := 0.0
	if block.Detached {
		var nearest int32
		nearest, gap = edges.nearestTo(block.Polygon)
		w.faced = append(w.faced, nearest)
	}
	block.Frontage, block.Anchor = tally(w.faced, pieces.lengthM)
	return gap
}

// face gives each piece of a run to its nearest segment within reach. One search serves the run.
func (w *worker) face(edges *edgeIndex) {
	box := plane.Line(w.middles).Bounds()
	w.near = edges.index.Search(box.Grow(reachM+2*tieM), w.near[:0])
	if len(w.near) == 0 {
		return
	}
	w.near, w.distances = edges.contenders(w.near, w.distances, box)
	for _, middle := range w.middles {
		var segment int32
		var distance float64
		segment, distance, w.distances = edges.nearestAmong(w.near, w.distances, middle)
		if distance <= reachM+tieM {
			w.faced = append(w.faced, segment)
		}
	}
}

// tally counts whole pieces, so that equal frontages tie exactly, and the lower segment anchors.
func tally(faced []int32, pieceLengthM float64) (frontage []site.Front, anchor int32) {
	slices.Sort(faced)
	most := 0
	for from, to := 0, 0; from < len(faced); from = to {
		for to < len(faced) && faced[to] == faced[from] {
			to++
		}
		frontage = append(frontage, site.Front{Segment: faced[from], LengthM: float64(to-from) * pieceLengthM})
		if to-from > most {
			anchor, most = faced[from], to-from
		}
	}
	return frontage, anchor
}

// pieces walks a ring in the fewest equal pieces of at most pieceM.
type pieces struct {
	ring        plane.Line
	lengthM     float64
	count, done int
	edge        int     // the edge that the walk has reached
	edgeStartM  float64 // how far along the ring it starts
}

func cut(ring plane.Line) pieces {
	length := ring.Length()
	count := max(math.Ceil((length-tieM)/pieceM), 1)
	return pieces{ring: ring, lengthM: length / count, count: int(count)}
}

// next returns the midpoints of the next few pieces, in the given buffer; none at the end.
func (p *pieces) next(middles []plane.Point) []plane.Point {
	const run = 8
	for middles = middles[:0]; len(middles) < run && p.done < p.count; p.done++ {
		along := (float64(p.done) + 0.5) * p.lengthM
		length := p.ring[p.edge].Distance(p.ring[p.edge+1])
		for along > p.edgeStartM+length && p.edge+2 < len(p.ring) {
			p.edge++
			p.edgeStartM += length
			length = p.ring[p.edge].Distance(p.ring[p.edge+1])
		}
		middles = append(middles, p.ring[p.edge].Toward(p.ring[p.edge+1], (along-p.edgeStartM)/length))
	}
	return middles
}

func warnOfDetached(blocks []site.Block) []string {
	const listed = 5
	count, ids := 0, ""
	for i := range blocks {
		if !blocks[i].Detached || blocks[i].Protected != nil {
			continue
		}
		count++
		switch {
		case count == 1:
			ids = fmt.Sprint(i + 1)
		case count <= listed:
			ids += fmt.Sprintf(", %d", i+1)
		case count == listed+1:
			ids += ", …"
		}
	}
	switch count {
	case 0:
		return nil
	case 1:
		return []string{fmt.Sprintf("Block %s has no street within 30 m, and takes its accessibility from the nearest one.", ids)}
	}
	return []string{fmt.Sprintf("%d of the %d blocks have no street within 30 m, and take their accessibility from the nearest one (ids %s).",
		count, len(blocks), ids)}
}
