package gtfs

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"frontage/internal/geo/read/source"
	"frontage/internal/support/fault"
)

const (
	maxRecords     = 2_000_000 // of stops, routes, trips, calendars or frequencies
	maxExceptions  = 5_000_000
	maxStopTimes   = 50_000_000
	maxHeld        = 10_000_000 // stop times near the site
	maxRowBytes    = 1 << 20
	maxNameBytes   = 255
	maxFileBytes   = 4 << 30
	maxNestedBytes = 256 << 20
)

// findFiles returns the files that lie beside stop_times.txt, by their names in lower case.
func findFiles(ctx context.Context, data []byte, mayNest bool) (map[string]source.Entry, error) {
	entries, err := source.ListZip(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	var feeds, zips []source.Entry
	for _, entry := range entries {
		if name := strings.ToLower(path.Base(entry.Name)); name == "stop_times.txt" {
			feeds = append(feeds, entry)
		} else if mayNest && path.Ext(name) == ".zip" {
			zips = append(zips, entry)
		}
	}
	if len(feeds) == 0 && len(zips) == 1 {
		if zips[0].Size > maxNestedBytes {
			return nil, fault.New(fault.TooLarge, "the zip inside the zip is over the limit of 256 MB: cut the feed down to the area that you study")
		}
		if data, err = io.ReadAll(zips[0].Open(ctx)); err != nil {
			return nil, err
		}
		return findFiles(ctx, data, false)
	}
	if len(feeds) == 0 {
		feeds = zips
	}
	if len(feeds) == 0 {
		return nil, fault.New(fault.Unreadable, "the zip is not a GTFS feed: it has no stop_times.txt")
	} else if len(feeds) > 1 {
		return nil, fault.New(fault.Unusable, "the zip holds %d feeds, such as %s and %s: send one",
			len(feeds), fault.Quote(feeds[0].Name), fault.Quote(feeds[1].Name))
	}
	files := map[string]source.Entry{}
	for _, entry := range entries {
		if path.Dir(entry.Name) == path.Dir(feeds[0].Name) {
			files[strings.ToLower(path.Base(entry.Name))] = entry
		}
	}
	return files, nil
}

// each passes every row of a file to use: its required columns and then its optional ones, trimmed.
func (f *feed) each(name string, maxRows int, required, optional []string, use func(row []string) error) error {
	file, ok := f.files[name]
	switch {
	case !ok && slices.Contains([]string{"calendar.txt", "calendar_dates.txt", "frequencies.txt"}, name):
		return nil
	case !ok:
		return fault.New(fault.Unreadable, "the GTFS feed has no %s", name)
	case file.Size > maxFileBytes:
		return fault.New(fault.TooLarge,
			"the feed's %s unpacks to more than the limit of 4 GB: cut the feed down to the area that you study", name)
	}
	text := file.Text(f.ctx, nil)
	allowance := &io.LimitedReader{R: text}
	in := csv.NewReader(allowance)
	in.FieldsPerRecord, in.LazyQuotes, in.ReuseRecord = -1, true, true
	in.Comma = separator(text)
	in.TrimLeadingSpace = in.Comma != '\t'
	var columns []int
	row := make([]string, len(required)+len(optional))
	for count := 0; ; count++ {
		allowance.N = maxRowBytes
		record, err := in.Read()
		switch {
		case allowance.N == 0:
			return fault.New(fault.TooLarge, "a row of the feed's %s is longer than the limit of 1 MB: a quotation mark may be left open", name)
		case errors.Is(err, io.EOF):
			f.guessed = f.guessed || text.Guessed()
			return nil
		case err != nil:
			return err
		case count > maxRows:
			return fault.New(fault.TooLarge,
				"the feed's %s has more than the limit of %d million rows: cut the feed down to the area that you study", name, maxRows/1e6)
		case !slices.ContainsFunc(record, func(cell string) bool { return strings.Trim(cell, " \t\x00\x1a") != "" }):
			continue
		case columns == nil:
			columns, err = findColumns(record, required, optional)
		default:
			for i, column := range columns {
				row[i] = ""
				if 0 <= column && column < len(record) {
					row[i] = strings.TrimSpace(record[column])
				}
			}
			err = use(row)
		}
		if problem, ok := fault.As(err); ok {
			line, _ := in.FieldPos(0)
			return fault.New(problem.Kind, "line %d of the feed's %s: %s", line, name, problem.Detail)
		}
	}
}

// separator is a comma, unless a spreadsheet has saved the file with another.
func separator(text *source.Text) rune {
	head, _ := text.Peek(256)
	if i := bytes.IndexAny(head, ",;\t"); i >= 0 {
		return rune(head[i])
	}
	return ','
}

func findColumns(header, required, optional []string) (columns []int, err error) {
	for i, name := range slices.Concat(required, optional) {
		column := slices.IndexFunc(header, func(cell string) bool { return strings.EqualFold(strings.TrimSpace(cell), name) })
		if column < 0 && i < len(required) {
			return nil, fault.New(fault.Unreadable, "the header has no column %s", name)
		}
		columns = append(columns, column)
	}
	return columns, nil
}

func badValue(column, value, want string) error {
	return fault.New(fault.Unusable, "%s must be %s, not %s", column, want, fault.Quote(value))
}

// keep copies a name, which would otherwise hold its whole row in memory.
func keep(name string) string {
	return strings.Clone(strings.ToValidUTF8(strings.ReplaceAll(name[:min(len(name), maxNameBytes)], "\x00", ""), ""))
}

// parseWhole allows the ".0" that pandas gives a column with blanks.
func parseWhole(text string) (int, bool) {
	number, err := strconv.ParseUint(strings.TrimSuffix(text, ".0"), 10, 31)
	return int(number), err == nil
}

// parseTime returns the seconds of H:MM:SS or H:MM, whose hours may pass 24.
func parseTime(text string) (int32, bool) {
	h, rest, _ := strings.Cut(text, ":")
	m, s, hasSeconds := strings.Cut(rest, ":")
	hours, okH := parseWhole(h)
	minutes, okM := parseWhole(m)
	seconds, okS := parseWhole(s)
	return int32(hours*3600 + minutes*60 + seconds), okH && okM && (okS || !hasSeconds) && hours < 1000 && minutes < 60 && seconds <= 60
}
