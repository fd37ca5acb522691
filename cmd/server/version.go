package main

import (
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"runtime/debug"
)

// version is set by the Makefile, with -ldflags.
var version string

// release names this build. It is part of every ETag, so one with no version is told from others by its checksum.
func release() string {
	if version != "" && version != "dev" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	sum := crc32.NewIEEE()
	path, _ := os.Executable()
	if binary, err := os.Open(path); err == nil {
		defer binary.Close()
		_, _ = io.Copy(sum, binary)
	}
	return fmt.Sprintf("dev-%08x", sum.Sum32())
}
