package lower

import "esokit/translate/internal/hub"

// A markedStack lies to the right of the register's frame, in rows. A row has a
// slot for each stack: a cell that says whether it is used, and a word. The
// top is always in row 1, so a push or a pop shifts the rest by a row.
//
//	            row 0                   row 1             row 2
//	| register | 0 length | 0 length | 1 top | 0 0 | 1 next | 0 0 | ...
//	             stack 0    stack 1
//
// Row 0 is never used, which stops a walk back. Its words hold the lengths of
// those stacks whose length the program asks for.
type markedStack struct {
	*frame
	used, row   cell // the mark of the top slot, and the size of a row
	keepsLength bool
}

// slot returns the size of one stack's part of a row.
func (l layout) slot() cell {
	if l.stackForm == markedRows {
		return cell(1 + l.limbs)
	}
	return 1
}

// row returns the size of a row.
func (l layout) row() cell { return l.slot() * cell(l.stacks) }

// stack returns the templates of stack n.
func (f *frame) stack(n int64, keepsLength bool) stackCode {
	top := cell(f.limbs) + f.row() + f.slot()*cell(n)
	switch f.stackForm {
	case sliding:
		return slidingStack{f, f.f - 1}
	case plainRows:
		return plainStack{f, top, f.row()}
	}
	return markedStack{f, top, f.row(), keepsLength}
}

// onStack writes an operation on stack n, for a register within in. A Push that
// does not keep the register leaves it 0.
func (f *frame) onStack(kind hub.Kind, n int64, in hub.Range, keepsLength, keep bool) {
	if kind == hub.Pop || kind == hub.Len || kind == hub.NonEmpty {
		f.store(0, in)
	}
	s := f.stack(n, keepsLength)
	switch kind {
	case hub.Push:
		s.push(keep)
	case hub.Pop:
		s.pop()
	case hub.Len:
		s.(markedStack).length()
	case hub.NonEmpty:
		s.nonEmpty()
	case hub.Equals:
		s.equals()
	default:
		s.drop()
	}
}

// limbPairs calls do with each limb of the register and of the top.
func (s markedStack) limbPairs(do func(register, top cell)) {
	for i := range cell(s.limbs) {
		do(i, s.used+1+i)
	}
}

func (s markedStack) lengthWord() binary { return binary{s.frame, s.used + 1 - s.row} }

func (s markedStack) length() {
	s.limbPairs(func(register, top cell) { s.copy(top-s.row, register) })
}

func (s markedStack) nonEmpty() { s.copy(s.used, 0) }

func (s markedStack) push(keep bool) {
	if s.keepsLength {
		s.lengthWord().increase(1, hub.Any)
	}
	s.walk(s.used, s.row)
	s.inc(s.used)
	s.while(s.used-s.row, func() {
		s.limbPairs(func(_, limb cell) { s.transfer(limb-s.row, limb) })
		s.slide(-s.row)
	})
	s.limbPairs(func(register, top cell) { s.transferOrCopy(register, top, keep) })
}

func (s markedStack) pop() {
	if s.keepsLength {
		s.countDown(s.used, func() {
			s.lengthWord().increase(-1, hub.Any)
			s.inc(s.used - s.row)
		})
		s.transfer(s.used-s.row, s.used)
	}
	s.limbPairs(func(register, top cell) { s.transfer(top, register) })
	s.while(s.used+s.row, func() {
		s.limbPairs(func(_, limb cell) { s.transfer(limb+s.row, limb) })
		s.slide(s.row)
	})
	s.clear(s.used)
	s.walk(s.used-s.row, -s.row)
}

func (s markedStack) drop() {
	if s.keepsLength {
		s.clear(s.lengthWord().tested()...)
	}
	s.while(s.used, func() {
		s.limbPairs(func(_, limb cell) { s.clear(limb) })
		s.slide(s.row)
	})
	s.while(s.used-s.row, func() {
		s.clear(s.used - s.row)
		s.slide(-s.row)
	})
}

// equals subtracts each limb of the top from the register's, which may wrap or
// go negative, and sees whether anything is left.
func (s markedStack) equals() {
	equal, saved := s.scratch[0], s.scratch[1]
	s.copy(s.used, equal)
	s.limbPairs(func(register, top cell) {
		s.countDown(top, func() {
			s.dec(register)
			s.inc(saved)
		})
		s.transfer(saved, top)
		s.block(hub.While, register, hub.Any, func() { s.clear(register, equal) })
	})
	s.transfer(equal, 0)
}
