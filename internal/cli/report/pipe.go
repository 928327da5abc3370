package report

import (
	"errors"
	"runtime"
	"syscall"
)

// IsClosedPipe reports whether err says that the reader of the output has left.
// That needs no message: the reader has had all that it wants.
func IsClosedPipe(err error) bool { return isClosedPipe(err, runtime.GOOS) }

func isClosedPipe(err error, system string) bool {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) ||
		system == "windows" && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData))
}
