package engine

import "esokit/internal/engine/ir"

// interpret runs the tokens until they end, the fuel is spent, or compiled code
// takes over. It enforces the tape limit exactly.
func (m *core[C]) interpret() (err error) {
	t, st := &m.tape, &m.state
	for err == nil && m.active == nil && st.Fuel > 0 && m.pc < len(m.tokens) {
		blocked := m.interpretFast()
		if !blocked {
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
			st.Out = append(st.Out, byte(t.cells[t.p]))
			if len(st.Out) == cap(st.Out) {
				err = m.flush()
			}
		case ir.Get:
			err = m.read()
		case ir.Close:
			m.repeat(token.Arg())
		}
		if err == nil {
			m.pc++
			m.interpreted++
			st.Fuel -= int64(token.Len())
		}
	}
	return err
}

// interpretFast is the fast path of interpret. It makes no calls, so its
// variables stay in registers. It reports whether it stopped at a token that
// needs the slow path.
func (m *core[C]) interpretFast() (blocked bool) {
	tokens, cells := m.tokens, m.tape.cells
	first, last := m.tape.first, m.tape.last
	pc, p := m.pc, m.tape.p
	fuel, interpreted := m.state.Fuel, m.interpreted
loop:
	for ; pc < len(tokens) && fuel > 0; pc++ {
		n := tokens[pc].Arg()
		switch tokens[pc].Command() {
		case ir.Inc:
			cells[p] += C(n)
		case ir.Dec:
			cells[p] -= C(n)
		case ir.Right:
			if p+n > last {
				break loop
			}
			p += n
		case ir.Left:
			if p-n < first {
				break loop
			}
			p -= n
		case ir.Open:
			if cells[p] == 0 {
				pc = n
			}
			n = 1
		case ir.Close:
			if cells[p] != 0 {
				// The slow path takes a loop that may be a multiplication, and one that is
				// due to be compiled. For a compiled loop n is greater than pc, so the
				// first test holds for that too.
				if pc-n <= maxMultiply || interpreted >= m.due {
					break loop
				}
				pc = n
			}
			n = 1
		case ir.Print, ir.Get:
			break loop
		}
		fuel -= int64(n)
		interpreted++
	}
	m.pc, m.tape.p = pc, p
	m.state.Fuel, m.interpreted = fuel, interpreted
	return pc < len(tokens) && fuel > 0
}

// repeat jumps from the closing bracket at pc, whose argument is link, to the
// top of its loop. It enters compiled code if the loop has any or is due to be
// compiled. A multiplication loop is finished at once instead.
func (m *core[C]) repeat(link int) {
	if link < len(m.tokens) {
		if m.pc-link <= maxMultiply {
			if finished := m.multiply(m.tokens[link+1 : m.pc]); finished {
				return
			}
		}
		if m.interpreted >= m.due {
			m.compileAround(link, m.pc)
		}
		link = m.tokens[m.pc].Arg()
		if link < len(m.tokens) {
			m.pc = link
			return
		}
	}
	e := &m.entries[link-len(m.tokens)]
	m.pc = int(e.open)
	m.enter(e)
}

// maxMultiply bounds the tokens of a loop that the interpreter tries to solve.
const maxMultiply = 16

// multiply does all the remaining rounds of a loop at once, and reports whether it
// could. The body must only add constants to cells that are in use, and count by one.
// Such loops take most of the steps of code that is too cold to compile.
func (m *core[C]) multiply(body []ir.Token) bool {
	t := &m.tape
	p := t.p
	var step C // what a round adds to the counter
	for _, token := range body {
		if token.Command() >= ir.Print {
			return false
		}
		by, amount := effect[C](token)
		p += by
		if p < t.first || p > t.last {
			return false
		}
		if p == t.p {
			step += amount
		}
	}
	countsByOne := step == 1 || step == ^C(0)
	if p != t.p || !countsByOne {
		return false
	}
	rounds := -step * t.cells[p]
	for _, token := range body {
		by, amount := effect[C](token)
		p += by
		t.cells[p] += rounds * amount
	}
	m.interpreted += 2 * int64(len(body))
	return true
}

// effect returns how far a run of commands moves, and how much it adds.
func effect[C ir.Cell](token ir.Token) (by int, amount C) {
	n := token.Arg()
	switch token.Command() {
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
