package interp

import (
	"errors"
	"math"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/interp/internal/fault"
)

// pfSize is the number of cells in the memory, which is a ring.
const pfSize = 32768

// plainPF runs pythonf--k straight from its tree, so neither a loop nor an import
// is ever written out.
type plainPF struct {
	*environment
	pfFiles
	// cursors holds the program and, while one runs, an import.
	cursors []pfCursor
	ring    [pfSize]byte
	p       int
	tally   *pfTally // nil unless the run has a watcher
}

func newPF(env *environment) interpreter { return &plainPF{environment: env} }

// A pfCursor points at an instruction of one file.
type pfCursor struct {
	source *grammar.Source
	lines  []grammar.PFLine // the current line and those after it
	index  int              // in the body, if that line is a loop
	round  int64
}

func newPFCursor(f *grammar.File) pfCursor {
	cursor := pfCursor{source: f.Source, lines: f.Tree.(*grammar.PFTree).Lines}
	cursor.skipEmptyLoops()
	return cursor
}

func (f *pfCursor) instruction() *grammar.PFInstruction {
	if loop := f.lines[0].Loop; loop != nil {
		return &loop.Body[f.index]
	}
	return f.lines[0].Instruction
}

func (f *pfCursor) next() {
	if loop := f.lines[0].Loop; loop != nil {
		f.index++
		if f.index < len(loop.Body) {
			return
		}
		f.index = 0
		f.round++
		if f.round < loop.Count.N {
			return
		}
	}
	f.lines = f.lines[1:]
	f.round = 0
	f.skipEmptyLoops()
}

func (f *pfCursor) skipEmptyLoops() {
	for len(f.lines) > 0 && f.lines[0].Loop != nil && f.lines[0].Loop.Count.N == 0 {
		f.lines = f.lines[1:]
	}
}

func (c *plainPF) load(f *grammar.File) {
	c.cursors = append(c.cursors[:0], newPFCursor(f))
	c.output = nil // between two entries in the REPL, the real file may change
	if c.Watcher != nil {
		c.tally = &pfTally{loops: map[*grammar.PFLoop]*Loop{}}
		c.tally.visited[c.p] = true
	}
	c.skipNoOps()
}

// skipNoOps moves on past comments and finished imports, and returns how many. It
// stops at a comment inside a loop, which takes a step like an instruction. Otherwise
// a long loop of only comments would run outside any budget.
func (c *plainPF) skipNoOps() (skipped int) {
	for ; ; skipped++ {
		switch top := &c.cursors[len(c.cursors)-1]; {
		case len(top.lines) == 0 && len(c.cursors) > 1:
			c.cursors = c.cursors[:len(c.cursors)-1]
			c.cursors[len(c.cursors)-1].next()
		case len(top.lines) > 0 && top.lines[0].Loop == nil && top.instruction().Op == 0:
			top.next()
		default:
			return skipped
		}
	}
}

// cellsPerComment says that passing a comment takes as long as going over so many cells.
const cellsPerComment = 32

func (c *plainPF) run(budget int64) (steps int64, done bool, err error) {
	for len(c.cursors[0].lines) > 0 {
		if steps >= budget {
			return steps, false, nil
		}
		top := &c.cursors[len(c.cursors)-1]
		in := top.instruction()
		if in.Import != nil {
			c.cursors = append(c.cursors, newPFCursor(in.Import))
		}
		cells, err := c.execute(in, top.round)
		if err != nil {
			// The machine would locate a fault in the main file, but this may be an import.
			if f, ok := errors.AsType[*fault.Error](err); ok {
				err = f.At(top.source, in.Offset)
			}
			return steps, false, err
		}
		if c.tally != nil {
			c.count(top)
		}
		if in.Import == nil {
			top.next()
		}
		cells += cellsPerComment * c.skipNoOps()
		steps += c.weigh(cells)
		if cells >= pfSize {
			budget = 0 // stop after a slow instruction
		}
	}
	return steps, true, c.finish()
}

// execute runs one instruction, and returns how many cells it went over.
func (c *plainPF) execute(in *grammar.PFInstruction, round int64) (cells int, err error) {
	n := in.N
	if in.Round {
		n = round
	}
	switch in.Op {
	case '>':
		c.p = (c.p + int(n%pfSize)) & (pfSize - 1)
	case '<':
		c.p = (c.p - int(n%pfSize)) & (pfSize - 1)
	case ',':
		c.p = int(n & (pfSize - 1))
	case '^':
		if n > math.MaxUint8 {
			return 0, fault.Newf(diag.NotAByte, "a loop that stores its count can have at most 256 rounds", "%d does not fit in a byte", n)
		}
		c.ring[c.p] = byte(n)
	case '!':
		clear(c.ring[:])
		return pfSize, nil
	case '_':
		if in.Round || in.Text == "_" {
			return 0, c.console.PrintNumber(n)
		}
		return len(in.Text), c.console.PrintLine(in.Text[1:])
	case '.':
		c.write(n)
		return pfSize, nil
	case '/':
		return c.paste(c.readInput)
	case '\\':
		return c.paste(c.readOutput)
	case '$':
		if in.Import == nil {
			return 0, fault.Newf(diag.ImportNotLoaded, "imports are read from files, which this program has no access to", "cannot import %.40q: it is not loaded", in.Text[1:])
		}
	}
	return 0, nil
}

// paste reads a file, copies it to the pointer, and leaves the pointer after it.
func (c *plainPF) paste(read func() (pfFile, error)) (cells int, err error) {
	file, err := read()
	if err != nil {
		return 0, err
	}
	at := (c.p + file.size - len(file.tail)) % pfSize
	copied := copy(c.ring[at:], file.tail)
	copy(c.ring[:], file.tail[copied:]) // the rest goes round the ring
	if c.tally != nil {
		c.tally.visit(at, len(file.tail))
	}
	c.p = (c.p + file.size) % pfSize
	return file.cost, nil
}

func (c *plainPF) span() (start, end int) {
	if len(c.cursors[0].lines) == 0 {
		return 0, 0
	}
	in := c.cursors[0].instruction()
	return in.Offset, in.Offset + len(in.Text)
}

func (c *plainPF) next() Place {
	top := &c.cursors[len(c.cursors)-1]
	if len(top.lines) == 0 || top.instruction().Op == 0 {
		return Place{Source: top.source}
	}
	in := top.instruction()
	return Place{top.source, in.Offset, in.Offset + len(in.Text)}
}

func (c *plainPF) memory(radius int) Memory {
	return window(c.ring[:], 0, max(c.p-radius, 0), min(c.p+radius, pfSize-1), c.p)
}
