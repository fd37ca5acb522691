// Package xlsx reads a list from a sheet of an Excel workbook.
package xlsx

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"frontage/internal/geo"
	"frontage/internal/geo/read/csv"
	"frontage/internal/support/fault"
)

// MaxUnpackedBytes is the most that a workbook may hold once unzipped. 20,000 rows of 40 columns take about half of it.
const MaxUnpackedBytes = 100 << 20

// ErrTooLarge is the fault of a workbook that holds more.
var ErrTooLarge = fault.New(fault.TooLarge,
	"the workbook holds more than the limit of 100 MB once unzipped: copy the one sheet to a new workbook, or save it as CSV")

func errDamaged(cause error) error {
	return &fault.Error{Kind: fault.Unreadable, Cause: cause, Detail: "the workbook is damaged: save it again, or save the sheet as CSV"}
}

// Read reads the named sheet, or else the one that is likeliest to be the list. A formula gives the value that was saved with it.
func Read(ctx context.Context, content io.Reader, sheet string, list *csv.List) (*geo.Dataset, error) {
	// With both limits the same, nothing is unpacked to disk.
	book, err := excelize.OpenReader(content, excelize.Options{UnzipSizeLimit: MaxUnpackedBytes, UnzipXMLSizeLimit: MaxUnpackedBytes})
	if err != nil {
		return nil, errDamaged(err)
	}
	defer book.Close()
	names := book.GetSheetList()
	chosen := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), sheet) })
	switch {
	case len(names) == 0:
		return nil, errDamaged(nil)
	case sheet == "":
		chosen, err = choose(ctx, book, names, list)
	case chosen < 0:
		err = fault.New(fault.Unusable, "%s", fault.Unknown("sheet", sheet, names))
	}
	if err != nil {
		return nil, err
	}
	rows, err := rowsOf(ctx, book, names[chosen], list, 0)
	if err != nil {
		return nil, err
	}
	dataset, err := list.Dataset(ctx, rows)
	if err == nil && sheet == "" && len(names) > 1 {
		dataset.Notes = append(dataset.Notes, "Of the workbook's sheets, only "+fault.Quote(names[chosen])+" was read.")
	}
	return dataset, err
}

// choose returns the first sheet with a full header, or else the one with the most known headings. A cover or a summary has a few.
func choose(ctx context.Context, book *excelize.File, names []string, list *csv.List) (chosen int, err error) {
	const topRows, fullHeader, mostSheets = 40, 4, 100
	best := 0
	for i, name := range names[:min(len(names), mostSheets)] {
		rows, err := rowsOf(ctx, book, name, list, topRows)
		if ctx.Err() != nil {
			return 0, ctx.Err()
		}
		if _, known := list.FindHeader(rows); err == nil && known > best && best < fullHeader {
			chosen = i
			best = known
		}
	}
	return chosen, nil
}

// rowsOf returns a sheet's rows that are not blank: all of them, or only so many from the top.
func rowsOf(ctx context.Context, book *excelize.File, sheet string, list *csv.List, top int) (rows []csv.Row, err error) {
	in, err := book.Rows(sheet)
	if err != nil {
		return nil, errDamaged(err)
	}
	defer in.Close()
	for line := 1; in.Next() && (top == 0 || len(rows) < top); line++ {
		cells, err := in.Columns(excelize.Options{RawCellValue: true})
		if err != nil || line > excelize.TotalRows {
			return nil, errDamaged(err)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := list.CheckSize(csv.Row{Line: line, Cells: cells}, len(rows)); err != nil {
			return nil, err
		}
		filled := 0
		for i := range cells {
			if cells[i] = strings.TrimSpace(cells[i]); cells[i] != "" {
				filled = i + 1
			}
		}
		if filled > 0 {
			rows = append(rows, csv.Row{Line: line, Cells: cells[:filled]})
		}
	}
	if err := in.Error(); err != nil {
		return nil, errDamaged(err)
	}
	return rows, nil
}
