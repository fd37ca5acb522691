package osm

import (
	"encoding/binary"
	"math"
	"sort"

	"frontage/internal/engine/plane"
	"frontage/internal/fault"
	"frontage/internal/geo/read/collect"
)

// Limits on an extract as a whole, whatever of it is used.
const (
	maxNodes       = 20_000_000
	maxElements    = 4_000_000 // ways and relations
	maxStoredBytes = 128 << 20
)

func errTooLarge(limit string) error {
	return fault.New(fault.TooLarge, "the OpenStreetMap file has more than the limit of %s: clip it with `osmium extract --bbox WEST,SOUTH,EAST,NORTH in.osm.pbf -o out.osm.pbf`", limit)
}

// unitsPerDegree is the precision of OpenStreetMap's own database.
const unitsPerDegree = 1e7

type position struct{ lon, lat int32 }

// element is a way and its nodes, or a relation and its ways. Both are packed, as most are never looked at again.
type element struct {
	members string // the differences between successive ids, as varints
	tags    tags
}

func (e element) ids() (ids []int64) {
	for rest, id := []byte(e.members), int64(0); len(rest) > 0; {
		step, n := binary.Varint(rest)
		id, rest = id+step, rest[n:]
		ids = append(ids, id)
	}
	return ids
}

// store holds a whole extract, since elements may come in any order.
type store struct {
	nodes           index[position]
	ways, relations index[element]
	storedBytes     int
	remark          string // an error that the server wrote into the file
	inlineMembers   bool   // a relation has its ways' positions inside it, without their nodes' ids

	// The element being read.
	members     []byte
	memberCount int
	lastMember  int64
	tags        []byte
}

func (s *store) addNode(id int64, lon, lat float64) error {
	if !(math.Abs(lon) <= 180 && math.Abs(lat) <= 90) {
		return fault.New(fault.Unusable, "OpenStreetMap node %d is not on the globe: it has longitude %g and latitude %g", id, lon, lat)
	}
	if s.nodes.Len() == maxNodes {
		return errTooLarge("20,000,000 nodes")
	}
	s.nodes.add(id, position{int32(math.Round(lon * unitsPerDegree)), int32(math.Round(lat * unitsPerDegree))})
	return nil
}

func (s *store) point(id int64) (plane.Point, bool) {
	p, ok := s.nodes.find(id)
	return plane.Point{X: float64(p.lon) / unitsPerDegree, Y: float64(p.lat) / unitsPerDegree}, ok
}

func (s *store) startElement() {
	s.members, s.memberCount, s.lastMember, s.tags = s.members[:0], 0, 0, s.tags[:0]
}

func (s *store) addMember(id int64) error {
	if s.memberCount++; s.memberCount > collect.MaxFeatureVertices {
		return collect.ErrFeatureVertices
	}
	s.members, s.lastMember = binary.AppendVarint(s.members, id-s.lastMember), id
	return nil
}

func (s *store) endWay(id int64) error { return s.keep(&s.ways, id) }

func (s *store) endRelation(id int64) error {
	if t := tags(s.tags); t.get("type") != "multipolygon" || !t.isWater() && !t.isLandUse() {
		return nil
	}
	return s.keep(&s.relations, id)
}

func (s *store) keep(in *index[element], id int64) error {
	e := element{members: string(s.members)}
	if t := tags(s.tags); t.isStreet() || t.isWater() || t.isLandUse() {
		e.tags = t
	}
	if s.storedBytes += len(e.members) + len(e.tags); s.storedBytes > maxStoredBytes {
		return errTooLarge("128 MB of members and tags")
	}
	if s.ways.Len()+s.relations.Len() == maxElements {
		return errTooLarge("4,000,000 ways and relations")
	}
	in.add(id, e)
	return nil
}

// sort readies the store for look-ups. Overpass writes an element twice, once bare, if a query reaches it twice.
func (s *store) sort() {
	s.nodes.sort(func(position) bool { return true })
	isTagged := func(e element) bool { return e.tags != "" }
	s.ways.sort(isTagged)
	s.relations.sort(isTagged)
}

// index is a list of values by id. It grows a page at a time, so that it never needs twice its memory.
type index[T any] struct {
	pages    []*[pageEntries]entry[T]
	count    int
	unsorted bool
}

const pageEntries = 1024

type entry[T any] struct {
	id    int64
	value T
}

func (x *index[T]) at(i int) *entry[T] { return &x.pages[i/pageEntries][i%pageEntries] }
func (x *index[T]) Len() int           { return x.count }
func (x *index[T]) Less(i, j int) bool { return x.at(i).id < x.at(j).id }
func (x *index[T]) Swap(i, j int)      { *x.at(i), *x.at(j) = *x.at(j), *x.at(i) }

func (x *index[T]) add(id int64, value T) {
	if x.count%pageEntries == 0 {
		x.pages = append(x.pages, new([pageEntries]entry[T]))
	}
	x.unsorted = x.unsorted || x.count > 0 && id <= x.at(x.count-1).id
	*x.at(x.count) = entry[T]{id, value}
	x.count++
}

// sort orders the entries, and keeps one for each id: a preferred one, if there is any.
func (x *index[T]) sort(prefer func(T) bool) {
	if !x.unsorted {
		return
	}
	sort.Sort(x)
	last := 0
	for i := 1; i < x.count; i++ {
		if x.at(i).id != x.at(last).id {
			last++
		} else if prefer(x.at(last).value) {
			continue
		}
		*x.at(last) = *x.at(i)
	}
	x.count = last + 1
}

func (x *index[T]) find(id int64) (value T, ok bool) {
	if i := sort.Search(x.count, func(i int) bool { return x.at(i).id >= id }); i < x.count && x.at(i).id == id {
		return x.at(i).value, true
	}
	return value, false
}

func (x *index[T]) all(yield func(int64, T) bool) {
	for i := range x.count {
		if !yield(x.at(i).id, x.at(i).value) {
			return
		}
	}
}
