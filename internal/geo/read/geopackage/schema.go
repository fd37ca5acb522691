package geopackage

import (
	"encoding/binary"
	"io"

	"frontage/internal/support/fault"
)

// maxSchemaBytes is enough for a thousand layers, each with its spatial index and triggers.
const maxSchemaBytes = 8 << 20

var errSchema = fault.New(fault.Unreadable, "the GeoPackage is damaged or cut short in its list of tables: export it again")

// checkSchemaSize walks the tree of pages that lists a database's tables, and adds up their definitions.
// SQLite parses them all into memory before it answers anything, and has no limit of its own on that.
func checkSchemaSize(file io.ReaderAt) error {
	const fileHeaderBytes, interior, leaf, smallestPage = 100, 0x05, 0x0D, 512
	var header [fileHeaderBytes]byte
	if _, err := file.ReadAt(header[:], 0); err != nil {
		return errSchema
	}
	pageBytes := int(header[16])<<8 | int(header[17])<<16 // 1 stands for 65,536
	if pageBytes < smallestPage || pageBytes > 1<<16 {
		return errSchema
	}
	page := make([]byte, 1<<17+fileHeaderBytes+16) // no offset or count of two bytes can lead past this
	total := 0
	for pending := []uint32{1}; len(pending) > 0; pending = pending[1:] {
		if _, err := file.ReadAt(page[:pageBytes], (int64(pending[0])-1)*int64(pageBytes)); err != nil {
			return errSchema
		}
		node := page
		if pending[0] == 1 {
			node = page[fileHeaderBytes:]
		}
		cells := node[8:]
		if node[0] == interior {
			cells = node[12:]
			pending = append(pending, binary.BigEndian.Uint32(node[8:]))
			total += smallestPage
		} else if node[0] != leaf {
			return errSchema
		}
		for i := range int(binary.BigEndian.Uint16(node[3:])) {
			cell := page[binary.BigEndian.Uint16(cells[2*i:]):]
			if node[0] == interior {
				pending = append(pending, binary.BigEndian.Uint32(cell))
				total += smallestPage
			} else {
				total += 1 + payloadBytes(cell)
			}
			if total > maxSchemaBytes {
				break
			}
		}
		if total > maxSchemaBytes {
			return fault.New(fault.TooLarge,
				"the definitions of the GeoPackage's tables are longer than the limit of 8 MB: export the layer that you need")
		}
	}
	return nil
}

// payloadBytes reads the number that starts a cell, seven bits a byte, until it ends or is past the limit.
func payloadBytes(cell []byte) (size int) {
	for _, b := range cell[:9] {
		if size = size<<7 | int(b&0x7F); b < 0x80 || size > maxSchemaBytes {
			break
		}
	}
	return size
}
