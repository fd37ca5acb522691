package osm

import (
	"encoding/binary"
	"math"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo/read/collect"
	"frontage/internal/support/fault"
)

// Limits on an extract as a whole, whatever of it is used.
const (
	maxNodes       = 20_000_000
	maxElements    = 4_000_000 // ways and relations
	maxStoredBytes = 128 << 20
)

func errTooLarge(limit string) error {
	return fault.New(fault.TooLarge, "the OpenStreetMap file has more than the limit of %s: "+
		"clip it with `osmium extract --bbox WEST,SOUTH,EAST,NORTH in.osm.pbf -o out.osm.pbf`", limit)
}

func errOffGlobe(elementType string, id int64, lon, lat float64) error {
	return fault.New(fault.Unusable, "OpenStreetMap %s %d is not on the globe: it has longitude %g and latitude %g", elementType, id, lon, lat)
}

// unitsPerDegree is the precision of OpenStreetMap's own database.
const unitsPerDegree = 1e7

type position struct{ lon, lat int32 }

// element is a way and its nodes, or a relation and its ways or its drawing. They are packed, as most are never looked at again.
type element struct {
	members string // as an idList packs them
	tags    tags
}

// idList packs ids as the differences between them, in varints.
type idList struct {
	packed []byte
	count  int
	last   int64
}

func (l *idList) add(id int64) error {
	l.count++
	if l.count > collect.MaxFeatureVertices {
		return collect.ErrFeatureVertices
	}
	l.packed, l.last = binary.AppendVarint(l.packed, id-l.last), id
	return nil
}

func (e element) ids() (ids []int64) {
	for rest, id := []byte(e.members), int64(0); len(rest) > 0; {
		step, n := binary.Varint(rest)
		id += step
		rest = rest[n:]
		ids = append(ids, id)
	}
	return ids
}

// store holds a whole extract, since elements may come in any order.
type store struct {
	areas           Areas
	city            cityStore
	nodes           index[position]
	ways, relations index[element]
	storedBytes     int
	remark          string // an error that the server wrote into the file

	// The element being read.
	members idList
	drawing drawing
	tags    []byte
}

// positionAt reports false for a place that is not on the globe.
func positionAt(lon, lat float64) (position, bool) {
	return position{int32(math.Round(lon * unitsPerDegree)), int32(math.Round(lat * unitsPerDegree))},
		math.Abs(lon) <= 180 && math.Abs(lat) <= 90
}

func (s *store) addNode(id int64, lon, lat float64) error {
	p, ok := positionAt(lon, lat)
	if !ok {
		return errOffGlobe("node", id, lon, lat)
	}
	if s.nodes.Len() == maxNodes {
		return errTooLarge("20,000,000 nodes")
	}
	s.nodes.add(id, p)
	return nil
}

func (s *store) point(id int64) (plane.Point, bool) {
	p, ok := s.nodes.find(id)
	if !ok {
		p, ok = drawnPosition(id)
	}
	return plane.Point{X: float64(p.lon) / unitsPerDegree, Y: float64(p.lat) / unitsPerDegree}, ok
}

func (s *store) startElement() {
	s.members, s.drawing, s.tags = idList{packed: s.members.packed[:0]}, drawing{}, s.tags[:0]
}

func (s *store) endWay(id int64) error { return s.keep(&s.ways, id, s.members) }

func (s *store) endRelation(id int64) error {
	t := tags(s.tags)
	isArea := t.get("type") == "multipolygon" || t.get("type") == "boundary" && t.isProtectedArea()
	if !isArea || !t.isAlwaysKept() && (s.areas != City || !t.isOfCity()) {
		return nil
	}
	if s.drawing.count > 0 {
		return s.keep(&s.relations, id, s.drawing.idList)
	}
	return s.keep(&s.relations, id, s.members)
}

func (s *store) keep(in *index[element], id int64, members idList) error {
	e := element{members: string(members.packed)}
	s.storedBytes += len(e.members)
	if t := tags(s.tags); s.areas == City && t.isOfCity() && s.city.admits(t) {
		e.tags = t
	} else if t.isAlwaysKept() {
		e.tags = t
		s.storedBytes += len(t)
	}
	if s.storedBytes > maxStoredBytes {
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
	s.city.places.sort(func(tags) bool { return true })
	s.city.addresses.sort(func(tags) bool { return true })
}
