package engine

import "esokit/internal/engine/ir"

// walk interprets the tokens until they end, the fuel is spent, or compiled code
// takes over. It is exact about the tape limit.
func (m *core[C]) walk() (err error) {
	t, f := &m.tape, &m.frame
	for err == nil && m.active == nil && f.Fuel > 0 && m.pc < len(m.tokens) {
		if !m.stroll() {
			continue
		}
		token := m.tokens[m.pc]
		switch token.Command() {
		case ir.Right:
			t.p += token.Arg()
			err = t.visit()
		case ir.Left:
			t.p -= token.Arg()
			err = t.visit()
		case ir.Print:
			if f.Out = append(f.Out, byte(t.cells[t.p])); len(f.Out) == cap(f.Out) {
				err = m.flush()
			}
		case ir.Get:
			err = m.read()
		case ir.Close:
			m.repeat(token.Arg())
		}
		if err == nil {
			m.pc++
			m.walked++
			f.Fuel -= int64(token.Len())
		}
	}
	return err
}

// stroll is the part of walk that calls nothing, and so stays in registers. It
// reports whether it has stopped at a token that needs more than that.
func (m *core[C]) stroll() (blocked bool) {
	tokens, cells, first, last := m.tokens, m.tape.cells, m.tape.first, m.tape.last
	pc, p, fuel, walked := m.pc, m.tape.p, m.frame.Fuel, m.walked
walking:
	for ; pc < len(tokens) && fuel > 0; pc, walked = pc+1, walked+1 {
		n := tokens[pc].Arg()
		switch tokens[pc].Command() {
		case ir.Inc:
			cells[p] += C(n)
		case ir.Dec:
			cells[p] -= C(n)
		case ir.Right:
			if p+n > last {
				break walking
			}
			p += n
		case ir.Left:
			if p-n < first {
				break walking
			}
			p -= n
		case ir.Open:
			if cells[p] == 0 {
				pc = n
			}
			n = 1
		case ir.Close:
			if cells[p] != 0 {
				// The number of a compiled loop lies past pc, so it stops here too.
				if pc-n <= maxMultiply || walked >= m.due {
					break walking
				}
				pc = n
			}
			n = 1
		case ir.Print, ir.Get:
			break walking
		}
		fuel -= int64(n)
	}
	m.pc, m.tape.p, m.frame.Fuel, m.walked = pc, p, fuel, walked
	return pc < len(tokens) && fuel > 0
}

// repeat takes the closing bracket at pc, whose number is link, back to the top
// of its loop: in compiled code, if there is any or it is time to make some.
// A loop that only multiplies is finished instead.
func (m *core[C]) repeat(link int) {
	if link < len(m.tokens) {
		if m.pc-link <= maxMultiply && m.multiply(m.tokens[link+1:m.pc]) {
			return
		}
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

// maxMultiply bounds the tokens of a loop that the walker tries to solve.
const maxMultiply = 16

// multiply does all the remaining passes through body at once, if it only adds
// constants to cells that are in use, and counts by one. Such loops take most of
// the steps of code that is too cold to compile.
func (m *core[C]) multiply(body []ir.Token) bool {
	t := &m.tape
	p, step := t.p, C(0)
	for _, token := range body {
		if token.Command() >= ir.Print {
			return false
		}
		by, amount := effect[C](token)
		if p += by; p < t.first || p > t.last {
			return false
		} else if p == t.p {
			step += amount
		}
	}
	if p != t.p || step != 1 && step != ^C(0) {
		return false
	}
	passes := -step * t.cells[p]
	for _, token := range body {
		by, amount := effect[C](token)
		p += by
		t.cells[p] += passes * amount
	}
	m.walked += 2 * int64(len(body))
	return true
}

// effect returns how far a run of commands moves, and how much it adds.
func effect[C ir.Cell](token ir.Token) (by int, amount C) {
	switch n := token.Arg(); token.Command() {
	case ir.Inc:
		return 0, C(n)
	case ir.Dec:
		return 0, -C(n)
	case ir.Right:
		return n, 0
	default:
		return -n, 0
	}
}
