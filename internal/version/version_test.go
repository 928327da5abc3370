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
