package engine

import "esokit/internal/engine/ir"

// link pairs the brackets of code.
func link(code string) []int32 {
	links := make([]int32, len(code))
	// Until it is closed, an opening bracket links to the one around it.
	open := int32(-1)
	for i := 0; i < len(code); i++ {
		switch code[i] {
		case '[':
			links[i], open = open, int32(i)
		case ']':
			links[i], open, links[open] = open, links[open], int32(i)
		}
	}
	return links
}

// walk interprets the source until it ends, the fuel is spent, or a compiled
// loop takes over. It is exact about steps and about the tape limit.
func (m *core[C]) walk() error {
	t, f := &m.tape, &m.frame
	for m.pc < len(m.code) && f.Fuel > 0 && m.active == nil {
		var err error
		at, n := m.pc, 1
		switch c := m.code[at]; c {
		case '+':
			n = ir.RunLength(m.code, at)
			t.cells[t.p] += C(n)
		case '-':
			n = ir.RunLength(m.code, at)
			t.cells[t.p] -= C(n)
		case '>':
			n = ir.RunLength(m.code, at)
			t.p += n
			err = t.visit()
		case '<':
			n = ir.RunLength(m.code, at)
			t.p -= n
			err = t.visit()
		case '.':
			if f.Out = append(f.Out, byte(t.cells[t.p])); len(f.Out) == cap(f.Out) {
				err = m.flush()
			}
		case ',':
			err = m.read()
		case '[':
			at = m.opening(at)
		case ']':
			at = m.closing(at)
		}
		if err != nil {
			return err
		}
		m.pc = at + n
		f.Fuel -= int64(n)
		m.credit++
	}
	return nil
}

// opening runs the bracket at open, and returns the bracket to go on after.
func (m *core[C]) opening(open int) int {
	link, zero := m.links[open], m.tape.cells[m.tape.p] == 0
	switch {
	case link >= 0 && zero:
		return int(link)
	case zero:
		return m.units[^link].close
	case link < 0:
		m.enter(m.units[^link])
	}
	return open
}

// closing runs the bracket at close, and returns the bracket to go on after.
func (m *core[C]) closing(close int) int {
	if m.tape.cells[m.tape.p] == 0 {
		return close
	}
	open := int(m.links[close])
	if m.links[open] >= 0 {
		m.consider(open, close)
	}
	return m.opening(open)
}
