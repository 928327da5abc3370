package lower

import "esokit/translate/internal/hub"

// A stackForm is a way to lay out a program's stacks.
type stackForm uint8

// The forms. The last two keep each value plus 1 in one cell, so that the cell
// also says that it is used. They keep no lengths.
const (
	markedRows stackForm = iota
	plainRows
	sliding
)

// chooseStackForm picks the cheapest form that a program allows.
func chooseStackForm(l layout, p *hub.Program) stackForm {
	switch {
	case l.stacks == 0, l.limbs != 1, p.Find(needsMarkedRows) != nil:
		return markedRows
	case l.stacks == 1 && l.machine == Bytes && !l.codec && p.First(hub.Move) == nil:
		return sliding
	}
	return plainRows
}

// needsMarkedRows reports whether a node asks for a length, or brings a value to a
// stack that leaves no room in a byte to add 1.
func needsMarkedRows(n *hub.Node) bool {
	if n.Kind == hub.Push || n.Kind == hub.Equals {
		return !n.In.Within(hub.Range{Lo: 0, Hi: 254})
	}
	return n.Kind == hub.Len
}

// A stackCode has the templates of one stack. The register is 0 before
// pop and nonEmpty.
type stackCode interface {
	// push may leave the register at 0, unless it is told to keep it.
	push(keep bool)
	pop()
	nonEmpty()
	equals()
	drop()
}

// A plainStack lies in rows as a [markedStack] does, with one cell for a slot.
//
//	            row 0  row 1   row 2
//	| register | 0 0 | top 0 | next 0 | ...      two stacks, the second empty
type plainStack struct {
	*frame
	top, row cell
}

func (s plainStack) push(keep bool) {
	s.walk(s.top, s.row)
	s.while(s.top-s.row, func() {
		s.transfer(s.top-s.row, s.top)
		s.slide(-s.row)
	})
	s.inc(s.top)
	s.transferOrCopy(0, s.top, keep)
}

func (s plainStack) pop() {
	s.countDown(s.top, func() { s.transfer(s.top, 0) })
	s.while(s.top+s.row, func() {
		s.transfer(s.top+s.row, s.top)
		s.slide(s.row)
	})
	s.walk(s.top-s.row, -s.row)
}

func (s plainStack) nonEmpty() {
	s.while(s.top, func() {
		s.transfer(s.top, s.top-s.row)
		s.inc(0)
	})
	s.transfer(s.top-s.row, s.top)
}

func (s plainStack) equals() { s.equalsEntry(s.top) }

func (s plainStack) drop() {
	s.walk(s.top, s.row)
	s.while(s.top-s.row, func() {
		s.clear(s.top - s.row)
		s.slide(-s.row)
	})
}

// equalsEntry stores whether a cell holds the register plus 1. The register may
// wrap or go negative on the way.
func (f *frame) equalsEntry(entry cell) {
	f.countDown(entry, func() {
		f.inc(f.t)
		f.dec(0)
	})
	f.transfer(f.t, entry)
	f.inc(0)
	f.block(hub.While, 0, hub.Any, func() {
		f.clear(0)
		f.inc(f.t)
	})
	f.inc(0)
	f.countDown(f.t, func() { f.dec(0) })
}

// A slidingStack is a program's only stack, and the register its only cell. The
// frame then moves along with the top, so no value has to shift.
//
//	| 0 | bottom | ... | top | f | t | register |
type slidingStack struct {
	*frame
	top cell
}

func (s slidingStack) push(keep bool) {
	if keep {
		s.transfer(0, 1, s.f)
	} else {
		s.transfer(0, s.f)
	}
	s.inc(s.f)
	s.slide(1)
}

// ifAny is a fork on the top, with f for its flag. The body may slide the frame.
func (s slidingStack) ifAny(body func()) {
	s.inc(s.f)
	s.while(s.top, func() {
		s.dec(s.f)
		body()
		s.slide(1)
	})
	s.countDown(s.f, func() { s.slide(1) })
	s.slide(-1)
}

func (s slidingStack) pop() {
	s.ifAny(func() {
		s.dec(s.top)
		s.transfer(s.top, s.t)
		s.slide(-1)
	})
}

func (s slidingStack) nonEmpty() { s.ifAny(func() { s.inc(0) }) }

func (s slidingStack) equals() { s.equalsEntry(s.top) }

func (s slidingStack) drop() {
	s.while(s.top, func() {
		s.clear(s.top)
		s.transfer(0, s.t)
		s.slide(-1)
	})
}
