package main

import "runtime/debug"

// release is stamped by scripts/release.
var release string

// version is that of the release, or else what the go command recorded of the commit.
func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
