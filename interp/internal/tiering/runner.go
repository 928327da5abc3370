// Package tiering runs a fast path in Go at first, and then as machine code. It also
// holds the test for values near an overflow, in both forms. It may use the
// packages native and x86 of internal/engine.
package tiering

import "esokit/internal/engine/native"

// A Path is a compiled program with two ways to run: in Go, and as machine
// code. Both take the same steps and stop at the same places: at an instruction
// that needs the slow path, or after a jump back once the budget is spent.
type Path interface {
	// RunPortable runs the program in Go.
	RunPortable(budget int64) (steps int64)
	// Assemble writes the program as machine code.
	Assemble(b *native.Builder)
	// RunNative runs the code that Assemble wrote.
	RunNative(code *native.Function, budget int64) (steps int64)
}

// A Runner turns a fast path into machine code, once it has run long enough to repay that.
type Runner struct {
	off    bool  // there will be no machine code
	warmUp int64 // the steps that are still to be taken in Go
	code   *native.Function
}

// A program is compiled after warmUpSteps, plus warmUpPerInstruction for each instruction.
const warmUpSteps, warmUpPerInstruction = 50_000, 32

// Start prepares for a program of so many instructions. A portable one always runs in Go.
func (r *Runner) Start(instructions int, portable bool) {
	*r = Runner{off: portable || !native.Available, warmUp: warmUpSteps + warmUpPerInstruction*int64(instructions)}
}

// Run runs the path for about budget steps, or until it needs the slow path.
func (r *Runner) Run(path Path, budget int64) (steps int64) {
	if r.code == nil && !r.off {
		if r.warmUp > 0 {
			steps = path.RunPortable(min(budget, r.warmUp))
			r.warmUp -= steps
			if r.warmUp > 0 || steps >= budget {
				return steps
			}
		}
		var b native.Builder
		path.Assemble(&b)
		var err error
		r.code, err = b.Finish()
		r.off = err != nil // the system may deny executable memory
	}
	if r.off {
		return steps + path.RunPortable(budget-steps)
	}
	return steps + path.RunNative(r.code, budget-steps)
}

// Close releases the machine code.
func (r *Runner) Close() {
	if r.code != nil {
		r.code.Free()
	}
	*r = Runner{off: true}
}

// SkipWarmUp makes the next run use machine code from its first step, for tests.
func (r *Runner) SkipWarmUp() { r.warmUp = 0 }
