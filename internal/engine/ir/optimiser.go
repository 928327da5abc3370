package ir

import "slices"

// optimiser holds the memory of one compilation. Page faults on new memory would
// cost more than optimising does, so it reuses buffers and rewrites in place.
type optimiser struct {
	arithmetic
	stack   []Node             // the unfinished bodies of all open blocks
	fused   []Node             // the result of fuse
	effect  [maxFused]Node     // the result of effectOf
	scratch [2 * maxTerms]Term // the terms of a sum that is being built
	terms   slab[Term]
	bodies  slab[Node]
}

// slab hands out small slices from a few large ones, each twice the last.
type slab[T any] struct {
	free []T
	size int
}

func (s *slab[T]) take(n int) []T {
	if n > len(s.free) {
		s.size = min(max(2*s.size, 16), 4096)
		s.free = make([]T, max(n, s.size))
	}
	taken := s.free[:n:n]
	s.free = s.free[n:]
	return taken
}

// push adds a node to the innermost open block. It doubles a full stack, where
// append would add only a quarter.
func (o *optimiser) push(n Node) {
	if len(o.stack) == cap(o.stack) {
		o.stack = slices.Grow(o.stack, len(o.stack)+64)
	}
	o.stack = append(o.stack, n)
}

// pop moves the nodes from first on into reuse, or into new memory.
func (o *optimiser) pop(first int, reuse []Node) []Node {
	if n := len(o.stack) - first; n > cap(reuse) {
		reuse = o.bodies.take(n)
	}
	nodes := append(reuse[:0], o.stack[first:]...)
	o.stack = o.stack[:first]
	return nodes
}

// save copies the terms of e to lasting memory.
func (o *optimiser) save(e Expr) Expr {
	saved := o.terms.take(len(e.Terms))
	copy(saved, e.Terms)
	return Expr{e.Const, saved}
}

// cell returns the expression that reads the cell at off.
func (o *optimiser) cell(off int32) Expr { return o.save(Expr{Terms: []Term{{1, off, None}}}) }
