package read

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"frontage/internal/geo"
	"frontage/internal/geo/read/source"
	"frontage/internal/support/fault"
	"frontage/internal/testkit/testenv"
)

var (
	lines    = Options{Want: geo.Lines}
	polygons = Options{Want: geo.Polygons}
)

// try is Dataset without its recovery, which would hide a panic from the tests.
func try(t *testing.T, data string, opts Options) (*geo.Dataset, error) {
	return newUpload(len(data)).read(t.Context(), source.Bytes([]byte(data)), opts, 0)
}

func mustRead(t *testing.T, data string, opts Options) *geo.Dataset {
	t.Helper()
	dataset, err := try(t, data, opts)
	if err != nil {
		t.Fatal(err)
	}
	return dataset
}

// render writes features as `L[{1 2} {3 4}] name="x"`, with " | " between them. A real is written as 1.5r.
func render(d *geo.Dataset) string {
	var features []string
	for i, f := range d.Features {
		words := shapeWords(f)
		for _, cell := range d.Attributes.Row(i) {
			word := fmt.Sprintf("%s=%#v", d.Attributes.Fields[cell.Field].Name, cell.Value)
			if _, ok := cell.Value.(float64); ok {
				word += "r"
			}
			words = append(words, word)
		}
		features = append(features, strings.Join(words, " "))
	}
	return strings.Join(features, " | ")
}

func shapeWords(f geo.Feature) (words []string) {
	for _, p := range f.Points {
		words = append(words, fmt.Sprint("P", p))
	}
	for _, l := range f.Lines {
		words = append(words, fmt.Sprint("L", l))
	}
	for _, p := range f.Polygons {
		words = append(words, fmt.Sprint("A", p))
	}
	return words
}

// example is a file and what it must give: features as render writes them, or a fault whose detail has want in it.
type example struct {
	name, file, want string
	fault            fault.Kind
	crs, note        string
	layer            string
	polygons         bool
}

func check(t *testing.T, examples []example) {
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			opts := Options{Want: geo.Lines, Layer: e.layer}
			if e.polygons {
				opts.Want = geo.Polygons
			}
			if e.fault != 0 {
				if _, err := try(t, e.file, opts); !fault.Is(err, e.fault) || !strings.Contains(err.Error(), e.want) {
					t.Errorf("got %#v, want a fault of kind %d with %q", err, e.fault, e.want)
				}
				return
			}
			d := mustRead(t, e.file, opts)
			if got := render(d); got != e.want {
				t.Errorf("got  %s\nwant %s", got, e.want)
			}
			if !strings.Contains(d.CRS, e.crs) || !hasNote(d, e.note) {
				t.Errorf("got system %q and notes %q, want %q and %q", d.CRS, d.Notes, e.crs, e.note)
			}
		})
	}
}

// hasNote wants no note at all if words is empty.
func hasNote(d *geo.Dataset, words string) bool {
	return (words == "") == (len(d.Notes) == 0) && strings.Contains(strings.Join(d.Notes, " "), words)
}

func gzipped(content string) string {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, _ = w.Write([]byte(content))
	_ = w.Close()
	return packed.String()
}

// zipped takes each file's name and then its content.
func zipped(files ...string) string {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for i := 0; i < len(files); i += 2 {
		entry, _ := w.CreateHeader(&zip.FileHeader{Name: files[i], Method: zip.Store})
		_, _ = entry.Write([]byte(files[i+1]))
	}
	_ = w.Close()
	return packed.String()
}

func load(tb testing.TB, path string) string {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

// convert returns the file of this name that ogr2ogr writes, given its source and options.
func convert(t *testing.T, name string, args ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if output, err := exec.CommandContext(t.Context(), testenv.Program(t, "ogr2ogr"),
		append([]string{path}, args...)...).CombinedOutput(); err != nil {
		t.Fatalf("ogr2ogr: %v: %s", err, output)
	}
	return load(t, path)
}
