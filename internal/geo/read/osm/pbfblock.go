package osm

import "google.golang.org/protobuf/encoding/protowire"

// block reads one PrimitiveBlock into a store.
type block struct {
	*store
	strings                           [][]byte
	granularity, latOffset, lonOffset int64 // in billionths of a degree
}

// The fields that nodes, ways and relations share.
const (
	idField     = 1
	keysField   = 2
	valuesField = 3
)

func (s *store) readData(data []byte) error {
	const stringsField, groupField, granularityField, latOffsetField, lonOffsetField = 1, 2, 17, 19, 20
	const maxStrings = 2_000_000
	fields, err := parse(data)
	if err != nil {
		return err
	}
	b := &block{store: s, granularity: int64(fields[granularityField].number), latOffset: int64(fields[latOffsetField].number),
		lonOffset: int64(fields[lonOffsetField].number)}
	if b.granularity == 0 {
		b.granularity = 100
	}
	err = eachField(fields[stringsField].bytes, func(_ int, f field) error {
		if b.strings = append(b.strings, f.bytes); len(b.strings) > maxStrings {
			return errTooLarge("2,000,000 strings in a block")
		}
		return nil
	})
	if err != nil {
		return err
	}
	return eachField(data, func(number int, group field) error {
		if number != groupField {
			return nil
		}
		return eachField(group.bytes, b.readElement)
	})
}

func (b *block) readElement(number int, f field) error {
	const node, denseNodes, way, relation = 1, 2, 3, 4
	const latField, lonField, denseTagsField = 8, 9, 10
	m, err := parse(f.bytes)
	if err != nil {
		return err
	}
	switch number {
	case node:
		if err := b.readTags(&m); err != nil {
			return err
		}
		b.endNode(protowire.DecodeZigZag(m[idField].number))
		return b.addPosition(protowire.DecodeZigZag(m[idField].number), protowire.DecodeZigZag(m[lonField].number),
			protowire.DecodeZigZag(m[latField].number))
	case denseNodes:
		if err := b.readDenseTags(m[idField].list(), m[denseTagsField].list()); err != nil {
			return err
		}
		return b.addPositions(m[idField].list(), m[lonField].list(), m[latField].list())
	case way:
		return b.readWay(&m)
	case relation:
		return b.readRelation(&m)
	}
	return nil
}

func (b *block) addPosition(id, lon, lat int64) error {
	return b.addNode(id, float64(b.lonOffset+b.granularity*lon)/1e9, float64(b.latOffset+b.granularity*lat)/1e9)
}

func (b *block) addPositions(ids, lons, lats list) error {
	const unknown = 214_748_364_700 // where osmium puts a way's node that it could not find
	for ids.more() {
		id, lon, lat := ids.nextSum(), lons.nextSum(), lats.nextSum()
		if ids.broken || lons.broken || lats.broken {
			return errMalformed
		}
		if lat*b.granularity == unknown {
			continue
		}
		if err := b.addPosition(id, lon, lat); err != nil {
			return err
		}
	}
	return nil
}

// readDenseTags reads keys and values in turn, with a 0 after each node's.
func (b *block) readDenseTags(ids, tags list) error {
	for b.areas == City && tags.more() && ids.more() {
		b.startElement()
		for key := tags.next(); key != 0; key = tags.next() {
			value := tags.next()
			if tags.broken || max(key, value) >= uint64(len(b.strings)) {
				return errMalformed
			}
			b.addTag(b.strings[key], b.strings[value])
		}
		b.endNode(ids.nextSum())
	}
	return nil
}

func (b *block) readTags(m *message) error {
	b.startElement()
	for keys, values := m[keysField].list(), m[valuesField].list(); keys.more(); {
		key, value := keys.next(), values.next()
		if keys.broken || values.broken || max(key, value) >= uint64(len(b.strings)) {
			return errMalformed
		}
		b.addTag(b.strings[key], b.strings[value])
	}
	return nil
}

func (b *block) readWay(m *message) error {
	const nodesField, latsField, lonsField = 8, 9, 10
	err := b.readTags(m)
	nodes := m[nodesField].list()
	if lats := m[latsField].list(); err == nil && lats.more() {
		err = b.addPositions(nodes, m[lonsField].list(), lats)
	}
	for err == nil && nodes.more() {
		err = b.members.add(nodes.nextSum())
	}
	if nodes.broken {
		return errMalformed
	} else if err != nil {
		return err
	}
	return b.endWay(int64(m[idField].number))
}

func (b *block) readRelation(m *message) error {
	const membersField, typesField, wayType = 9, 10, 1
	err := b.readTags(m)
	members, types := m[membersField].list(), m[typesField].list()
	for err == nil && members.more() {
		id := members.nextSum()
		if types.next() == wayType {
			err = b.members.add(id)
		}
	}
	if members.broken || types.broken {
		return errMalformed
	} else if err != nil {
		return err
	}
	return b.endRelation(int64(m[idField].number))
}
