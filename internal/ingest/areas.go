package ingest

import (
	"context"

	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/geo/read"
	"frontage/internal/geo/read/source"
	"frontage/internal/ingest/rulesheet"
	"frontage/internal/support/fault"
)

// Areas reads a spreadsheet of rules for a site, from an upload with the names of AreasForm.
func Areas(ctx context.Context, uses use.Table, overlays []*site.Overlay, upload Upload) (*rulesheet.Rules, error) {
	v := &values{options: upload.Options}
	AreasForm().checkNames(upload, &v.faults)
	encoding := v.text("encoding")
	if err := read.CheckEncoding(encoding); err != nil {
		v.faults.Add(pointer("encoding"), "%v", err)
	}
	if err := v.faults.Err(); err != nil {
		return nil, err
	}
	if err := rulesheet.CheckFile(upload.Layers[areasLayer]); err != nil {
		return nil, fault.Under(pointer(areasLayer), err)
	}
	file := source.Bytes(upload.Layers[areasLayer])
	if encoding != "" {
		file = file.In(ctx, source.EncodingNamed(encoding))
	}
	return rulesheet.Read(ctx, file, uses, overlays)
}
