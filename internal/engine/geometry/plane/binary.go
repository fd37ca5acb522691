package plane

import (
	"encoding/binary"
	"fmt"
	"math"
)

const pointBytes = 16

// MarshalBinary is the stored form of a line: each point's X and Y as little-endian doubles.
func (l Line) MarshalBinary() ([]byte, error) {
	data := make([]byte, 0, len(l)*pointBytes)
	for _, p := range l {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(p.X))
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(p.Y))
	}
	return data, nil
}

// UnmarshalBinary reads what MarshalBinary wrote.
func (l *Line) UnmarshalBinary(data []byte) error {
	if len(data)%pointBytes != 0 {
		return fmt.Errorf("a stored line of %d bytes is not a whole number of points", len(data))
	}
	*l = make(Line, len(data)/pointBytes)
	for i := range *l {
		at := data[i*pointBytes:]
		(*l)[i] = Point{
			X: math.Float64frombits(binary.LittleEndian.Uint64(at)),
			Y: math.Float64frombits(binary.LittleEndian.Uint64(at[8:])),
		}
	}
	return nil
}
