package interp

import (
	"errors"
	"io"

	"esokit/grammar"
	"esokit/internal/engine"
)

// newBF serves Brainfuck and its respellings, whose trees are the same.
func newBF(env *environment) core {
	if env.exact {
		return &plainBF{environment: env, tape: make([]uint32, 64)}
	}
	return &compiledBF{environment: env}
}

// compiledBF runs a program on the engine.
type compiledBF struct {
	*environment
	file   *grammar.File
	engine *engine.Machine // nil once closed
	last   int             // the command at which the engine was closed
}

func (c *compiledBF) load(f *grammar.File) {
	modes := [...]engine.EOF{EOFZero: engine.EOFZero, EOFKeep: engine.EOFKeep, EOFMinus1: engine.EOFMinus1}
	c.file = f
	c.engine = engine.New(f.Tree.(*grammar.BFTree).Commands(), &c.console, &c.console,
		engine.Config{Bits: c.Cell, EOF: modes[c.EOF], MaxCells: c.MaxCells, Portable: c.Portable})
}

func (c *compiledBF) run(budget int64) (steps int64, done bool, err error) {
	before := c.engine.Steps()
	done, err = c.engine.Run(budget)
	if errors.Is(err, engine.ErrTapeLimit) {
		err = cellLimit("the tape", c.MaxCells)
	}
	return c.engine.Steps() - before, done, err
}

func (c *compiledBF) span() (start, end int) {
	if c.engine != nil {
		c.last = c.engine.Pos()
	}
	return c.file.Tree.(*grammar.BFTree).Locate(c.file.Source, c.last)
}

func (*compiledBF) memory(int) Memory { return Memory{} }

func (c *compiledBF) close() {
	c.last = c.engine.Pos()
	c.engine.Close()
	c.engine = nil
}

// plainBF runs a program as a plain interpreter does, and counts every command.
type plainBF struct {
	*environment
	file    *grammar.File
	code    string
	partner []int32
	pc      int
	places  commandPlaces

	// These are nil unless the run has a watcher.
	counts []int64
	marks  map[int]int // the offset of the "#" that stands before a command
	// rows holds, for each command, how many equal ones from there on may run at
	// once. It is 0 for a command that has a mark.
	rows []uint8

	tape []uint32
	// These index tape: cell 0, the pointer, and the ends of its travels.
	origin, p, low, high int
}

func (c *plainBF) load(f *grammar.File) {
	c.file, c.pc, c.places = f, 0, nil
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
			if c.pc == len(c.code) || steps == budget || steps > 0 && c.rows[c.pc] == 0 {
				break
			}
		}
		at := c.pc
		switch cell := &c.tape[c.p]; c.code[c.pc] {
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
		return cellLimit("the tape", c.MaxCells)
	}
	if next := c.p + by; next < 0 || next == len(c.tape) {
		margin := len(used)/2 + 32
		c.tape = make([]uint32, len(used)+2*margin)
		copy(c.tape[margin:], used)
		shift := margin - c.low
		c.origin, c.p, c.low, c.high = c.origin+shift, c.p+shift, c.low+shift, c.high+shift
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
