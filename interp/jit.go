package interp

import "esokit/internal/engine/native"

// A fastPath is a compiled program with two ways to run: in Go, and as machine
// code. Both take the same steps and stop at the same places: at an instruction
// that needs the slow path, or after a jump back once the budget is spent.
type fastPath interface {
	runPortable(budget int64) (steps int64)
	assemble(b *native.Builder)
	runNative(code *native.Function, budget int64) (steps int64)
}

// A jit turns a fast path into machine code, once it has run long enough to repay that.
type jit struct {
	off    bool
	warmUp int64 // the steps that are still to be taken in Go
	code   *native.Function
}

// The steps before a program is compiled: so many, and more for each instruction.
const warmUpSteps, warmUpPerInstruction = 50_000, 32

func (j *jit) start(instructions int, off bool) {
	*j = jit{off: off || !native.Available, warmUp: warmUpSteps + warmUpPerInstruction*int64(instructions)}
}

func (j *jit) run(path fastPath, budget int64) (steps int64) {
	if j.code == nil && !j.off {
		if j.warmUp > 0 {
			steps = path.runPortable(min(budget, j.warmUp))
			j.warmUp -= steps
			if j.warmUp > 0 || steps >= budget {
				return steps
			}
		}
		var b native.Builder
		path.assemble(&b)
		var err error
		j.code, err = b.Finish()
		j.off = err != nil // the system may deny executable memory
	}
	if j.off {
		return steps + path.runPortable(budget-steps)
	}
	return steps + path.runNative(j.code, budget-steps)
}

func (j *jit) close() {
	if j.code != nil {
		j.code.Free()
	}
	*j = jit{off: true}
}
