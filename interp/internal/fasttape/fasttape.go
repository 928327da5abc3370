// Package fasttape is the fast path of AsPL and dhstix, whose memory is a tape of
// integers. It fuses the bytecode, finds the counting loops, and runs the result in
// Go or as machine code.
//
// It runs only moves, additions, stores and jumps, and only where they cannot
// fail. At any other command it stops, and its caller runs that command on the
// plain interpreter, which is called the slow path here. So only the slow path
// reports errors, and it knows their exact position.
//
// It may use grammar, internal/bytecode, the packages native and x86 of
// internal/engine, and package tiering beside it.
package fasttape

import (
	"esokit/grammar"
	"esokit/internal/bytecode"
	"esokit/interp/internal/tiering"
)

// A State is what the fast path and the slow path hand to each other.
type State struct {
	Tape    []int64
	Pointer int
	At      bytecode.Position // of the next command
	Round   int64             // how many rounds are finished, if At is in a "[k]"
}

// A Machine runs a compiled program. Set its State before each run, and read it afterwards.
type Machine struct {
	State
	// JIT holds the machine code. Close it after the run.
	JIT tiering.Runner

	program program
	pc      int // the instruction at which the last run stopped
	// first has, for each part of the program, the first instruction that starts in or
	// after it. It is nil until Run needs it.
	first []int32

	// body is the "[k]" that was repeated last, and bodyProgram one round of it.
	body        bytecode.Body
	bodyProgram program
}

// New compiles a normalized file. If the program is too long, [Machine.Run] takes no steps.
func New(f *grammar.File, portable bool) *Machine {
	m := &Machine{program: assemble(f)}
	m.JIT.Start(len(m.program.code), portable)
	return m
}

func firstOfEachPart(starts []bytecode.Position) []int32 {
	first := make([]int32, 0, starts[len(starts)-1].Part+1)
	for pc, at := range starts {
		for len(first) <= int(at.Part) {
			first = append(first, int32(pc))
		}
	}
	return first
}

// Run goes on for about budget steps, or until a command needs the slow path.
//
// It takes no steps unless an instruction starts at At. It tries only the likely
// ones: the next, the one at which the last run stopped, and the first of the part,
// where a jump may have landed.
func (m *Machine) Run(budget int64) (steps int64) {
	switch {
	case m.startsHere(m.pc + 1):
		m.pc++
	case m.startsHere(m.pc):
	case m.program.code != nil && m.startsHere(m.firstOfPart()):
		m.pc = m.firstOfPart()
	default:
		return 0
	}
	steps = m.JIT.Run(m, budget)
	m.At = m.program.starts[m.pc]
	return steps
}

// startsHere reports whether the instruction with an index starts at At.
func (m *Machine) startsHere(pc int) bool {
	return pc < len(m.program.starts) && m.program.starts[pc] == m.At
}

// firstOfPart returns the first instruction that starts in or after the part of At.
func (m *Machine) firstOfPart() int {
	if m.first == nil {
		m.first = firstOfEachPart(m.program.starts)
	}
	return int(m.first[m.At.Part])
}

// RunPortable implements [tiering.Path].
func (m *Machine) RunPortable(budget int64) (steps int64) {
	m.pc, m.Pointer, steps = m.program.run(m.pc, m.Tape, m.Pointer, budget)
	return steps
}
