// Package bytecode is one compiled form for every language that can branch, which
// is all but pythonf--k. It may use only grammar and internal/limit.
//
// The code is for a machine with a tape and numbered stacks. Pipe's register is
// a tape of one cell. A compiler for each language hands the ops, in order, to
// an [Assembler]:
//
//	                  +--> Compile --> Program --> the probe, the tape analysis
//	tree --> Generate |
//	                  +--> the assemblers of the fast paths, which fuse the ops
//
// The fast paths take the ops one at a time because a program of many megabytes
// would be several times larger unfused than fused.
//
// The plain interpreters do not use this package, so they can check it. Nor does
// Brainfuck's engine: the instructions of internal/engine/portable are its own.
package bytecode

import "esokit/grammar"

// An Opcode says what an [Op] does.
type Opcode uint8

// The opcodes. "The cell" is the one under the pointer.
const (
	Add   Opcode = iota // add Value to the cell
	Store               // set the cell to Value
	Move                // move the pointer by Value cells
	GoTo                // move to the cell numbered Value
	Find                // move to the lowest cell that holds Value, if there is one

	Jump          // go on at Target
	JumpIfZero    // the same, if the cell is 0
	JumpIfNonzero // the same, if it is not
	// CountingLoop is a JumpIfNonzero at the end of a body that only adds and moves,
	// ends on the cell where it began, and changes that cell by Value, which is 1 or
	// -1. Only a [Program] holds it.
	CountingLoop

	Push   // push the cell on to the stack numbered Value
	Pop    // pop that stack into the cell, or store 0 if it is empty
	Length // set the cell to that stack's length
	Equals // set the cell to 1 if it equals that stack's top, and else to 0
	Empty  // empty that stack
	// CloseScope ends a scope of Pipe. It empties the stack numbered Value, which is
	// that of the scopes directly inside it. The scope's own stack is emptied by
	// the Empty just before, which a jump may pass over.
	CloseScope

	PrintByte
	PrintChar
	PrintCharOrLine  // PrintChar, and on a line-based console a newline after it
	PrintNonzeroChar // PrintChar, but nothing for 0
	PrintNumber      // with a newline after it
	PrintAll         // every cell that is not 0 as a character, and a newline

	ReadByte
	ReadChar
	ReadCharOrLine // ReadChar, which on a line-based console drops the rest of the line
	ReadNumber

	// An [Assembler] is given the following, but a [Program] does not hold them.

	Halt      // end the program
	OpenScope // start a scope of Pipe, which does nothing
	Pause     // wait for Enter, on a terminal
	PrintTime // write the elapsed time to standard error
)

// An Op is one instruction.
type Op struct {
	Code Opcode
	// Target is the index of the op at which a jump lands.
	Target int32
	// Test numbers those ops of a [Program] that test a value, from 0: the
	// conditional jumps and Equals.
	Test  int32
	Value int64
}

// IsJump reports whether the op has a Target.
func (o Op) IsJump() bool { return Jump <= o.Code && o.Code <= CountingLoop }

// Writes reports whether the op may change the cell.
func (o Op) Writes() bool {
	switch o.Code {
	case Add, Store, Pop, Length, Equals, ReadByte, ReadChar, ReadCharOrLine, ReadNumber:
		return true
	}
	return false
}

// A Model describes the memory of a language.
type Model struct {
	// Wraps says that a cell has a fixed number of bits. Otherwise it holds a
	// signed integer of 64 bits, and an overflow is an error.
	Wraps bool
	// LeftEdge says what a move left of cell 0 does.
	LeftEdge Edge
	// Start is the cell at which the pointer starts.
	Start int
	// Stacks is the number of stacks.
	Stacks int
}

// An Edge says what a move left of cell 0 does.
type Edge uint8

// The kinds of edge.
const (
	EdgeNone   Edge = iota // the tape goes on to the left
	EdgeFails              // the move is an error
	EdgeClamps             // the pointer stays on cell 0
)

// Mask returns the bits of a cell, in a dialect whose wrapping cells have so
// many bits (0 means 8). It is -1 if the cells do not wrap.
func (m Model) Mask(cellBits int) int64 {
	switch {
	case !m.Wraps:
		return -1
	case cellBits == 0:
		return 0xFF
	}
	return 1<<cellBits - 1
}

type language struct {
	compile func(*compiler, *grammar.File)
	model   Model
}

// languages has a row for each base language that can branch.
var languages = map[grammar.Language]language{
	grammar.BF:     {compileBF, Model{Wraps: true}},
	grammar.Pipe:   {compilePipe, Model{Stacks: 2}}, // and one more for each depth of scope
	grammar.AsPL:   {compileAsPL, Model{LeftEdge: EdgeFails, Start: 500}},
	grammar.Dhstix: {compileDhstix, Model{LeftEdge: EdgeClamps}},
}

// Compiles reports whether a language has a compiler, as each that can branch does.
func Compiles(lang grammar.Language) bool {
	_, found := lookup(lang)
	return found
}

// lookup finds the row of a language, or of the one that it respells.
func lookup(lang grammar.Language) (row language, found bool) {
	if row, found := languages[lang]; found {
		return row, true // this spares a small program the copy that Info makes
	}
	row, found = languages[lang.Info().Base]
	return row, found
}
