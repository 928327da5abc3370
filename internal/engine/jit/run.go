//go:build amd64 && (linux || darwin)

package jit

import (
	"runtime"
	"unsafe"

	"esokit/internal/engine/ir"
	"esokit/internal/engine/native"
	"esokit/internal/engine/x86"
)

// The roles of the registers, which call_amd64.s loads and saves.
const (
	regSum   = x86.AX  // scratch; on return, the number of the exit
	regTerm  = x86.CX  // scratch
	regZero  = x86.R15 // 0, except while an Accelerate node counts its rounds in it
	regBase  = x86.BX  // address of the cell at offset 0
	regFuel  = x86.SI
	regState = x86.DI
)

var cacheRegs = [...]x86.Reg{x86.DX, x86.R8, x86.R9, x86.R10, x86.R11, x86.R12, x86.R13, x86.R14}

// state is an ir.State as machine code sees it, and the registers between runs.
type state struct {
	base, lo, hi uintptr
	fuel         int64
	out, outEnd  uintptr
	marks        [2]uintptr
	window       [3 * vectorBytes]byte  // a copy of laneWindow
	cached       [len(cacheRegs)]uint32 //nolint:unused // only the assembly touches it
}

var (
	stateLo     = x86.At(regState, int32(unsafe.Offsetof(state{}.lo)))
	stateHi     = x86.At(regState, int32(unsafe.Offsetof(state{}.hi)))
	stateOut    = x86.At(regState, int32(unsafe.Offsetof(state{}.out)))
	stateWindow = int32(unsafe.Offsetof(state{}.window))
	stateOutEnd = x86.At(regState, int32(unsafe.Offsetof(state{}.outEnd)))
)

func stateMark(stride int32) x86.Operand {
	return x86.At(regState, int32(unsafe.Offsetof(state{}.marks))+8*ir.Direction(stride))
}

//go:noescape
func call(entry uintptr, s *state) (exit uint32)

// exit is a point where the code returns to Go.
type exit struct {
	stop   ir.Stop
	resume x86.Label
}

// code is an [ir.Code] in machine code.
type code[C ir.Cell] struct {
	arena *native.Arena // keeps the mapping alive
	start uintptr
	exits []exit
	next  x86.Label
	state state
}

// Compile translates prog to machine code, which it places in arena. After an
// error, no code in the arena may be run.
func Compile[C ir.Cell](arena *native.Arena, prog *ir.Program) (ir.Code[C], []ir.Entry, error) {
	g := generate(prog, x86.Size(unsafe.Sizeof(C(0))))
	start, err := arena.Place(g.Code)
	if err != nil {
		return nil, nil, err
	}
	return &code[C]{arena: arena, start: start, exits: g.exits, state: state{window: laneWindow}}, g.entries, nil
}

func (c *code[C]) Seek(at int32) { c.next = x86.Label(at) }

// Run calls the machine code. It hides its pointers from the garbage collector,
// which is safe because the tape and the buffer are on the heap, where nothing moves.
func (c *code[C]) Run(tape []C, st *ir.State) ir.Stop {
	width := unsafe.Sizeof(tape[0])
	cells := uintptr(unsafe.Pointer(unsafe.SliceData(tape)))
	out := uintptr(unsafe.Pointer(unsafe.SliceData(st.Out)))
	address := func(index int) uintptr { return cells + uintptr(index)*width }
	index := func(address uintptr) int { return int(address-cells) / int(width) }
	s := &c.state
	s.base, s.lo, s.hi = address(st.Base), address(st.Lo), address(st.Hi)
	s.out, s.outEnd = out+uintptr(len(st.Out)), out+uintptr(cap(st.Out))
	s.fuel = st.Fuel
	for i, mark := range st.Marks {
		s.marks[i] = address(mark)
	}

	e := &c.exits[call(c.start+uintptr(c.next), s)]

	st.Base = index(s.base)
	st.Out = st.Out[:s.out-out]
	st.Fuel = s.fuel
	st.Marks = [2]int{index(s.marks[0]), index(s.marks[1])}
	c.next = e.resume
	runtime.KeepAlive(tape)
	return e.stop
}
