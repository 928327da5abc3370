package ir

import "slices"

// optimiser holds the memory of one compilation. Fresh pages cost more than the
// optimiser's own work, so it builds on stacks and in place.
type optimiser struct {
	ring
	stack   []Node // the unfinished bodies of all open blocks
	fused   []Node
	effect  [maxFused]Node
	scratch [2 * maxTerms]Term
	terms   []Term // the unused end of a slab
}

// push doubles a full stack, where append would add only a quarter.
func (o *optimiser) push(n Node) {
	if len(o.stack) == cap(o.stack) {
		o.stack = slices.Grow(o.stack, len(o.stack)+64)
	}
	o.stack = append(o.stack, n)
}

// pop moves the nodes from first on into reuse, or into new memory.
func (o *optimiser) pop(first int, reuse []Node) []Node {
	nodes := append(reuse[:0], o.stack[first:]...)
	o.stack = o.stack[:first]
	return nodes
}

// save copies the terms of e to lasting memory.
func (o *optimiser) save(e Expr) Expr {
	n := len(e.Terms)
	if n > len(o.terms) {
		o.terms = make([]Term, max(n, 256))
	}
	saved := o.terms[:n:n]
	o.terms = o.terms[n:]
	copy(saved, e.Terms)
	return Expr{e.Const, saved}
}

func (o *optimiser) cell(off int32) Expr { return o.save(Expr{Terms: []Term{{1, off, None}}}) }
