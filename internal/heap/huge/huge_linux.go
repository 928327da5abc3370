package huge

import (
	"syscall"
	"unsafe"
)

const (
	page = 2 << 20
	// chunk is the unit in which the runtime maps its heap.
	chunk = 4 << 20
	// spareChunks is how many of them Extend makes ready.
	spareChunks = 3

	madvCollapse = 25 // replace small pages that are in use; Linux 6.1
)

// latest makes what allocate returns come from the heap.
var latest []byte

func allocate(size int) (address uintptr) {
	latest = make([]byte, size)
	address, latest = uintptr(unsafe.Pointer(&latest[0])), nil
	return address
}

func init() {
	at := allocate(1)
	advise(at&^(chunk-1), chunk, syscall.MADV_HUGEPAGE)
	advise(at&^(page-1), page, madvCollapse)
}

// Extend asks for some megabytes more. Call it while collection is put off.
//
// A request holds only for memory that is mapped already. An allocation just
// over a number of chunks makes the runtime map one chunk more, and leaves that
// free. The allocation itself is never touched, so it takes no real memory.
func Extend() {
	for n := uintptr(1); n <= spareChunks; n++ {
		at := allocate(int(n*chunk + 1))
		advise(at&^(chunk-1), (2*n+1)*chunk, syscall.MADV_HUGEPAGE)
	}
}

// advise ignores failure: neither kind of advice changes what memory holds.
func advise(address, length, advice uintptr) {
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, address, length, advice)
}
