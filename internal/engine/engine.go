// Package engine runs Brainfuck fast.
//
// A program starts in an interpreter. Its hot loops are optimised by package ir
// and compiled, to machine code by package jit or else to the instructions of
// package portable, which run in Go. See docs/engine.md.
//
// It may use its own subpackages and internal/limit. It shares no code with the
// translator's hub, so that running a translation is an independent check of it.
package engine

import (
	"errors"
	"io"

	"esokit/internal/limit"
)

// EOF says what a read stores at the end of input.
type EOF uint8

// The end-of-input modes.
const (
	EOFZero   EOF = iota // store 0
	EOFKeep              // leave the cell as it is
	EOFMinus1            // set every bit of the cell
)

// Config describes the machine that a program expects.
type Config struct {
	Bits     int // cell size: 8, 16 or 32; 0 means 8
	EOF      EOF
	MaxCells int  // tape limit in cells, both directions together; 0 means limit.Cells
	Portable bool // never use the JIT
}

// ErrTapeLimit ends a program that needs more than Config.MaxCells cells.
var ErrTapeLimit = errors.New("tape limit exceeded")

var (
	errClosed  = errors.New("machine is closed")
	errTooLong = errors.New("program is too long: the limit is 512 Mi commands")
)

// A Machine is a program and the state of its run. It hides the type of the
// cells, over which [core] is generic.
type Machine struct {
	core interface {
		run(budget int64) (done bool, err error)
		stepsTaken() int64
		position() int
		close()
	}
}

// New prepares code, which holds only the eight commands, balanced.
func New(code string, in io.ByteReader, out io.Writer, cfg Config) *Machine {
	return newMachine(code, in, out, cfg, defaultPolicy)
}

func newMachine(code string, in io.ByteReader, out io.Writer, cfg Config, p policy) *Machine {
	if cfg.MaxCells <= 0 {
		cfg.MaxCells = limit.Cells
	}
	switch cfg.Bits {
	case 16:
		return &Machine{newCore[uint16](code, in, out, cfg, p)}
	case 32:
		return &Machine{newCore[uint32](code, in, out, cfg, p)}
	}
	cfg.Bits = 8
	return &Machine{newCore[uint8](code, in, out, cfg, p)}
}

// Run continues the program for about budget steps. It hands all output to the
// writer before each read and before it returns. An error is final.
func (m *Machine) Run(budget int64) (done bool, err error) { return m.core.run(budget) }

// Steps returns the steps taken so far. They never exceed the commands that a
// plain interpreter would have run, and they grow in every endless loop.
func (m *Machine) Steps() int64 { return m.core.stepsTaken() }

// Pos returns the index of a command at or near where the program stands.
func (m *Machine) Pos() int { return m.core.position() }

// Close frees the machine's memory.
func (m *Machine) Close() { m.core.close() }
