package fasttape

import (
	"math"

	"esokit/internal/bytecode"
)

// An instruction moves the pointer, changes the cell, and may jump if the cell
// is not 0:
//
//	>>>r++[j,7]    is    instruction{move: 3, keep: 0, add: 2, jump: ...}
//
// An instruction that would leave the tape or come near an overflow does nothing, and
// the slow path runs its commands instead.
type instruction struct {
	move int32
	add  int32
	jump int32 // the index of an instruction, or noJump
	loop int32 // if the jump closes a counting loop, 1 more than its index in loops; else 0
	keep int8  // a mask for the old value: -1 keeps it, 0 clears it
	// up and down say that it stands for a "+" and a "-". With both, the cell may
	// overflow on the way to a result that fits.
	up, down bool
}

const (
	noJump = -1
	// slowPath is the move of an instruction that stands for any other command. It
	// is always off the tape, so the fast path stops there.
	slowPath = math.MinInt32
	// maxCommands bounds the commands in an instruction, so that its sums fit.
	maxCommands = 1 << 30
	// maxInstructions bounds the fast path's memory. A longer program uses only the
	// slow path.
	maxInstructions = 4 << 20
)

// A program ends with an instruction that moves by slowPath.
type program struct {
	code   []instruction
	loops  []countingLoop
	starts []bytecode.Position // where each instruction starts
}
