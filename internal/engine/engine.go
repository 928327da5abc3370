// Package engine runs Brainfuck fast.
package engine

import (
	"errors"
	"io"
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
	Bits     int // cell size: 8, 16 or 32
	EOF      EOF
	MaxCells int  // tape limit in cells, both directions together
	Portable bool // never use the JIT
}

// ErrTapeLimit ends a program that needs more than Config.MaxCells cells.
var ErrTapeLimit = errors.New("tape limit exceeded")

type instr struct {
	cmd      byte
	arg, pos int32
}

// Machine is a program and the state of its run.
type Machine struct {
	prog          []instr
	in            io.ByteReader
	out           io.Writer
	cfg           Config
	tape          []uint32
	pc, p, lo, hi int
	steps         int64
}

// New prepares code, which holds only the eight commands, balanced.
func New(code string, in io.ByteReader, out io.Writer, cfg Config) *Machine {
	m := &Machine{in: in, out: out, cfg: cfg, tape: make([]uint32, 256)}
	var open []int32
	for i := 0; i < len(code); i++ {
		c, last := code[i], len(m.prog)-1
		next := instr{c, 1, int32(i)}
		switch c {
		case '[':
			open = append(open, int32(last+1))
		case ']':
			next.arg, open = open[len(open)-1], open[:len(open)-1]
			m.prog[next.arg].arg = int32(last + 1)
		case '+', '-', '<', '>':
			if last >= 0 && m.prog[last].cmd == c {
				m.prog[last].arg++
				continue
			}
		}
		m.prog = append(m.prog, next)
	}
	return m
}

// Run continues the program for about budget steps.
func (m *Machine) Run(budget int64) (done bool, err error) {
	mask := uint32(1<<m.cfg.Bits - 1)
	for ; m.pc < len(m.prog); m.pc++ {
		if budget--; budget < 0 {
			return false, nil
		}
		m.steps++
		in, cell := m.prog[m.pc], &m.tape[m.p]
		switch in.cmd {
		case '+':
			*cell = (*cell + uint32(in.arg)) & mask
		case '-':
			*cell = (*cell - uint32(in.arg)) & mask
		case '>':
			err = m.move(int(in.arg))
		case '<':
			err = m.move(-int(in.arg))
		case '[', ']':
			if (*cell == 0) == (in.cmd == '[') {
				m.pc = int(in.arg)
			}
		case '.':
			_, err = m.out.Write([]byte{byte(*cell)})
		case ',':
			var b byte
			if b, err = m.in.ReadByte(); err == nil {
				*cell = uint32(b)
			} else if errors.Is(err, io.EOF) {
				*cell, err = [...]uint32{0, *cell, mask}[m.cfg.EOF], nil
			}
		}
		if err != nil {
			return false, err
		}
	}
	return true, nil
}

func (m *Machine) move(by int) error {
	m.p += by
	m.lo, m.hi = min(m.lo, m.p), max(m.hi, m.p)
	if m.hi-m.lo >= m.cfg.MaxCells {
		return ErrTapeLimit
	}
	if m.p < 0 {
		n := max(len(m.tape), -m.p)
		m.tape = append(make([]uint32, n, n+len(m.tape)), m.tape...)
		m.p, m.lo, m.hi = m.p+n, m.lo+n, m.hi+n
	} else if m.p >= len(m.tape) {
		m.tape = append(m.tape, make([]uint32, m.p)...)
	}
	return nil
}

// Steps returns the steps taken so far.
func (m *Machine) Steps() int64 { return m.steps }

// Pos returns the index of a command at or near where the program stands.
func (m *Machine) Pos() int {
	if len(m.prog) == 0 {
		return 0
	}
	return int(m.prog[min(m.pc, len(m.prog)-1)].pos)
}

// Close frees the machine's memory.
func (m *Machine) Close() { m.tape = nil }
