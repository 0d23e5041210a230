// Package version names this build of the program.
package version

import "runtime/debug"

const release = "0.2.0"

// String returns the release, and the commit where the build recorded one.
func String() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Path == "github.com/spinglass/spinglass" {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return release + "+" + setting.Value[:min(len(setting.Value), 12)]
			}
		}
	}
	return release
}
