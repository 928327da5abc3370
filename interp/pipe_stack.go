package interp

import "slices"

// chunkSize is the number of cells that move between top and chunks at a time.
const chunkSize = 1024

// A stack keeps its upper part in a slice and the rest in chunks of a fixed
// size. It never copies all its cells to grow, and the chunks that it frees can
// serve other stacks, so memory stays proportional to the cells in use.
type stack struct {
	top    []int64 // at most two chunks long; empty only if there are no chunks
	chunks []*[chunkSize]int64
}

func (s *stack) len() int { return len(s.top) + len(s.chunks)*chunkSize }

// peek returns -1, which no value equals, if the stack is empty.
func (s *stack) peek() int64 {
	if len(s.top) == 0 {
		return -1
	}
	return s.top[len(s.top)-1]
}

// equals is Pipe's "=".
func (s *stack) equals(value int64) int64 {
	if s.peek() == value {
		return 1
	}
	return 0
}

func (s *stack) push(value int64) {
	if len(s.top) >= 2*chunkSize {
		s.chunks = append(s.chunks, (*[chunkSize]int64)(slices.Clone(s.top[:chunkSize])))
		s.top = s.top[:copy(s.top, s.top[chunkSize:])]
	}
	if len(s.top) == cap(s.top) {
		s.top = append(make([]int64, 0, max(16, 2*len(s.top))), s.top...)
	}
	s.top = append(s.top, value)
}

// pop needs a stack that is not empty.
func (s *stack) pop() int64 {
	value := s.peek()
	s.top = s.top[:len(s.top)-1]
	if last := len(s.chunks) - 1; len(s.top) == 0 && last >= 0 {
		s.top = append(s.top, s.chunks[last][:]...)
		s.chunks = slices.Delete(s.chunks, last, last+1)
	}
	return value
}

func (s *stack) empty() { s.top, s.chunks = s.top[:0], nil }

func (s *stack) view(n int) Stack {
	view := Stack{Len: s.len(), Top: make([]int64, min(n, s.len()))}
	for i := range view.Top {
		if at := view.Len - len(view.Top) + i; at/chunkSize < len(s.chunks) {
			view.Top[i] = s.chunks[at/chunkSize][at%chunkSize]
		} else {
			view.Top[i] = s.top[at-len(s.chunks)*chunkSize]
		}
	}
	return view
}
