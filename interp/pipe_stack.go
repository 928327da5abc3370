package interp

import (
	"slices"

	"esokit/internal/limit"
)

// A stack of Pipe. The capacity of its cells is its share of MaxCells, so the fast
// path keeps to that limit just by keeping to the capacity.
type stack struct {
	cells  []int64
	memory []int64 // which starts with cells
}

func (s *stack) spare() int { return cap(s.cells) - len(s.cells) }

// equals is Pipe's "=".
func (s *stack) equals(value int64) int64 {
	if last := len(s.cells) - 1; last >= 0 && s.cells[last] == value {
		return 1
	}
	return 0
}

func (s *stack) view(n int) Stack {
	return Stack{Len: len(s.cells), Top: append([]int64{}, s.cells[max(len(s.cells)-n, 0):]...)}
}

func (c *pipe) push(s *stack) error {
	if s.spare() == 0 && !c.grow(s) {
		return cellLimit("the stacks", c.MaxCells)
	}
	s.cells = append(s.cells, c.register)
	c.held++
	return nil
}

func (c *pipe) pop(s *stack) {
	c.register = 0
	if last := len(s.cells) - 1; last >= 0 {
		c.register, s.cells = s.cells[last], s.cells[:last]
		c.held--
	}
}

func (c *pipe) empty(s *stack) {
	c.held -= len(s.cells)
	s.cells = s.cells[:0]
}

// grow gives a full stack more capacity, and reports whether any was left. It
// doubles, but takes at most half of what is left, so that the others need not
// take theirs back at once.
func (c *pipe) grow(s *stack) bool {
	more := max(16, len(s.cells))
	if c.granted+more > c.MaxCells {
		c.reclaim()
		more = min(more, (c.MaxCells-c.granted+1)/2)
	}
	length, capacity := len(s.cells), len(s.cells)+more
	if capacity > len(s.memory) {
		size := max(capacity, min(2*length, c.MaxCells))
		// A stack that is large already will probably keep growing. Untouched pages cost
		// nothing, and no old copies are left for the garbage collector.
		if size > limit.Cells/16 && !c.hasLarge {
			size, c.hasLarge = max(size, min(c.MaxCells, limit.Cells)), true
		}
		s.memory = make([]int64, size)
		copy(s.memory, s.cells)
	}
	s.cells = s.memory[:length:capacity]
	c.granted += more
	return more > 0
}

// reclaim takes back all spare capacity, and the memory of stacks that have shrunk.
func (c *pipe) reclaim() {
	c.granted = 0
	for i := range c.stacks {
		s := &c.stacks[i]
		length := len(s.cells)
		if cap(s.cells) > 4*length+1024 {
			s.memory = slices.Clone(s.cells)
		}
		s.cells = s.memory[:length:length]
		c.granted += length
	}
}
