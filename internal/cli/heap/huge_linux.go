package heap

import (
	"runtime"
	"syscall"
	"unsafe"
)

// chunk is the unit in which the runtime maps its heap.
const chunk = 4 << 20

// allocate returns the address of a new, unused block on the heap.
func allocate(size int) uintptr { return uintptr(unsafe.Pointer(heapBytes(size))) }

//go:noinline
func heapBytes(size int) *byte { return &make([]byte, size)[0] }

// extend asks for huge pages for the next [extension] bytes of the heap. Call it
// before the first collection.
//
// A request holds only for memory that is mapped already. An allocation just
// over a number of chunks makes the runtime map one chunk more, and leaves that
// free. The allocation itself is never touched, so it takes no real memory.
func extend() {
	for n := uintptr(1); n <= extension/chunk; n++ {
		at := allocate(int(n*chunk + 1))
		advise(at&^(chunk-1), (2*n+1)*chunk)
	}
}

// reserve asks for huge pages for size bytes of the heap. It costs a collection.
func reserve(size int) {
	at := allocate(size)
	advise(at&^(chunk-1), uintptr(size)&^(chunk-1)+chunk)
	runtime.GC() // frees the block, for the allocations that follow
}

// advise asks for huge pages. A failure only costs speed, so it is ignored.
func advise(address, length uintptr) {
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, address, length, syscall.MADV_HUGEPAGE)
}
