package probe

import (
	"encoding/binary"
	"slices"

	"esokit/interp"
)

// An Address names a cell of the tape or of a stack.
type Address struct {
	memory int32 // tapeMemory, or tapeMemory+1+n for stack n; 0 in the zero Address
	index  int32
}

const tapeMemory = 1

// A cell holds a value, which may be marked as forgotten: see [Machine.Forget]. Such a
// cell still has its value, so that the run can go on. The mark is the address at which
// it was forgotten. A push or a pop copies the mark, and overwriting the cell removes it.
type cell struct {
	value     int64
	forgotten Address
}

func (c *cell) isForgotten() bool { return c.forgotten.memory != 0 }

// use returns a cell's value for a test or for output. If the value was forgotten,
// use notes that it is needed.
func (m *Machine) use(c *cell) int64 {
	if c.isForgotten() {
		m.needed = append(m.needed, c.forgotten)
		c.forgotten = Address{}
	}
	return c.value
}

// Needed returns the addresses whose forgotten values the run has tested or printed.
// If there are none, it would have gone the same way whatever they held.
func (m *Machine) Needed() []Address { return m.needed }

// Forget marks the values of a waiting machine as unknown, except for zeros and
// for those at the addresses to keep.
func (m *Machine) Forget(keep map[Address]bool) {
	if m.status != Waiting {
		return
	}
	if m.eof != interp.EOFKeep {
		m.tape[m.p] = cell{} // the read will overwrite it
	}
	forget(m.tape, Address{tapeMemory, int32(m.first)}, keep)
	for i, stack := range m.stacks {
		forget(stack, Address{memory: int32(tapeMemory + 1 + i)}, keep)
	}
}

// forget marks cells, the first of which is at an address.
func forget(cells []cell, first Address, keep map[Address]bool) {
	for i := range cells {
		c := &cells[i]
		address := Address{first.memory, first.index + int32(i)}
		if c.value != 0 && !c.isForgotten() && !keep[address] {
			c.forgotten = address
		}
	}
}

// AppendState appends an encoding of all that decides the rest of a run. Two
// machines with the same encoding do the same on every input, unless one needs a
// forgotten value.
func (m *Machine) AppendState(b []byte) []byte {
	b = append(b, byte(m.status))
	if m.status != Waiting {
		return b
	}
	// Zeros at the ends are cut off, as the tape holds zeros beyond them too.
	tape, first := m.tape, m.first
	for len(tape) > 0 && tape[len(tape)-1] == (cell{}) {
		tape = tape[:len(tape)-1]
	}
	for len(tape) > 0 && tape[0] == (cell{}) {
		tape = tape[1:]
		first++
	}
	if len(tape) == 0 {
		first = 0
	}
	for _, n := range [...]int{m.pc, m.first + m.p, first, len(m.input)} {
		b = binary.AppendVarint(b, int64(n))
	}
	b = appendCells(append(b, m.input...), tape)
	for _, stack := range m.stacks {
		b = appendCells(b, stack)
	}
	return b
}

func appendCells(b []byte, cells []cell) []byte {
	b = binary.AppendVarint(b, int64(len(cells)))
	for _, c := range cells {
		if c.isForgotten() {
			b = append(b, 0)
		} else {
			b = binary.AppendVarint(append(b, 1), c.value)
		}
	}
	return b
}

// Cells returns the size of the machine's memory, which is what a copy costs.
func (m *Machine) Cells() int {
	cells := len(m.tape) + len(m.stacks) + len(m.input) + len(m.Output)/16
	for _, stack := range m.stacks {
		cells += len(stack)
	}
	return cells
}

// Set makes m a copy of another machine, reusing its own memory, and returns m.
// m may be the zero Machine.
func (m *Machine) Set(other *Machine) *Machine {
	old := *m
	*m = *other
	m.tape = append(old.tape[:0], other.tape...)
	m.Output = append(old.Output[:0], other.Output...)
	m.input = slices.Clone(other.input)
	m.needed = nil
	m.stacks = slices.Grow(old.stacks[:0], len(other.stacks))[:len(other.stacks)]
	for i, stack := range other.stacks {
		m.stacks[i] = append(m.stacks[i][:0], stack...)
	}
	return m
}
