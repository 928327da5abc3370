package fastpipe

// An opcode says what an [instruction] does with its fields a, b and n. Unlike in
// the bytecode, one instruction may push or pop many times.
type opcode uint8

const (
	opNothing       opcode = iota // left by the optimiser, until it compacts the code
	opStore                       // set the register to n
	opAdd                         // add n to the register
	opPush                        // push on to a, n times
	opPop                         // pop from a, n times
	opLength                      // load the length of a
	opEquals                      // compare with the top of a
	opEmpty                       // empty a
	opShift                       // push on to a and pop from b, n times
	opCount                       // do all the rounds of the counting loop numbered n, which follows
	opJump                        // go on at n
	opJumpIfZero                  // the same, if the register is 0
	opJumpIfNonzero               // the same, if it is not
	opRead
	opPrint
	opHalt
)

func (op opcode) jumps() bool { return op == opJump || op == opJumpIfZero || op == opJumpIfNonzero }

// inverse returns the conditional jump that is taken when this one is not.
func (op opcode) inverse() opcode {
	if op == opJumpIfZero {
		return opJumpIfNonzero
	}
	return opJumpIfZero
}

type instruction struct {
	op    opcode
	a, b  uint16 // the numbers of stacks; limit.Depth fits
	n     int32
	index int32 // in the tree's Commands, of the first command that this stands for
}

// A program ends with opHalt.
type program []instruction
