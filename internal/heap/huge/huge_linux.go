package huge

import (
	"runtime"
	"syscall"
	"unsafe"
)

const (
	page = 2 << 20
	// chunk is the unit in which the runtime maps its heap.
	chunk = 4 << 20

	madvCollapse = 25 // replace small pages that are in use; Linux 6.1
)

// allocate makes garbage on the heap, and says where.
func allocate(size int) uintptr { return uintptr(unsafe.Pointer(escape(size))) }

//go:noinline
func escape(size int) *byte { return &make([]byte, size)[0] }

func init() {
	at := allocate(1)
	advise(at&^(chunk-1), chunk, syscall.MADV_HUGEPAGE)
	advise(at&^(page-1), page, madvCollapse)
}

// Extend asks for [Spare] bytes more. Call it while collection is put off.
//
// A request holds only for memory that is mapped already. An allocation just
// over a number of chunks makes the runtime map one chunk more, and leaves that
// free. The allocation itself is never touched, so it takes no real memory.
func Extend() {
	for n := uintptr(1); n <= Spare/chunk; n++ {
		at := allocate(int(n*chunk + 1))
		advise(at&^(chunk-1), (2*n+1)*chunk, syscall.MADV_HUGEPAGE)
	}
}

// Reserve asks for any size, at the price of a collection.
func Reserve(size int) {
	advise(allocate(size)&^(chunk-1), uintptr(size)&^(chunk-1)+chunk, syscall.MADV_HUGEPAGE)
	runtime.GC()
}

// advise ignores failure: neither kind of advice changes what memory holds.
func advise(address, length, advice uintptr) {
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, address, length, advice)
}
