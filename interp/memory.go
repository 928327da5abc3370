package interp

import "esokit/interp/internal/stacks"

// Memory is a view of a machine's memory.
type Memory struct {
	// Cells is a part of the tape. First is the number of its first cell, and
	// Pointer the number of the current one.
	Cells          []int64
	First, Pointer int
	// Register and Stacks are Pipe's: a stack for each open scope, the global
	// one first. In the other languages Stacks is nil.
	Register int64
	Stacks   []Stack
}

// A Stack is a view of one of Pipe's stacks.
type Stack struct {
	Len int
	// Top holds the last values pushed, in that order.
	Top []int64
}

// window views the cells numbered first to last. Cell 0 is tape[origin], and
// cells beyond the tape hold 0.
func window[Cell byte | uint32 | int64](tape []Cell, origin, first, last, pointer int) Memory {
	cells := make([]int64, last-first+1)
	for i := range cells {
		if at := origin + first + i; 0 <= at && at < len(tape) {
			cells[i] = int64(tape[at])
		}
	}
	return Memory{Cells: cells, First: first, Pointer: pointer}
}

// viewStacks views the top radius values of each of Pipe's open stacks.
func viewStacks(register int64, open []stacks.Stack, radius int) Memory {
	view := Memory{Register: register}
	for _, s := range open {
		top := s.Values[max(len(s.Values)-radius, 0):]
		view.Stacks = append(view.Stacks, Stack{Len: len(s.Values), Top: append([]int64{}, top...)})
	}
	return view
}
