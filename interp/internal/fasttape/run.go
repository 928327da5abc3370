package fasttape

import (
	"math"

	"esokit/internal/bytecode"
	"esokit/interp/internal/jit"
)

// A fusedOp is the only instruction of the fast path. It moves the pointer,
// changes the cell, and may jump if the cell is not 0:
//
//	>>>r++[j,7]    is    fusedOp{move: 3, keep: 0, add: 2, jump: ...}
//
// A fusedOp that would leave the tape or come near an overflow does nothing, and
// the slow path runs its commands instead. So only the slow path reports errors,
// and it knows their exact position.
type fusedOp struct {
	move int32
	add  int32
	jump int32 // the index of a fusedOp, or noJump
	loop int32 // if the jump closes a counting loop, its number from 1
	keep int8  // a mask for the old value: 0 or -1
	// up and down say that it stands for a "+" and a "-". With both, the cell may
	// overflow on the way to a result that fits.
	up, down bool
}

const (
	noJump = -1
	// slowPath is the move of an instruction that stands for any other command. It
	// is always off the tape, so the fast path stops there.
	slowPath = math.MinInt32
	// maxFusedCommands bounds the commands in a fusedOp, so that its sums fit.
	maxFusedCommands = 1 << 30
	// maxFusedOps bounds the fast path's memory. A longer program uses only the
	// slow path.
	maxFusedOps = 4 << 20
)

// fusedProgram is a compiled program. Its last instruction moves by slowPath.
type fusedProgram struct {
	code   []fusedOp
	loops  []fusedLoop
	places []bytecode.Position // where each fusedOp starts
}

// run runs instructions from pc on, until one needs the slow path, or jumps back
// after the budget is spent.
func (s *fusedProgram) run(pc int, tape []int64, p int, budget int64) (nextPC, nextP int, steps int64) {
	left := budget
	for more := true; more; {
		pc, p, left, more = runFused(s.code, pc, tape, p, left)
		if more {
			if in := &s.code[pc-1]; !s.loops[in.loop-1].skip(tape, p) {
				pc, more = int(in.jump), left > 0
			}
		}
	}
	return pc, p, budget - left
}

// runFused also stops, with repeats set, after the end of a counting loop that is
// to go round again. It makes no calls, so its variables stay in registers.
func runFused(code []fusedOp, pc int, tape []int64, p int, left int64) (nextPC, nextP int, stillLeft int64, repeats bool) {
	for {
		in := &code[pc]
		q := p + int(in.move)
		if uint(q) >= uint(len(tape)) {
			return pc, p, left, false
		}
		value := tape[q]&int64(in.keep) + int64(in.add)
		if jit.IsHuge(value) && in.mayOverflow(value) {
			return pc, p, left, false
		}
		tape[q], p, pc, left = value, q, pc+1, left-1
		if in.jump != noJump && value != 0 {
			if in.loop != 0 {
				return pc, p, left, true
			} else if left <= 0 && int(in.jump) < pc {
				return int(in.jump), p, left, false
			}
			pc = int(in.jump)
		}
	}
}

// mayOverflow takes the huge value that the instruction would store.
func (in *fusedOp) mayOverflow(result int64) bool {
	return in.up && in.down || (result < result-int64(in.add)) != (in.add < 0)
}
