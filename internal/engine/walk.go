package engine

import "esokit/internal/engine/ir"

// walk interprets the tokens until they end, the fuel is spent, or compiled code
// takes over. It is exact about steps and about the tape limit.
func (m *core[C]) walk() (err error) {
	t, f := &m.tape, &m.frame
	for m.pc < len(m.tokens) && f.Fuel > 0 && m.active == nil {
		token, cell := m.tokens[m.pc], &t.cells[t.p]
		n := token.Arg()
		switch token.Command() {
		case ir.Inc:
			*cell += C(n)
		case ir.Dec:
			*cell -= C(n)
		case ir.Right:
			if t.p += n; t.p > t.last {
				err = t.visit()
			}
		case ir.Left:
			if t.p -= n; t.p < t.first {
				err = t.visit()
			}
		case ir.Print:
			if f.Out = append(f.Out, byte(*cell)); len(f.Out) == cap(f.Out) {
				err = m.flush()
			}
		case ir.Get:
			err = m.read()
		case ir.Open:
			if *cell == 0 {
				m.pc = n
			}
			n = 1
		case ir.Close:
			if *cell != 0 {
				m.repeat(n)
			}
			n = 1
		}
		if err != nil {
			return err
		}
		m.pc++
		m.walked++
		f.Fuel -= int64(n)
	}
	return nil
}

// repeat takes the closing bracket at pc, whose number is link, back to the top
// of its loop: in compiled code, if there is any or it is time to make some.
func (m *core[C]) repeat(link int) {
	if link < len(m.tokens) {
		if m.walked >= m.due {
			m.compileAround(link, m.pc)
		}
		if link = m.tokens[m.pc].Arg(); link < len(m.tokens) {
			m.pc = link
			return
		}
	}
	e := &m.entries[link-len(m.tokens)]
	m.pc = int(e.open)
	m.enter(e)
}
