package tape

import (
	"maps"
	"slices"

	"esokit/internal/bytecode"
)

// An Effect is what a piece of code does to a tape. Cells are named by their offset
// from the one on which the code starts. For "->++>[-]+<":
//
//	offset   0       1      2
//	cell     add -1  add 2  store 1
//	                 ^ Shift
//
// The zero value is the effect of no code. Each method that takes a command extends
// the code by it.
type Effect struct {
	// Shift is the offset at which the pointer ends. Lowest and Highest are the
	// least and the greatest at which it has been.
	Shift, Lowest, Highest int32

	cells []Cell
	// index finds a cell by its offset. It is nil while there are few.
	index map[int32]int
}

// fewCells is the most cells that an Effect searches one by one.
const fewCells = 128

// A Cell is what code does to one cell.
type Cell struct {
	Offset int32
	Change Change
	// Read says that the code tests or prints the cell.
	Read bool
	// Amount is the number that is added or stored.
	Amount int64
}

// A Change says how code changes a cell.
type Change uint8

// The changes.
const (
	Unchanged Change = iota
	Added            // the cell grows by Amount, which may come to 0
	Stored           // the cell ends as Amount
	Clobbered        // the cell may end as anything
)

// Cells lists the cells that the code reads or changes, in the order in which it
// first does so. The caller must not change the list.
func (e *Effect) Cells() []Cell { return e.cells }

// At returns what the code does to the cell at an offset.
func (e *Effect) At(offset int32) Cell {
	if i := e.find(offset); i >= 0 {
		return e.cells[i]
	}
	return Cell{Offset: offset}
}

// IsLinear reports whether the code only adds and moves.
func (e *Effect) IsLinear() bool {
	return !slices.ContainsFunc(e.cells, func(c Cell) bool { return c.Change != Added || c.Read })
}

// Reset makes e the effect of no code, and keeps its memory for reuse.
func (e *Effect) Reset() { *e = Effect{cells: e.cells[:0]} }

// Clone returns a copy that shares no memory with e.
func (e *Effect) Clone() *Effect {
	return &Effect{Shift: e.Shift, Lowest: e.Lowest, Highest: e.Highest, cells: slices.Clone(e.cells), index: maps.Clone(e.index)}
}

// Move moves the pointer by n cells.
func (e *Effect) Move(n int32) {
	e.Shift += n
	e.Lowest = min(e.Lowest, e.Shift)
	e.Highest = max(e.Highest, e.Shift)
}

// Add adds n to the current cell.
func (e *Effect) Add(n int64) {
	c := e.touch(e.Shift)
	if c.Change == Unchanged {
		c.Change = Added
	}
	if c.Change != Clobbered {
		c.Amount += n
	}
}

// Store sets the current cell to n.
func (e *Effect) Store(n int64) { e.touch(e.Shift).overwrite(Stored, n) }

// Clobber gives the current cell a value that is not known, as input does.
func (e *Effect) Clobber() { e.touch(e.Shift).overwrite(Clobbered, 0) }

// Read tests or prints the current cell.
func (e *Effect) Read() { e.touch(e.Shift).Read = true }

// Loop runs a body for as long as the current cell is not 0. The body's Shift must be 0.
func (e *Effect) Loop(body *Effect) {
	for _, inner := range body.cells {
		c := e.touch(e.Shift + inner.Offset)
		c.Read = c.Read || inner.Read
		if inner.Change != Unchanged {
			c.overwrite(Clobbered, 0)
		}
	}
	e.Read()
	e.Store(0)
	e.Lowest = min(e.Lowest, e.Shift+body.Lowest)
	e.Highest = max(e.Highest, e.Shift+body.Highest)
}

// maxShift bounds the moves that [Effect.Apply] follows, so that no offset overflows.
const maxShift = 1 << 30

// Apply extends the code by an op. Of a jump it notes only the test. It returns false
// if the effect can no longer be told, as after a move to a cell with a given number.
func (e *Effect) Apply(op bytecode.Op) (ok bool) {
	switch op.Code {
	case bytecode.Add:
		e.Add(op.Value)
	case bytecode.Store:
		e.Store(op.Value)
	case bytecode.Move:
		if shift := int64(e.Shift) + op.Value; max(shift, -shift) >= maxShift {
			return false
		}
		e.Move(int32(op.Value))
	case bytecode.GoTo, bytecode.Find:
		return false
	case bytecode.JumpIfZero, bytecode.JumpIfNonzero, bytecode.CountingLoop, bytecode.Push, bytecode.Equals,
		bytecode.PrintByte, bytecode.PrintChar, bytecode.PrintCharOrLine, bytecode.PrintNonzeroChar,
		bytecode.PrintNumber, bytecode.PrintAll: // the last reads every cell, but only this one is noted
		e.Read()
	}
	if op.Writes() && op.Code != bytecode.Add && op.Code != bytecode.Store {
		e.Clobber()
	}
	return true
}

func (c *Cell) overwrite(change Change, amount int64) {
	c.Change = change
	c.Amount = amount
}

// find returns the index of the cell at an offset, or -1.
func (e *Effect) find(offset int32) int {
	if e.index == nil {
		return slices.IndexFunc(e.cells, func(c Cell) bool { return c.Offset == offset })
	}
	if i, ok := e.index[offset]; ok {
		return i
	}
	return -1
}

// touch returns the cell at an offset, and lists it if it is new.
func (e *Effect) touch(offset int32) *Cell {
	if i := e.find(offset); i >= 0 {
		return &e.cells[i]
	}
	e.cells = append(e.cells, Cell{Offset: offset})
	if len(e.cells) > fewCells {
		if e.index == nil {
			e.index = map[int32]int{}
		}
		for i := len(e.index); i < len(e.cells); i++ {
			e.index[e.cells[i].Offset] = i
		}
	}
	return &e.cells[len(e.cells)-1]
}
