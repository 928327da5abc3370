package interp

import (
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"golang.org/x/term"

	"esokit/internal/diag"
	"esokit/internal/limit"
	"esokit/interp/internal/console"
	"esokit/interp/internal/fault"
)

// command runs a command in AsPL's spelling, and returns the steps that it counts for.
func (m *integerMachine) command(c byte) (steps int64, err error) {
	cell := &m.tape[m.p]
	switch c {
	case '+':
		if *cell == math.MaxInt64 {
			return 0, fault.ErrOverflow
		}
		*cell++
	case '-':
		if *cell == math.MinInt64 {
			return 0, fault.ErrOverflow
		}
		*cell--
	case 'r':
		*cell = 0
	case '>':
		err = m.goTo(int64(m.p) + 1)
	case '<':
		err = m.goTo(int64(m.p) - 1)
	case 'p':
		err = m.console.PrintNumber(*cell)
	case 'c':
		err = m.console.PrintChar(*cell)
		if err == nil && m.printsLines {
			err = m.console.WriteByte('\n')
		}
	case 'i', 's':
		err = m.read(c)
	case 'a':
		return m.printAll()
	case 'h':
		err = m.waitForEnter()
	case 't':
		return m.printElapsed()
	}
	return 1, err
}

func (m *integerMachine) read(c byte) (err error) {
	var value int64
	switch {
	case c == 'i':
		value, err = m.console.ReadNumber()
	case m.readsLines:
		value, err = m.console.ReadLineChar()
	default:
		value, err = m.console.ReadChar()
	}
	if err == nil {
		m.tape[m.p] = value
	}
	return err
}

func (m *integerMachine) goTo(cell int64) error {
	switch {
	case cell < 0 && m.clamps:
		cell = 0
	case cell < 0:
		return fault.Newf(diag.LeftOfTape, "the pointer starts at cell 500, and the tape grows only to the right",
			"the pointer would move left of cell 0")
	case cell < int64(len(m.tape)):
	case cell >= int64(m.MaxCells):
		return fault.CellLimit("the tape", m.MaxCells)
	default:
		m.grow(min(max(2*len(m.tape), int(cell)+1), m.MaxCells))
	}
	m.p = int(cell)
	return nil
}

// grow lengthens the tape. A tape that is large already will probably keep
// growing, so it gets its full capacity at once. Untouched pages cost nothing,
// and no old copies are left for the garbage collector.
func (m *integerMachine) grow(length int) {
	if length > cap(m.tape) {
		capacity := length
		if length > limit.Cells/16 {
			capacity = max(length, min(m.MaxCells, limit.Cells))
		}
		m.tape = append(make([]int64, 0, capacity), m.tape...)
	}
	m.tape = m.tape[:length]
}

// What one cell of the tape counts for in [environment.weigh], for "[f]" and for "a".
const findCost, printAllCost = 8, 16

// find moves to the lowest cell that holds value, if there is one. It returns
// the steps that the search counts for.
func (m *integerMachine) find(value int64) (steps int64, err error) {
	if at := slices.Index(m.tape, value); at >= 0 {
		m.p = at
		return m.weigh(findCost * at), nil
	}
	if value == 0 { // the first cell past the end holds 0
		err = m.goTo(int64(len(m.tape)))
	}
	return m.weigh(findCost * len(m.tape)), err
}

// printAll prints the cells that are not 0 as a line, or nothing if one of
// them is no character.
func (m *integerMachine) printAll() (steps int64, err error) {
	for _, cell := range m.tape {
		if err := console.CheckChar(cell); err != nil {
			return 0, err
		}
	}
	for _, cell := range m.tape {
		if cell == 0 {
			continue
		}
		if err := m.console.PrintChar(cell); err != nil {
			return 0, err
		}
	}
	return m.weigh(printAllCost * len(m.tape)), m.console.WriteByte('\n')
}

// waitForEnter waits for Enter, if there is someone to press it.
func (m *integerMachine) waitForEnter() error {
	if m.terminal == nil {
		file, ok := m.Stdin.(interface{ Fd() uintptr })
		m.terminal = new(ok && term.IsTerminal(int(file.Fd())))
	}
	if !*m.terminal {
		return nil
	}
	if err := m.printStderr("Press Enter to continue"); err != nil {
		return err
	}
	_, err := m.console.ReadLine()
	return err
}

func (m *integerMachine) printElapsed() (steps int64, err error) {
	const systemCall = 4096 // writing takes about as long as going over so many cells
	return m.weigh(systemCall), m.printStderr(fmt.Sprintf("elapsed time: %d ms\n", time.Since(m.started).Milliseconds()))
}

// printStderr writes to Stderr, after the output so far.
func (m *integerMachine) printStderr(text string) error {
	if m.Stderr == nil {
		return nil
	}
	err := m.console.Flush()
	_, _ = io.WriteString(m.Stderr, text) // failing to write a message does not stop the program
	return err
}
