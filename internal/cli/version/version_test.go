package version

import (
	"runtime/debug"
	"testing"
)

func TestName(t *testing.T) {
	for _, tt := range []struct{ release, module, want string }{
		{"v2.0.0", "v1.0.0", "v2.0.0"},
		{"", "v1.0.0", "v1.0.0"},
		{"", "(devel)", "devel"},
	} {
		if got := name(tt.release, &debug.BuildInfo{Main: debug.Module{Version: tt.module}}); got != tt.want {
			t.Errorf("%+v gives %s", tt, got)
		}
	}
}

func TestCommit(t *testing.T) {
	for modified, want := range map[string]string{"false": "devel-0123456789ab", "true": "devel-0123456789ab+dirty"} {
		info := &debug.BuildInfo{Main: debug.Module{Version: "(devel)"}, Settings: []debug.BuildSetting{
			{Key: "vcs.modified", Value: modified}, {Key: "vcs.revision", Value: "0123456789abcdef0123456789abcdef01234567"},
		}}
		if got := name("", info); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
