package source

import (
	"archive/zip"
	"errors"
	"io"
	"math"
	"path"
	"slices"
	"strings"

	"frontage/internal/support/fault"
)

const (
	maxZipEntries = 10_000
	// maxZipDirectoryBytes stops the list of entries from being loaded whole just to find that it is too long.
	maxZipDirectoryBytes = 8 << 20
)

var errZipEntries = fault.New(fault.TooLarge, "the zip holds more than the limit of 10,000 files: zip only the layer that you need")

// Entry is a file in a zip.
type Entry struct {
	File
	Name string // the whole path
	Size uint64 // unpacked, as the zip states it: reading past it fails as damage
}

// ListZip returns a zip's files in the order of their names, without folders and hidden files.
func ListZip(content io.ReaderAt, size int64) (entries []Entry, err error) {
	meter := &metered{content, maxZipDirectoryBytes}
	directory, err := zip.NewReader(meter, size)
	switch {
	case meter.allowance < 0, directory != nil && len(directory.File) > maxZipEntries:
		return nil, errZipEntries
	case err != nil && !errors.Is(err, zip.ErrInsecurePath):
		return nil, fault.New(fault.Unreadable, "the zip archive is damaged or cut short (%v): pack it and send it again", err)
	}
	meter.allowance = math.MaxInt64
	for _, entry := range directory.File {
		name := strings.ToValidUTF8(strings.ReplaceAll(entry.Name, `\`, "/"), "_")
		if isDebris := strings.HasPrefix(path.Base(name), ".") ||
			strings.Contains("/"+name, "/__MACOSX/"); isDebris || strings.HasSuffix(name, "/") {
			continue
		}
		entries = append(entries, Entry{unzipped(entry), name, entry.UncompressedSize64})
	}
	slices.SortStableFunc(entries, func(a, b Entry) int { return strings.Compare(a.Name, b.Name) })
	return entries, nil
}

func unzipped(entry *zip.File) File {
	return Packed("zip", func() (io.Reader, error) {
		const encrypted = 1
		if entry.Flags&encrypted != 0 {
			return nil, fault.New(fault.Unreadable, "the zip is protected by a password: zip the files again without one")
		}
		r, err := entry.Open()
		if errors.Is(err, zip.ErrAlgorithm) {
			return nil, fault.New(fault.Unreadable,
				"the zip uses a compression method that is not read, such as Deflate64 or LZMA: zip the files again with Deflate")
		}
		return r, err
	})
}

// metered fails once more than its allowance has been read.
type metered struct {
	io.ReaderAt
	allowance int64
}

func (m *metered) ReadAt(p []byte, offset int64) (int, error) {
	m.allowance -= int64(len(p))
	if m.allowance < 0 {
		return 0, errZipEntries
	}
	return m.ReaderAt.ReadAt(p, offset)
}
