// Package basins splits a site's blocks into nested service areas around their most accessible blocks.
//
// Distance is measured between anchors, so blocks that share an anchor share every basin, and the
// work is done on anchors. Centres are a radius apart and each searches one radius, so a split
// takes time in proportion to the network.
package basins

import (
	"math"

	"frontage/internal/engine/numeric/buffer"
)

const (
	unlimited = math.MaxUint32
	unclaimed = -1
)

// Split is one tier's basins, numbered in the order in which their centres were picked. Its slices
// are reused by the next split into it.
type Split struct {
	Of     []int32 // each block's basin
	Centre []int32 // each basin's first block

	ofAnchor []int32
	extent   uint32 // each basin lies within this distance of one of its blocks
}

// Splitter holds one goroutine's scratch space.
type Splitter struct {
	anchors *Anchors
	whole   Split
	search  search
	nearest []uint32 // each anchor's distance to its centre so far
	heir    []int32
}

// NewSplitter returns a splitter of these anchors' blocks.
func (a *Anchors) NewSplitter() *Splitter {
	return &Splitter{
		anchors: a,
		whole:   Split{Centre: []int32{0}, ofAnchor: make([]int32, len(a.segment)), extent: unlimited},
	}
}

// Split fills out by splitting each basin of above, or the whole site if above is nil. Blocks are
// visited in the ranked order. A radius of 0 is unlimited.
func (s *Splitter) Split(out, above *Split, ranked []int32, radiusM float64) {
	if above == nil {
		above = &s.whole
	}
	out.Centre = out.Centre[:0]
	out.ofAnchor = buffer.Sized(out.ofAnchor, len(above.ofAnchor))
	// No two blocks of a basin are more than twice its extent apart. Knowing so spares a wide search
	// from each of many small basins.
	if radius := halfMillimetres(radiusM); radius == unlimited || radius/2 >= above.extent {
		s.inherit(out, above, ranked)
	} else {
		s.claim(out, above, ranked, radius)
	}
	out.Of = buffer.Sized(out.Of, len(ranked))
	for block, anchor := range s.anchors.ofBlock {
		out.Of[block] = out.ofAnchor[anchor]
	}
}

func halfMillimetres(radiusM float64) uint32 {
	if radiusM == 0 {
		return unlimited
	}
	// The nudge keeps a radius that is a whole number of units from rounding down.
	return uint32(min(radiusM*2000+1e-6, unlimited))
}

// inherit keeps each basin whole, with a centre of this tier's own.
func (s *Splitter) inherit(out, above *Split, ranked []int32) {
	out.extent = above.extent
	s.heir = buffer.Filled(s.heir, len(above.Centre), unclaimed)
	for _, block := range ranked {
		anchor := s.anchors.ofBlock[block]
		parent := above.ofAnchor[anchor]
		if s.heir[parent] == unclaimed {
			s.heir[parent] = out.add(block)
		}
		out.ofAnchor[anchor] = s.heir[parent]
	}
}

// claim makes a centre of each block that no centre of its basin has reached. A centre takes the
// anchors that are nearer to it than to any before.
func (s *Splitter) claim(out, above *Split, ranked []int32, radius uint32) {
	out.extent = radius
	s.nearest = buffer.Filled(s.nearest, len(out.ofAnchor), unlimited)
	nearest, parents, basins := s.nearest, above.ofAnchor, out.ofAnchor
	for _, block := range ranked {
		anchor := s.anchors.ofBlock[block]
		if nearest[anchor] != unlimited {
			continue
		}
		parent := parents[anchor]
		basin := out.add(block)
		for _, n := range s.anchors.around(anchor, radius, &s.search) {
			if n.distance > radius {
				break
			}
			if parents[n.anchor] == parent && n.distance < nearest[n.anchor] {
				nearest[n.anchor], basins[n.anchor] = n.distance, basin
			}
		}
	}
}

func (s *Split) add(centre int32) int32 {
	s.Centre = append(s.Centre, centre)
	return int32(len(s.Centre) - 1)
}
