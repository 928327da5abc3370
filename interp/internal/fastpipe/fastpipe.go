// Package fastpipe is the fast path of Pipe. It fuses the bytecode, simplifies its
// jumps, finds the counting loops, and runs the result in Go or as machine code.
//
// It may use grammar, internal/bytecode, the packages native and x86 of
// internal/engine, and the packages console, fault, tiering and stacks beside it.
package fastpipe

import (
	"esokit/grammar"
	"esokit/interp/internal/console"
	"esokit/interp/internal/fault"
	"esokit/interp/internal/stacks"
	"esokit/interp/internal/tiering"
)

// A Machine is a compiled program and the state of its run.
type Machine struct {
	// JIT holds the machine code. Close it after the run.
	JIT tiering.Runner

	code    program
	loops   []countingLoop
	console *console.Console

	pc       int
	register int64
	stacks   stacks.Set
}

// New compiles a normalized file. It returns nil if the program is too long.
func New(f *grammar.File, c *console.Console, maxCells int, portable bool) *Machine {
	code, count := assemble(f)
	if code == nil {
		return nil
	}
	m := &Machine{console: c, stacks: stacks.Set{All: make([]stacks.Stack, count), MaxCells: maxCells}}
	m.code, m.loops = code.optimise().foldLoops()
	m.JIT.Start(len(m.code), portable || count > maxNativeStacks)
	return m
}

// Index returns the index in the tree's Commands of the next command, or of one nearby.
func (m *Machine) Index() int { return int(m.code[m.pc].index) }

// Memory returns the register, and a stack for each depth of scope.
func (m *Machine) Memory() (register int64, all []stacks.Stack) { return m.register, m.stacks.All }

// Run goes on for about budget steps.
func (m *Machine) Run(budget int64) (steps int64, done bool, err error) {
	for {
		steps += m.JIT.Run(m, budget-steps)
		in := m.code[m.pc]
		if in.op == opHalt || steps >= budget {
			return steps, in.op == opHalt, nil
		}
		if err := m.slowPath(in); err != nil {
			return steps, false, err
		}
		m.pc++
		steps += int64(max(in.n, 1))
	}
}

// slowPath runs an instruction at which the fast path has stopped: one that
// reads or prints, would overflow, or needs a stack to grow.
func (m *Machine) slowPath(in instruction) error {
	switch in.op {
	case opRead:
		char, err := m.console.ReadChar()
		if err == nil {
			m.register = char
		}
		return err
	case opPrint:
		if m.register == 0 {
			return nil
		}
		return m.console.PrintChar(m.register)
	case opAdd:
		return fault.ErrOverflow
	}
	for range in.n {
		err := m.stacks.Push(&m.stacks.All[in.a], m.register)
		if in.op == opShift {
			m.register = m.stacks.All[in.b].Pop()
		}
		if err != nil {
			return err
		}
	}
	return nil
}
