// Package testenv finds what tests need from outside the code: data files and installed programs.
package testenv

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// Root returns the top folder of the checkout.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..", "..")
}

// Unavailable skips a test that lacks something, or fails it in CI, where nothing may be skipped.
func Unavailable(tb testing.TB, format string, args ...any) {
	tb.Helper()
	if os.Getenv("CI") != "" {
		tb.Fatalf(format, args...)
	}
	// `make test` lists the reasons at its end, since go test shows them only with -v.
	if notes, err := os.OpenFile(os.Getenv("FRONTAGE_TEST_SKIPS"), os.O_APPEND|os.O_WRONLY, 0); err == nil {
		fmt.Fprintf(notes, format+"\n", args...)
		notes.Close()
	}
	tb.Skipf(format, args...)
}

// Slow leaves a test out of `make quick`.
func Slow(tb testing.TB) {
	tb.Helper()
	if testing.Short() {
		tb.Skip("left to make test")
	}
}

// DataDir returns the folder of real sites, which are not ours to commit.
func DataDir() string {
	if dir := os.Getenv("FRONTAGE_TEST_DATA"); dir != "" {
		return dir
	}
	return filepath.Join(Root(), "..", "shared", "data")
}

// DataPath returns the path of a real site's file, such as "west-oakland/streets.geojson".
func DataPath(tb testing.TB, name string) string {
	tb.Helper()
	Slow(tb)
	path := filepath.Join(DataDir(), name)
	if _, err := os.Stat(path); err != nil {
		Unavailable(tb, "the real data is not all in %s: set FRONTAGE_TEST_DATA to its folder", DataDir())
	}
	return path
}

// Data returns the content of a real site's file.
func Data(tb testing.TB, name string) []byte {
	tb.Helper()
	return read(tb, DataPath(tb, name))
}

// Case returns the content of a file in the top testdata folder, such as "worked-example.json".
func Case(tb testing.TB, name string) []byte {
	tb.Helper()
	return read(tb, filepath.Join(Root(), "testdata", name))
}

// Program returns the path of an installed program, such as "ogr2ogr".
func Program(tb testing.TB, name string) string {
	tb.Helper()
	Slow(tb)
	path, err := exec.LookPath(name)
	if err != nil {
		Unavailable(tb, "%s is not installed", name)
	}
	return path
}

func read(tb testing.TB, path string) []byte {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}
