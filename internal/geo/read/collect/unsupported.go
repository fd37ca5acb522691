package collect

import "frontage/internal/support/fault"

// Unsupported refuses a known format that is not read, with the command that converts a file of it.
func Unsupported(format, exampleName string) error {
	return fault.New(fault.Unreadable, "the file is %s, which is not read: convert it with `ogr2ogr -f GPKG out.gpkg %s`", format, exampleName)
}
