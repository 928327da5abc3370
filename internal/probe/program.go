// Package probe is an interpreter for searching. Its machine stops when it needs
// input and can be copied there, it counts how each test came out, and it can
// forget cells, so that states that differ only in dead cells compare equal.
//
// It runs the code of package bytecode, and a property test holds it equal to the
// plain interpreters. It may use grammar, internal/bytecode, internal/tape and
// interp's Dialect.
package probe

import (
	"esokit/grammar"
	"esokit/internal/bytecode"
	"esokit/interp"
)

// A Span is a range of a source's text, as byte offsets.
type Span = bytecode.Span

// A Program is compiled code and its dialect. Any number of machines may run it at once.
type Program struct {
	bytecode.Program
	mask   int64      // the bits of a cell
	eof    interp.EOF // EOFZero in every language but Brainfuck
	lineIO bool
}

// Compile returns nil if the machine does not run the file's language, or the
// program is too large.
func Compile(f *grammar.File, d interp.Dialect) *Program {
	code := bytecode.Compile(f)
	if code == nil {
		return nil
	}
	p := &Program{Program: *code, mask: code.Mask(d.Cell), lineIO: d.LineIO}
	if code.Wraps {
		p.eof = d.EOF
	}
	return p
}

func pop(stack *[]int) int {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}
