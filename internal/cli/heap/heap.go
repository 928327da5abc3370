// Package heap tunes Go's memory for a command, which mostly ends within
// milliseconds. Such a run would spend much of its time on page faults and on
// collecting a heap of a few megabytes.
//
// It may use no other package of esokit.
package heap

import (
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"sync/atomic"
)

const (
	// softLimit makes the collector work harder well before the documented limit
	// of 3 GiB. The runtime itself reserves over half of that as address space.
	softLimit = 700 << 20
	// firstPercent puts off the first collection until the heap nears 64 MiB.
	firstPercent = 1600
)

// Tune sets the collector's pace; main calls it first. After the first
// collection, the heap grows by percent between collections. GOGC and
// GOMEMLIMIT, if set, take precedence.
func Tune(percent int) {
	if os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetMemoryLimit(softLimit)
	if os.Getenv("GOGC") != "" {
		return
	}
	debug.SetGCPercent(firstPercent)
	// The first collection frees this object, and so runs its cleanup.
	runtime.AddCleanup(new(*byte), func(percent int) { debug.SetGCPercent(percent) }, percent)
	tuned = true
}

const (
	// For a source below smallSource, huge pages cost more time than they save.
	smallSource = 256 << 10
	// needPerByte is about how many bytes of heap each byte of a source needs.
	needPerByte = 6
	// maxPrepared bounds the bytes of heap that are put on huge pages.
	maxPrepared = 256 << 20
	// extension is how many bytes of heap [extend] puts on huge pages.
	extension = 12 << 20
)

var (
	tuned    bool         // Tune has set the collector's pace
	prepared atomic.Int64 // bytes of the heap that are on huge pages
)

// Expect prepares the heap for the source that is about to be read from r, if
// that is a large file. On Linux it asks for pages of 2 MiB, each of which saves
// 511 page faults. It does nothing unless [Tune] has been called.
func Expect(r io.Reader) {
	f, ok := r.(*os.File)
	if !ok || !tuned {
		return
	}
	info, err := f.Stat()
	if err != nil || info.Size() < smallSource {
		return
	}
	need := min(info.Size(), maxPrepared/needPerByte) * needPerByte
	ready := prepared.Load()
	// Of the goroutines that read files at once, the first to raise prepared does the work.
	switch {
	case need <= 2*ready:
		// Half of the need is met, which is enough.
	case need <= 2*extension:
		if prepared.CompareAndSwap(ready, extension) {
			extend()
		}
	default:
		if prepared.CompareAndSwap(ready, need) {
			reserve(int(need))
		}
	}
}

// GrowStack grows the stack of the calling goroutine, in one step, to the size
// that parsing and compiling need. Growing it later is slower: the runtime then
// reads the stack maps of every caller, and each read may be a page fault.
func GrowStack() { useStack(0) }

// useStack has a large frame. The index keeps the compiler from removing it.
//
//go:noinline
func useStack(i int) byte {
	var buffer [24 << 10]byte
	return buffer[i]
}
