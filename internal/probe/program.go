// Package probe is an interpreter for searching. Its machine stops when it needs
// input and can be copied there, it counts how each test came out, and it can
// forget cells, so that states that differ only in dead cells compare equal.
//
// It runs every language whose path can depend on its input, which is all but
// pythonf--k. Like package interp it shares only the parser with the
// translator, and a property test holds the two interpreters equal.
package probe

import (
	"esokit/grammar"
	"esokit/interp"
)

// An opcode is an instruction of the one machine that runs all the languages. It
// has a tape and stacks. Pipe's register is a tape of one cell.
type opcode uint8

const (
	opAdd   opcode = iota // add value to the cell
	opStore               // set the cell to value
	opMove                // move by value cells
	opGoTo                // move to the cell numbered value
	opFind                // move to the lowest cell that holds value

	opJump          // go on at target
	opJumpIfZero    // the same, if the cell is 0
	opJumpIfNonzero // the same, if it is not
	// opRepeat is opJumpIfNonzero at the end of a body that only adds, ends where
	// it began, and changes that cell by value, which is 1 or -1. All the rounds
	// are done at once.
	opRepeat

	opPush   // push the cell on the stack numbered value
	opPop    // pop that stack into the cell
	opLength // set the cell to that stack's length
	opEquals // set the cell to 1 if it equals that stack's top, and else to 0
	opEmpty  // empty that stack

	opPrintByte
	opPrintChar
	opPrintCharLine    // with a newline after it
	opPrintNonzeroChar // nothing for 0
	opPrintNumber
	opPrintAll

	opReadByte
	opReadChar
	opReadLineChar // a line, of which the first character counts
	opReadNumber
)

type op struct {
	code   opcode
	target int32
	test   int32 // indexes a Profile, if the op is a test
	value  int64
}

// A Span is a stretch of a source's text, as byte offsets.
type Span struct{ Start, End int }

// A leftEdge says what a move left of cell 0 does.
type leftEdge uint8

const (
	edgeNone leftEdge = iota
	edgeFails
	edgeClamps
)

// A Program is compiled code. Any number of machines may run it at once.
type Program struct {
	ops    []op
	spans  []Span // of each op; empty for one that stands for no command
	tests  int
	stacks int
	mask   int64 // the bits of a cell
	eof    interp.EOF
	edge   leftEdge
	start  int // the cell at which the pointer starts
}

// compilers has a row for each base language that the machine runs.
var compilers = map[grammar.Language]func(*builder, *grammar.File, interp.Dialect){
	grammar.BF:     compileBF,
	grammar.Pipe:   compilePipe,
	grammar.AsPL:   compileAsPL,
	grammar.Dhstix: compileDhstix,
}

const (
	// maxOps bounds a program, as a short AsPL block may stand for many commands.
	maxOps = 1 << 22
	// maxValue bounds the integers that a machine adds, so that no sum overflows.
	maxValue = 1 << 60
)

// Compile returns nil if the machine does not run the file's language, or the
// program is too large.
func Compile(f *grammar.File, d interp.Dialect) *Program {
	f, err := f.Normalize()
	if err != nil {
		return nil
	}
	compile := compilers[f.Language().Info().Base]
	if compile == nil {
		return nil
	}
	b := builder{Program: Program{mask: -1}}
	compile(&b, f, d)
	if b.tooLarge {
		return nil
	}
	return &b.Program
}

// A builder appends ops to a program, and joins runs of additions or moves.
type builder struct {
	Program
	span     Span // of the command that is being compiled
	joinFrom int  // no op before this one may be joined, as a jump lands here
	tooLarge bool
}

func (b *builder) emit(code opcode, value int64) (index int) {
	last := len(b.ops) - 1
	// Moves in opposite directions stay apart, since the first may meet the edge.
	if last >= b.joinFrom && b.ops[last].code == code && (code == opAdd || code == opMove && b.ops[last].value*value > 0) {
		b.ops[last].value += value
		b.spans[last].End = b.span.End
		b.tooLarge = b.tooLarge || !inRange(b.ops[last].value)
		return last
	}
	o := op{code: code, value: value}
	if code == opJumpIfZero || code == opJumpIfNonzero || code == opEquals {
		o.test = int32(b.tests)
		b.tests++
	}
	b.ops, b.spans = append(b.ops, o), append(b.spans, b.span)
	b.tooLarge = b.tooLarge || len(b.ops) > maxOps
	return last + 1
}

func inRange(value int64) bool { return uint64(value+maxValue) <= 2*maxValue }

// label returns the index of the next op, for a jump to land on.
func (b *builder) label() int32 {
	b.joinFrom = len(b.ops)
	return int32(len(b.ops))
}

// loop emits a jump back to body that is taken unless the cell is 0.
func (b *builder) loop(body int32) {
	var offset, step int64
	linear := true
	for _, o := range b.ops[body:] {
		linear = o.code == opAdd || o.code == opMove
		if !linear {
			break
		}
		if o.code == opMove {
			offset += o.value
		} else if offset == 0 {
			step += o.value
		}
	}
	o := &b.ops[b.emit(opJumpIfNonzero, 0)]
	o.target = body
	if linear && offset == 0 && (step == 1 || step == -1) {
		o.code, o.value = opRepeat, step
	}
}
