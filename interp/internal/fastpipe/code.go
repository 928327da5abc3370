package fastpipe

// A pipeOp is an operation of compiled Pipe. Skips have become jumps, and each
// "~" and scope has become the number of a stack, a or b.
type pipeOp uint8

const (
	opNothing       pipeOp = iota
	opSet                  // load n
	opAdd                  // add n
	opPush                 // push on to a, n times
	opPop                  // pop from a, n times
	opLength               // load the length of a
	opEqual                // compare with the top of a
	opEmpty                // empty a
	opShift                // push on to a and pop from b, n times
	opCount                // do all the rounds of the counting loop numbered n, which follows
	opJump                 // go on at n
	opJumpIfZero           // the same, if the register is 0
	opJumpIfNonzero        // the same, if it is not
	opRead
	opPrint
	opHalt
)

func (op pipeOp) jumps() bool { return op == opJump || op == opJumpIfZero || op == opJumpIfNonzero }

type pipeInstruction struct {
	op    pipeOp
	a, b  uint16 // limit.Depth fits
	n     int32
	index int32 // of the first command that this stands for
}

// A pipeProgram ends with opHalt.
type pipeProgram []pipeInstruction
