// Package version tells which build this is.
package version

import "runtime/debug"

// release is set by scripts/release.sh, through the linker.
var release string

// String is the release, or else the module's version as Go recorded it, or "devel".
func String() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
