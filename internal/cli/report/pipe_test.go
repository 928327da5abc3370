package report

import (
	"io/fs"
	"syscall"
	"testing"
)

func TestClosedPipeOnEachSystem(t *testing.T) {
	for _, c := range []struct {
		system string
		errno  syscall.Errno
		want   bool
	}{
		{"linux", syscall.EPIPE, true}, {"linux", syscall.ENOSPC, false}, {"linux", 109, false},
		{"windows", 109, true}, {"windows", 232, true}, {"windows", 112, false},
	} {
		if got := isClosedPipe(&fs.PathError{Op: "write", Err: c.errno}, c.system); got != c.want {
			t.Errorf("error %d on %s: got %v, want %v", c.errno, c.system, got, c.want)
		}
	}
}
