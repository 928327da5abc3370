// Package interp runs programs in every language, each by its own rules.
//
// It shares nothing with the translator but the parser, so a run is an
// independent check of a translation. [Run] runs a program to its end. A
// [Machine] runs one a few steps at a time, and shows its position and memory.
//
// # Steps
//
// With [Options.Stepwise], or a MaxSteps of at most 1,048,576, a step is one
// command of the source. Otherwise the program is optimised and a step may
// stand for many commands. Either way, a command that goes over much memory
// counts as several steps, so that a number of steps bounds the time.
//
// # Layout
//
// This package holds a plain interpreter for each language, which works from the
// tree. The optimised runs are in internal/engine and interp/internal, and tests
// hold them equal to the plain ones. The package may use grammar, those packages
// and small internal helpers, but never translate.
package interp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"esokit/grammar"
	"esokit/internal/limit"
)

// EOF says what Brainfuck's "," stores at the end of input.
type EOF uint8

// The end-of-input modes.
const (
	EOFZero   EOF = iota // store 0
	EOFKeep              // leave the cell as it is
	EOFMinus1            // set every bit of the cell
)

// A Dialect says how a source is meant. A language ignores the fields that
// are not about it.
type Dialect struct {
	// Cell is the size in bits of a cell of Brainfuck or a respelling: 8, 16 or 32.
	// 0 means 8.
	Cell int
	EOF  EOF
	// LineIO gives the authors' line-based consoles: dhstix ends each printed
	// character with a newline, and AsPL's "s" takes a whole line.
	LineIO bool
}

// Options says how to run a program. The zero value is ready to use.
type Options struct {
	Dialect
	// Stdin may be read ahead of the program. Nil is empty.
	Stdin io.Reader
	// Stdout takes the output, and Stderr what AsPL's "h" and "t" write. Nil
	// discards.
	Stdout, Stderr io.Writer
	// MaxSteps bounds the run; 0 means no bound.
	MaxSteps int64
	// MaxCells bounds the tape, or all stacks together; 0 means 64 Mi.
	MaxCells int
	// Portable keeps a program from being compiled to machine code.
	Portable bool
	// Stepwise runs one command a step, and keeps [Machine.Span] and
	// [Machine.Memory] exact.
	Stepwise bool
	// Files lets pythonf--k use the files "input" and "output" in the working
	// directory. Otherwise Stdin and Stdout stand for them.
	Files bool
	// Watcher, if it is not nil, follows the run. It implies Stepwise, and makes
	// the machine keep a [Machine.Profile].
	Watcher *Watcher
}

// complete checks the options and fills in their defaults.
func (o *Options) complete() error {
	o.Stepwise = o.Stepwise || o.Watcher != nil
	if o.Cell == 0 {
		o.Cell = 8
	}
	if o.MaxCells == 0 {
		o.MaxCells = limit.Cells
	}
	switch {
	case o.Cell != 8 && o.Cell != 16 && o.Cell != 32:
		return fmt.Errorf("a cell has 8, 16 or 32 bits, not %d", o.Cell)
	case o.EOF > EOFMinus1:
		return fmt.Errorf("unknown end-of-input mode %d", o.EOF)
	case o.MaxSteps < 0 || o.MaxCells < 0:
		return errors.New("a limit cannot be negative")
	}
	return nil
}

const (
	// A time slice is the steps between two checks of the context. An exact run has
	// shorter ones, as each of its steps may take far longer.
	fastSlice, exactSlice = 1 << 22, 1 << 14
	// flushInterval is how long output may wait in the buffer.
	flushInterval = 20 * time.Millisecond
)

// Run runs a program to its end. Output is buffered, but shows before the
// program waits for input, during a long run, and before Run returns.
//
// When ctx ends, Run returns its error promptly, even from a blocked read.
// That read is left behind, and what it gets is lost.
func Run(ctx context.Context, f *grammar.File, opts Options) error {
	m, err := New(f, opts)
	if err != nil {
		return err
	}
	defer m.Close()
	return m.Run(ctx)
}

// Run runs the rest of the program as the function [Run] does, and calls the
// [Options.Watcher] on the way.
func (m *Machine) Run(ctx context.Context) error {
	m.console.In = m.Watcher.announce(interruptible(ctx, m.Stdin))
	defer func() { m.console.In = m.Stdin }()
	slice := int64(fastSlice)
	if m.exact {
		slice = exactSlice
	}
	m.showMark()
	flushed := time.Now()
	for m.running() {
		m.err = ctx.Err()
		if m.err != nil {
			break
		}
		if m.Watcher == nil {
			m.advance(slice)
		} else {
			m.watch(slice)
		}
		if time.Since(flushed) > flushInterval {
			m.flush()
			flushed = time.Now()
		}
	}
	m.flush()
	return m.err
}
