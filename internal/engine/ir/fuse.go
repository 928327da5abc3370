package ir

import "slices"

// maxFused bounds the assignments that are looked at together.
const maxFused = 48

// effect is a set of assignments that happen at once: each reads the old cells.
type effect []Node

// index returns the index of the assignment to the cell at off, or -1.
func (e effect) index(off int32) int {
	for i := range e {
		if e[i].Off == off {
			return i
		}
	}
	return -1
}

// value returns what is assigned to the cell at off, if anything is.
func (e effect) value(off int32) (Expr, bool) {
	if i := e.index(off); i >= 0 {
		return e[i].Value, true
	}
	return Expr{}, false
}

// effectOf returns what a row of assignments does as a whole. The result
// lasts until the next call.
func (o *optimiser) effectOf(assigns []Node, known *facts) (effect, bool) {
	if len(assigns) > maxFused {
		return nil, false
	}
	e := effect(o.effect[:0])
	for _, n := range assigns {
		value, ok := o.substitute(n.Value, e.value)
		if !ok {
			return nil, false
		}
		// The last write decides the order, so a loop's counter stays near its test.
		if i := e.index(n.Off); i >= 0 {
			e = slices.Delete(e, i, i+1)
		}
		e = append(e, assign(n.Off, o.fold(value, known)).at(n.Pos))
	}
	return slices.DeleteFunc(e, func(n Node) bool { return known.redundant(n.Off, n.Value) }), true
}

// noEffect reports whether assigns change nothing when known holds.
func (o *optimiser) noEffect(assigns []Node, known *facts) bool {
	e, ok := o.effectOf(assigns, known)
	return ok && len(e) == 0
}

// order sorts e so that it can run one assignment at a time: no cell is written
// before its readers have run. It fails on a cycle, such as a swap.
func (e effect) order() bool {
	for ; len(e) > 0; e = e[1:] {
		isUnread := func(n Node) bool {
			return !slices.ContainsFunc(e, func(other Node) bool { return other.Off != n.Off && other.Value.Reads(n.Off) })
		}
		i := slices.IndexFunc(e, isUnread)
		if i < 0 {
			return false
		}
		free := e[i]
		copy(e[1:], e[:i])
		e[0] = free
	}
	return true
}

// fuse appends assigns to out with one store a cell, and updates known. Where
// that is impossible or slower, it tries each half.
//
//	b += a; t = a; a = 0; a = t; t = 0   becomes   b += a; t = 0
func (o *optimiser) fuse(out, assigns []Node, known *facts) []Node {
	e, ok := o.effectOf(assigns, known)
	if len(assigns) > 1 {
		worthwhile := ok && work(e) <= work(assigns)
		ordered := worthwhile && e.order()
		if !ordered {
			half := len(assigns) / 2
			out = o.fuse(out, assigns[:half], known)
			return o.fuse(out, assigns[half:], known)
		}
	}
	for _, n := range e {
		known.assign(n.Off, n.Value)
	}
	return append(out, e...)
}

// work estimates the time that assigns take.
func work(assigns []Node) int {
	n := len(assigns)
	for i := range assigns {
		n += len(assigns[i].Value.Terms)
	}
	return n
}
