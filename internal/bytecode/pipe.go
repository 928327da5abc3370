package bytecode

import "esokit/grammar"

// A pipeCompiler gives each depth of scope a stack, and turns "?" and "!" into
// jumps over the next character or block:
//
//	(?+~#)    OpenScope; JumpIfZero A; Add 1; A: Push 0; Empty 1; CloseScope 2
type pipeCompiler struct {
	*compiler
	depth  int   // of the open scope
	tildes int   // the number of "~" just before the next command
	skip   int32 // the jump that skips the next character, or noJump
	open   []pipeBlock
}

// A pipeBlock is a loop or a scope whose closing bracket is still to come.
type pipeBlock struct {
	skip int32 // the jump that skips the whole block, or noJump
	body int32 // the label of a loop's body
}

func compilePipe(c *compiler, f *grammar.File) {
	p := pipeCompiler{compiler: c, skip: noJump}
	c.eachCommand(f, f.Tree.(*grammar.PipeTree).Commands(), &p)
	c.land(p.skip)
}

func (c *pipeCompiler) command(command byte) {
	if command == '~' {
		c.tildes++
		return
	}
	skip, tildes := c.skip, c.tildes
	c.skip, c.tildes = noJump, 0
	switch command {
	case '#':
		c.stackCommand(Push, tildes, skip)
	case '^':
		c.stackCommand(Pop, tildes, skip)
	case ':':
		c.stackCommand(Length, tildes, skip)
	case '=':
		c.stackCommand(Equals, tildes, skip)
	default:
		if tildes > 0 { // the jump skips only a "~", which means nothing to this command
			c.land(skip)
			skip = noJump
		}
		c.otherCommand(command, skip)
	}
}

// stackCommand compiles a command that each "~" sends one scope further out.
// If a jump skips the first "~", the command runs on the next stack in:
//
//	?~#    JumpIfZero A; Push outer; Jump B; A: Push inner; B:
func (c *pipeCompiler) stackCommand(code Opcode, tildes int, skip int32) {
	c.emit(code, int64(max(c.depth-tildes, 0)))
	if tildes == 0 || skip == noJump {
		c.land(skip)
		return
	}
	c.at.Span = Span{}
	over := c.jumpForward(Jump)
	c.land(skip)
	c.emit(code, int64(max(c.depth-tildes+1, 0)))
	c.land(over)
}

// otherCommand compiles a command that takes no stack, or a gap. skip is the
// jump that skips it.
func (c *pipeCompiler) otherCommand(command byte, skip int32) {
	switch command {
	case '+':
		c.emit(Add, 1)
	case '-':
		c.emit(Store, 0)
	case '<':
		c.emit(ReadChar, 0)
	case '>':
		c.emit(PrintNonzeroChar, 0)
	case ';':
		c.emit(Halt, 0)
	case '?':
		c.skip = c.jumpForward(JumpIfZero)
	case '!':
		c.at.Span = Span{}
		c.skip = c.jumpForward(Jump)
	case '[':
		c.open = append(c.open, pipeBlock{skip: skip, body: c.out.Label()})
		return
	case '(':
		c.open = append(c.open, pipeBlock{skip: skip})
		c.depth++
		c.emit(OpenScope, 0)
		return
	case ']', ')':
		c.closeBlock(command, skip)
		return
	}
	c.land(skip)
}

// closeBlock compiles a closing bracket. Skipping "]" leaves the loop. Skipping
// ")" leaves the scope without emptying its stack.
func (c *pipeCompiler) closeBlock(bracket byte, skip int32) {
	block := pop(&c.open)
	c.at.Span.End = c.at.Span.Start // these ops only join others up: see [Origin]
	if bracket == ']' {
		c.jumpBack(Jump, block.body)
		c.land(skip)
	} else {
		c.emit(Empty, int64(c.depth))
		c.land(skip)
		c.emit(CloseScope, int64(c.depth+1))
		c.depth--
	}
	c.land(block.skip)
}
