package geoparquet

import (
	"bufio"
	"errors"
	"io"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"frontage/internal/geo/read/collect"
	"frontage/internal/geo/read/source"
	"frontage/internal/support/fault"
	"frontage/internal/support/table"
)

const (
	maxPageBytes  = 256 << 20
	maxPageValues = 5_000_000
	maxValues     = 200_000_000
)

// checkSize goes through the pages' headers, as the library allocates whatever they ask for.
func checkSize(file *parquet.File) error {
	if file.NumRows() > collect.MaxFeatures || len(file.Schema().Columns()) > table.MaxFields {
		return fault.New(fault.TooLarge,
			"the Parquet file has more than the limit of 2,500,000 rows or 2,000 columns: clip it to the area that you study")
	}
	var unpacked, values int64
	in := bufio.NewReader(nil)
	for _, group := range file.Metadata().RowGroups {
		for _, column := range group.Columns {
			start := column.MetaData.DataPageOffset
			if dictionary := column.MetaData.DictionaryPageOffset; dictionary != 0 {
				start = dictionary
			}
			in.Reset(io.NewSectionReader(file, start, column.MetaData.TotalCompressedSize))
			headers := thrift.NewDecoder(new(thrift.CompactProtocol).NewReader(in))
			for {
				if _, err := in.Peek(1); errors.Is(err, io.EOF) {
					break
				}
				var page format.PageHeader
				if err := headers.Decode(&page); err != nil {
					return err
				}
				if _, err := in.Discard(int(page.CompressedPageSize)); err != nil {
					return err
				}
				count := max(page.DataPageHeader.V.NumValues, page.DataPageHeaderV2.V.NumValues, page.DictionaryPageHeader.V.NumValues, 1)
				unpacked += int64(max(page.UncompressedPageSize, page.CompressedPageSize))
				values += int64(count)
				if unpacked > source.MaxUnpackedBytes {
					return source.ErrUnpacked
				} else if page.UncompressedPageSize > maxPageBytes || count > maxPageValues || values > maxValues {
					return fault.New(fault.TooLarge, "the Parquet file is past the limit of 200,000,000 values, "+
						"or of 5,000,000 values and 256 MB in a page: clip it to the area that you study")
				}
			}
		}
	}
	return nil
}
