package lower

import "esokit/internal/hub"

// The stacks lie to the right of the register's frame, in rows. A row has a
// slot for each stack: a cell that says whether it is used, and a word. The
// top is always in row 1, so a push or a pop shifts the rest by a row.
//
//	            row 0                   row 1             row 2
//	| register | 0 length | 0 length | 1 top | 0 0 | 1 next | 0 0 | ...
//	             stack 0    stack 1
//
// Row 0 is never used, which stops a walk back. Its words hold the lengths of
// those stacks whose length the program asks for.
type stack struct {
	*frame
	used, row cell // the mark of the top slot, and the size of a row
}

func (f *frame) stack(n int) stack {
	slot := cell(1 + f.limbs)
	row := slot * cell(f.stacks)
	return stack{f, cell(f.limbs) + row + slot*cell(n), row}
}

// limbPairs calls do with each limb of the register and of the top.
func (s stack) limbPairs(do func(register, top cell)) {
	for i := range cell(s.limbs) {
		do(i, s.used+1+i)
	}
}

func (s stack) lower(kind hub.Kind, measured bool) {
	if measured && kind != hub.Len && kind != hub.Equals {
		s.measure(kind)
	}
	switch kind {
	case hub.Push:
		s.push()
	case hub.Pop:
		s.pop()
	case hub.Len:
		s.limbPairs(func(register, top cell) {
			s.clear(register)
			s.copy(top-s.row, register)
		})
	case hub.Equals:
		s.equals()
	default:
		s.drop()
	}
}

// measure brings the length up to date, before an operation that changes it.
func (s stack) measure(kind hub.Kind) {
	length := binary{s.frame, s.used + 1 - s.row}
	switch kind {
	case hub.Push:
		length.increase(1, hub.Any)
	case hub.Pop:
		s.ifNonzero(s.used, func() { length.increase(-1, hub.Any) })
	default:
		s.clear(length.tested()...)
	}
}

func (s stack) push() {
	s.walk(s.used, s.row)
	s.inc(s.used)
	s.while(s.used-s.row, func() {
		s.limbPairs(func(_, limb cell) { s.transfer(limb-s.row, limb) })
		s.slide(-s.row)
	})
	s.limbPairs(s.copy)
}

func (s stack) pop() {
	s.limbPairs(func(register, top cell) {
		s.clear(register)
		s.transfer(top, register)
	})
	s.while(s.used+s.row, func() {
		s.limbPairs(func(_, limb cell) { s.transfer(limb+s.row, limb) })
		s.slide(s.row)
	})
	s.clear(s.used)
	s.walk(s.used-s.row, -s.row)
}

func (s stack) drop() {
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
func (s stack) equals() {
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
