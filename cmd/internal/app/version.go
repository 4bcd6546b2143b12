package app

import (
	"fmt"
	"runtime/debug"
	"strings"

	"orbitcat/catalogue"
)

// version is set for a release with
//
//	-ldflags "-X orbitcat/cmd/internal/app.version=1.2.3"
var version string

// Version returns the programs' version: the release's, or else the one that
// the Go tool derived from the checkout.
func Version() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version[1:]
	}
	return "0.0.0-devel"
}

func versionLine(program string) string {
	return fmt.Sprintf("%s %s (catalogue format %d, form %d)\n", program, Version(), catalogue.SparseFormatVersion, catalogue.FormVersion)
}
