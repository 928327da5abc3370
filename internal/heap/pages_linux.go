package heap

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

const (
	hugePage = 2 << 20
	// chunk is the unit in which the runtime maps its heap.
	chunk = 4 << 20
	// spareChunks is how many of them are made ready.
	spareChunks = 3
)

// spacer keeps allocations that nothing reads from being optimised away.
var spacer []byte

// useHugePages asks for the start of the heap in pages of 2 MiB, each of which
// saves 511 faults. Most systems give them only on request.
//
// The request holds only for memory that is mapped already. An allocation just
// over a number of chunks makes the runtime map one chunk more, and leaves that
// free. The allocation itself is never touched, so it takes no real memory.
func useHugePages() {
	var first, last uintptr
	for n := 1; n <= spareChunks; n++ {
		spacer = make([]byte, n*chunk+1)
		if last = uintptr(unsafe.Pointer(&spacer[0])); n == 1 {
			first = last
		}
	}
	last += uintptr(len(spacer)) + (spareChunks+1)*chunk
	spacer = nil
	if first &^= hugePage - 1; first < last {
		advise(first, last&^(chunk-1)-first, unix.MADV_HUGEPAGE)
		advise(first, hugePage, unix.MADV_COLLAPSE) // the page that is partly in use
	}
}

// advise ignores failure: neither kind of advice changes what memory holds.
func advise(address, length, advice uintptr) {
	_, _, _ = unix.RawSyscall(unix.SYS_MADVISE, address, length, advice)
}
