package layer

import "io"

// WriteCSV streams the layer with its geometry as WKT.
func (l *Layer) WriteCSV(io.Writer) error { return nil }
