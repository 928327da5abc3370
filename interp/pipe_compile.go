package interp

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

// maxPipeProgram bounds the compiled form. A longer program runs from its text.
const maxPipeProgram = 8 << 20

type pipeCompiler struct {
	code    string
	program pipeProgram
	// blockStart is the index of the last jump target. No instructions are fused
	// across it.
	blockStart int
	open       []pipeBracket
	// inherits says, for each open scope, whether a scope inside it may leave its
	// stack behind, because its ")" can be skipped.
	inherits []bool
}

type pipeBracket struct {
	start int // of the body
	skip  int // the jump that skips the block, or noJump
}

// compilePipe returns nil if the program is too long.
func compilePipe(code string) pipeProgram {
	c := pipeCompiler{code: code, inherits: []bool{false}}
	c.program = make(pipeProgram, 0, min(len(code), maxPipeProgram)+8)
	skip := noJump
	for i := 0; i < len(code); {
		i, skip = c.command(i, skip)
		if len(c.program) > maxPipeProgram {
			return nil
		}
	}
	c.land(skip)
	c.emit(opHalt, 0, 0, len(code))
	return c.program.optimise()
}

// command compiles the command at i, with any "~" before it. skip is the jump
// that skips the character at i, or noJump. The results are the same two values
// for the next command.
func (c *pipeCompiler) command(i, skip int) (next, nextSkip int) {
	depth, start := len(c.inherits)-1, i
	for i < len(c.code) && c.code[i] == '~' {
		i++
	}
	if i == len(c.code) {
		return i, skip
	}
	command, outward := c.code[i], i-start
	switch command {
	case '#', '^', ':', '=':
		op := [...]pipeOp{'#': opPush, '^': opPop, ':': opLength, '=': opEqual}[command]
		c.emit(op, max(depth-outward, 0), 1, i)
		if outward > 0 { // a skip takes away one "~"
			c.instead(skip, op, max(depth-outward+1, 0), i)
		} else {
			c.land(skip)
		}
		return i + 1, noJump
	}
	if outward > 0 { // a "~" means nothing here, skipped or not
		c.land(skip)
		skip = noJump
	}
	return i + 1, c.plain(command, i, skip)
}

// plain compiles a command that takes no stack.
func (c *pipeCompiler) plain(command byte, i, skip int) (nextSkip int) {
	nextSkip = noJump
	switch command {
	case '+':
		c.emit(opAdd, 0, 1, i)
	case '-':
		c.emit(opSet, 0, 0, i)
	case '<':
		c.emit(opRead, 0, 0, i)
	case '>':
		c.emit(opPrint, 0, 0, i)
	case ';':
		c.emit(opHalt, 0, 0, i)
	case '?':
		nextSkip = c.emit(opJumpIfZero, 0, 0, i)
	case '!':
		nextSkip = c.emit(opJump, 0, 0, i)
	case '(':
		c.open, c.inherits = append(c.open, pipeBracket{skip: skip}), append(c.inherits, false)
		return noJump
	case '[':
		c.blockStart = len(c.program)
		c.open = append(c.open, pipeBracket{start: c.blockStart, skip: skip})
		return noJump
	case ']':
		loop := c.close()
		c.emit(opJump, 0, loop.start, i)
		c.land(loop.skip)
	case ')':
		c.closeScope(i, skip)
		return noJump
	}
	c.land(skip)
	return nextSkip
}

func (c *pipeCompiler) close() pipeBracket {
	last := len(c.open) - 1
	bracket := c.open[last]
	c.open = c.open[:last]
	return bracket
}

func (c *pipeCompiler) closeScope(i, skip int) {
	depth := len(c.inherits) - 1
	c.emit(opEmpty, depth, 0, i)
	c.land(skip)
	if c.inherits[depth] {
		c.emit(opEmpty, depth+1, 0, i)
	}
	c.inherits = c.inherits[:depth]
	if skip != noJump {
		c.inherits[depth-1] = true
	}
	c.land(c.close().skip)
}

// instead makes a skip run another instruction in place of the last one.
func (c *pipeCompiler) instead(skip int, op pipeOp, stack, i int) {
	if skip == noJump {
		return
	}
	over := c.emit(opJump, 0, 0, i)
	c.land(skip)
	c.emit(op, stack, 1, i)
	c.land(over)
}

// land points a jump, if there is one, at the next instruction.
func (c *pipeCompiler) land(jump int) {
	if jump != noJump {
		c.blockStart = len(c.program)
		c.program[jump].n = int32(c.blockStart)
	}
}

// emit adds an instruction, and returns its index if it is a jump.
func (c *pipeCompiler) emit(op pipeOp, stack, n, index int) int {
	c.program = append(c.program, pipeInstruction{op: op, a: uint16(stack), n: int32(n), index: int32(index)})
	c.program = c.program.fuse(c.blockStart)
	return len(c.program) - 1
}
