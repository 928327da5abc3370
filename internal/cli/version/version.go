// Package version says which build is running.
//
// It may use no other package of esokit.
package version

import (
	"fmt"
	"runtime"
	"runtime/debug"
)

// release is set by the linker in release builds.
var release string

// String returns the version, the toolchain and the platform, such as
// "v1.2.0 (go1.26.0 linux/amd64)".
func String() string {
	info, _ := debug.ReadBuildInfo()
	return fmt.Sprintf("%s (%s %s/%s)", name(release, info), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// name returns the first of these that is known: the release, the module's
// version (which Go derives from the checkout's tag or commit), and the commit.
func name(release string, info *debug.BuildInfo) string {
	switch {
	case release != "":
		return release
	case info == nil:
		return "devel"
	case info.Main.Version != "" && info.Main.Version != "(devel)":
		return info.Main.Version
	}
	var commit, modified string
	for _, s := range info.Settings {
		switch {
		case s.Key == "vcs.revision":
			commit = fmt.Sprintf("-%.12s", s.Value)
		case s.Key == "vcs.modified" && s.Value == "true":
			modified = "+dirty"
		}
	}
	return "devel" + commit + modified
}
