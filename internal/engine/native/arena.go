//go:build amd64 && (linux || darwin)

package native

import (
	"fmt"
	"os"
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"
)

const chunkSize = 256 << 10

// Arena holds machine code. A page of it is never writable and executable at
// once. The zero value is empty.
type Arena struct {
	chunks []*chunk
	used   int // bytes of the last chunk
}

// chunk is one mapping. It is also released if the arena is dropped unfreed.
type chunk struct {
	memory  []byte
	cleanup runtime.Cleanup
}

func unmap(memory []byte) { _ = unix.Munmap(memory) } // fails only for a range that was never mapped

// Place copies code into the arena and returns its address. After a failure,
// code that was placed earlier must not be run either.
func (a *Arena) Place(code []byte) (uintptr, error) {
	page := os.Getpagesize()
	if len(a.chunks) == 0 || a.used+len(code) > len(a.chunks[len(a.chunks)-1].memory) {
		memory, err := unix.Mmap(-1, 0, max(chunkSize, roundUp(len(code), page)), unix.PROT_READ, unix.MAP_PRIVATE|unix.MAP_ANON)
		if err != nil {
			return 0, fmt.Errorf("%w: %w", ErrUnavailable, err)
		}
		c := &chunk{memory: memory}
		c.cleanup = runtime.AddCleanup(c, unmap, memory)
		a.chunks = append(a.chunks, c)
		a.used = 0
	}
	memory := a.chunks[len(a.chunks)-1].memory
	start := a.used
	pages := memory[start/page*page : roundUp(start+len(code), page)]
	err := unix.Mprotect(pages, unix.PROT_READ|unix.PROT_WRITE)
	if err == nil {
		copy(memory[start:], code)
		err = unix.Mprotect(pages, unix.PROT_READ|unix.PROT_EXEC)
	}
	if err != nil {
		return 0, fmt.Errorf("%w: %w", ErrUnavailable, err)
	}
	a.used = roundUp(start+len(code), CacheLine)
	return uintptr(unsafe.Pointer(&memory[start])), nil
}

// Free releases all the code in the arena, which can then be used again.
func (a *Arena) Free() {
	for _, c := range a.chunks {
		c.cleanup.Stop()
		unmap(c.memory)
	}
	*a = Arena{}
}

func roundUp(n, unit int) int { return (n + unit - 1) / unit * unit }
