// Package stacks holds Pipe's stacks within one limit for them all. It may use
// interp/internal/fault and internal/limit.
package stacks

import (
	"slices"

	"esokit/internal/limit"
	"esokit/interp/internal/fault"
)

// A Stack is one stack of a [Set].
type Stack struct {
	// Values has the top last. Its capacity is the stack's share of the limit, so a
	// caller may change its length freely within that capacity.
	Values []int64
	memory []int64 // the array that Values starts, which may be longer than the share
}

// Spare returns how many more values fit in the stack's share.
func (s *Stack) Spare() int { return cap(s.Values) - len(s.Values) }

// Pop removes the top value and returns it, or 0 if the stack is empty.
func (s *Stack) Pop() int64 {
	last := len(s.Values) - 1
	if last < 0 {
		return 0
	}
	top := s.Values[last]
	s.Values = s.Values[:last]
	return top
}

// A Set is the stacks of one machine.
type Set struct {
	// All has a stack for each depth of scope. A caller may append empty ones.
	All []Stack
	// MaxCells bounds the values of all stacks together.
	MaxCells int

	granted  int  // the sum of all shares
	hasLarge bool // one stack has been given an array for MaxCells values
}

// Push adds a value to one of the set's stacks, unless the set is full.
func (set *Set) Push(s *Stack, value int64) error {
	if s.Spare() == 0 {
		if grown := set.grow(s); !grown {
			return fault.CellLimit("the stacks", set.MaxCells)
		}
	}
	s.Values = append(s.Values, value)
	return nil
}

// grow gives a full stack a larger share, and reports whether any was left to give.
// The share doubles. Near the limit it grows by at most half of what is left, so
// that the next stack to grow need not reclaim it at once.
func (set *Set) grow(s *Stack) bool {
	more := max(16, len(s.Values))
	if set.granted+more > set.MaxCells {
		set.reclaim()
		more = min(more, (set.MaxCells-set.granted+1)/2)
	}
	length, capacity := len(s.Values), len(s.Values)+more
	if capacity > len(s.memory) {
		size := max(capacity, min(2*length, set.MaxCells))
		// A stack that is large already will probably keep growing, so the first such
		// gets the largest array at once. Untouched pages cost nothing, and no old
		// copies are left for the garbage collector.
		if size > limit.Cells/16 && !set.hasLarge {
			size = max(size, min(set.MaxCells, limit.Cells))
			set.hasLarge = true
		}
		s.memory = make([]int64, size)
		copy(s.memory, s.Values)
	}
	s.Values = s.memory[:length:capacity]
	set.granted += more
	return more > 0
}

// reclaim cuts each share to the stack's length, and frees the array of a stack
// that has shrunk to a quarter of its share.
func (set *Set) reclaim() {
	set.granted = 0
	for i := range set.All {
		s := &set.All[i]
		length := len(s.Values)
		if cap(s.Values) > 4*length+1024 {
			s.memory = slices.Clone(s.Values)
		}
		s.Values = s.memory[:length:length]
		set.granted += length
	}
}
