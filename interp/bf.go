package interp

import (
	"errors"
	"io"

	"esokit/grammar"
	"esokit/interp/internal/fault"
)

// plainBF is the plain interpreter of Brainfuck.
type plainBF struct {
	*environment
	file    *grammar.File
	code    string
	partner []int32 // of each bracket in code
	pc      int
	places  commandPlaces

	// These are nil unless the run has a watcher.
	counts []int64     // the steps of each command
	marks  map[int]int // the offset of the "#" that stands before a command
	// rows holds, for each command, the length of the row of equal commands that starts
	// there and may run at once: "+++[" has 3, 2, 1, 1. It is 0 just after a "#".
	rows []uint8

	tape []uint32
	// These index tape: cell 0, the pointer, and the least and the greatest cell
	// that the pointer has been on.
	origin, p, low, high int
}

// newBF serves Brainfuck and its respellings, whose trees are the same.
func newBF(env *environment) interpreter {
	return &plainBF{environment: env, tape: make([]uint32, 64)}
}

func (c *plainBF) load(f *grammar.File) {
	c.file = f
	c.pc = 0
	c.places = nil
	c.code, c.partner = flatten(f, "")
	if c.Watcher != nil {
		c.prepareWatch()
	}
}

func (c *plainBF) run(budget int64) (steps int64, done bool, err error) {
	mask := uint32(uint64(1)<<c.Cell - 1)
	for ; c.pc < len(c.code) && steps < budget; c.pc++ {
		if c.counts != nil {
			steps += c.runRows(budget-steps, mask)
			if c.pc == len(c.code) || steps == budget {
				break
			}
			if atMark := c.rows[c.pc] == 0; atMark && steps > 0 {
				break // so that the watcher is told, and the next run goes past it
			}
		}
		at := c.pc
		cell := &c.tape[c.p]
		switch c.code[c.pc] {
		case '+':
			*cell = (*cell + 1) & mask
		case '-':
			*cell = (*cell - 1) & mask
		case '>':
			if c.p == c.high {
				err = c.extend(+1)
			} else {
				c.p++
			}
		case '<':
			if c.p == c.low {
				err = c.extend(-1)
			} else {
				c.p--
			}
		case '[':
			if *cell == 0 {
				c.pc = int(c.partner[c.pc])
			}
		case ']':
			if *cell != 0 {
				c.pc = int(c.partner[c.pc])
			}
		case '.':
			err = c.console.WriteByte(byte(*cell))
		case ',':
			err = c.read(cell, mask)
		}
		if err != nil {
			return steps, false, err
		}
		steps++
		if c.counts != nil {
			c.counts[at]++
		}
	}
	return steps, c.pc == len(c.code), nil
}

func (c *plainBF) read(cell *uint32, mask uint32) error {
	b, err := c.console.ReadByte()
	switch {
	case err == nil:
		*cell = uint32(b)
	case !errors.Is(err, io.EOF):
		return err
	case c.EOF == EOFZero:
		*cell = 0
	case c.EOF == EOFMinus1:
		*cell = mask
	}
	return nil
}

// extend moves the pointer on to a cell that it has never visited.
func (c *plainBF) extend(by int) error {
	used := c.tape[c.low : c.high+1]
	if len(used) >= c.MaxCells {
		return fault.CellLimit("the tape", c.MaxCells)
	}
	if next := c.p + by; next < 0 || next == len(c.tape) {
		margin := len(used)/2 + 32
		c.tape = make([]uint32, len(used)+2*margin)
		copy(c.tape[margin:], used)
		shift := margin - c.low
		c.origin += shift
		c.p += shift
		c.low += shift
		c.high += shift
	}
	c.p += by
	c.low, c.high = min(c.low, c.p), max(c.high, c.p)
	return nil
}

func (c *plainBF) span() (start, end int) {
	at := c.next()
	return at.Start, at.End
}

func (c *plainBF) next() Place { return c.locate(c.pc) }

func (c *plainBF) locate(index int) Place {
	if c.places == nil {
		c.places = commandPlaces{}
		for t := range c.file.Tokens() {
			if t.Command != nil {
				c.places.add(t.Start, t.End)
			}
		}
	}
	return c.places.at(c.file.Source, index)
}

func (c *plainBF) memory(radius int) Memory {
	pointer := c.p - c.origin
	return window(c.tape, c.origin, pointer-radius, pointer+radius, pointer)
}
