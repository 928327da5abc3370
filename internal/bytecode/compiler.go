package bytecode

import "esokit/grammar"

// An Assembler receives the ops of a program in order, and stores them in a
// form of its own. It chooses the indexes by which jumps refer to them.
type Assembler interface {
	// Reserve is called first, with about the number of commands to come.
	Reserve(commands int)
	// Emit adds an op, and returns its index if it is a jump. A jump back has its
	// Target. A jump forward has [Unpatched] there.
	Emit(op Op, from Origin) (index int32)
	// Repeat adds AsPL's "[k]", which runs a body so many times.
	Repeat(body Body, rounds int64, from Origin)
	// Label returns the index of the next op, for a jump to land on.
	Label() (index int32)
	// Patch sets the target of a jump forward.
	Patch(jump, label int32)
}

// Unpatched is the Target of a jump until [Assembler.Patch] sets it.
const Unpatched = -1

// A Position names a command by where it stands in the tree, so it holds in an
// edited tree too.
//
//	bf, Pipe  Part is 0. Index is an index into the tree's Commands.
//	AsPL      Part is an item. Index is an index into its plain text or its [Body].
//	dhstix    Part is a run of groups, or the mark that closes a loop. Index is a group.
type Position struct{ Part, Index int32 }

// A Span is a range of a source's text, as byte offsets.
type Span struct{ Start, End int }

// An Origin is the command that an op was compiled from. If it stands for
// several, Position is that of the first.
type Origin struct {
	Position
	// Span is empty for an op that only joins others up, such as the jump of
	// Pipe's "!". [Generate] may leave it empty for any op.
	Span Span
}

// Generate compiles a normalized file, in any language but pythonf--k. It returns
// the position just past the last command.
func Generate(f *grammar.File, out Assembler) (end Position) {
	c := compiler{out: out}
	lang, _ := lookup(f.Language())
	lang.compile(&c, f)
	return c.at.Position
}

// A compiler holds what the compilers of all languages share.
type compiler struct {
	out Assembler
	// at is the command that is being compiled, and in the end the position past the last.
	at Origin
	// needsSpans says that each origin must have its span. That takes time: bf and
	// Pipe must read the text again for it.
	needsSpans bool
}

func (c *compiler) emit(code Opcode, value int64) {
	c.out.Emit(Op{Code: code, Value: value}, c.at)
}

// jumpForward emits a jump whose target is not known yet, and returns its index.
func (c *compiler) jumpForward(code Opcode) int32 {
	return c.out.Emit(Op{Code: code, Target: Unpatched}, c.at)
}

func (c *compiler) jumpBack(code Opcode, label int32) {
	c.out.Emit(Op{Code: code, Target: label}, c.at)
}

// noJump stands for the index of a jump where there is none.
const noJump = -1

// land points a jump forward, if there is one, at the next op.
func (c *compiler) land(jump int32) {
	if jump != noJump {
		c.out.Patch(jump, c.out.Label())
	}
}

// A commandCompiler compiles bf or Pipe, whose commands are single characters.
type commandCompiler interface {
	// command compiles the character at the compiler's position.
	command(c byte)
}

// eachCommand compiles code, which is the Commands of a file's tree.
func (c *compiler) eachCommand(f *grammar.File, code string, lang commandCompiler) {
	c.out.Reserve(len(code))
	end := int32(len(code))
	if c.needsSpans {
		for token := range f.Tokens() {
			if token.Command == nil {
				continue
			}
			if c.at.Index < end && code[c.at.Index] == ' ' { // a gap in Pipe has no token
				lang.command(' ')
				c.at.Index++
			}
			if c.at.Index == end {
				break
			}
			c.at.Span = Span{token.Start, token.End}
			lang.command(code[c.at.Index])
			c.at.Index++
		}
		c.at.Span = Span{}
	}
	for ; c.at.Index < end; c.at.Index++ {
		lang.command(code[c.at.Index])
	}
}

func pop[T any](stack *[]T) T {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}
