package probe

import (
	"math/bits"
	"slices"

	"esokit/internal/bytecode"
)

// slowSteps is what an op outside the fast loop counts for.
const slowSteps = 4

func (m *Machine) run(budget int64) (steps int64) {
	m.status = running
	for m.status == running {
		steps += m.runFast(budget - steps)
		switch {
		case m.pc >= len(m.Ops):
			m.status = Ended
		case steps > budget:
			m.status = GaveUp
		default:
			steps += m.step()
		}
	}
	return steps
}

// runFast runs ops until the budget is spent, or one needs [Machine.step]. It makes
// no calls, so its variables stay in registers.
func (m *Machine) runFast(budget int64) (steps int64) {
	ops, tape := m.Ops, m.tape
	pc, p := m.pc, m.p
loop:
	for ; uint(pc) < uint(len(ops)); pc, steps = pc+1, steps+1 {
		o, c := &ops[pc], &tape[p]
		switch o.Code {
		case bytecode.Add:
			sum := (c.value + o.Value) & m.mask
			if m.mask < 0 && (!bytecode.InRange(sum) || c.isForgotten()) {
				break loop
			}
			c.value = sum
		case bytecode.Store:
			*c = cell{value: o.Value}
		case bytecode.Move:
			if uint(p+int(o.Value)) >= uint(len(tape)) {
				break loop
			}
			p += int(o.Value)
		case bytecode.Jump:
			if steps > budget {
				break loop
			}
			pc = int(o.Target) - 1
		case bytecode.JumpIfZero:
			if c.isForgotten() {
				break loop
			}
			m.Profile[o.Test].count(c.value)
			if c.value == 0 {
				pc = int(o.Target) - 1
			}
		case bytecode.JumpIfNonzero:
			if c.isForgotten() || steps > budget {
				break loop
			}
			m.Profile[o.Test].count(c.value)
			if c.value != 0 {
				pc = int(o.Target) - 1
			}
		case bytecode.Push:
			s := &m.stacks[o.Value]
			n := len(*s)
			if n == cap(*s) {
				break loop
			}
			*s = (*s)[:n+1]
			(*s)[n] = *c
		case bytecode.Pop:
			if s := &m.stacks[o.Value]; len(*s) > 0 {
				*c = (*s)[len(*s)-1]
				*s = (*s)[:len(*s)-1]
			} else {
				*c = cell{}
			}
		case bytecode.Length:
			*c = cell{value: int64(len(m.stacks[o.Value]))}
		case bytecode.Equals:
			s := m.stacks[o.Value]
			if len(s) == 0 {
				*c = cell{}
				break
			}
			top := &s[len(s)-1]
			if c.isForgotten() || top.isForgotten() {
				break loop
			}
			m.Profile[o.Test].count(c.value - top.value)
			if c.value == top.value {
				*c = cell{value: 1}
			} else {
				*c = cell{}
			}
		case bytecode.Empty, bytecode.CloseScope:
			m.stacks[o.Value] = m.stacks[o.Value][:0]
		default:
			break loop
		}
	}
	m.pc, m.p = pc, p
	return steps
}

// step runs an op at which [Machine.runFast] stopped, and returns the steps that
// this counts for. If runFast stopped only because a value was forgotten, step
// notes that the value is needed, and leaves the op for runFast to try again.
func (m *Machine) step() (steps int64) {
	o, c := &m.Ops[m.pc], &m.tape[m.p]
	switch o.Code {
	case bytecode.Add: // to an integer, which needs its old value since the sum may overflow
		if !bytecode.InRange(m.use(c) + o.Value) {
			m.status = GaveUp
		}
		return 0
	case bytecode.JumpIfZero, bytecode.JumpIfNonzero:
		m.use(c)
		return 0
	case bytecode.Equals:
		s := m.stacks[o.Value]
		m.use(c)
		m.use(&s[len(s)-1])
		return 0
	case bytecode.Push:
		m.stacks[o.Value] = append(m.stacks[o.Value], *c)
		if len(m.stacks[o.Value]) > maxCells/len(m.stacks) {
			m.status = GaveUp
		}
	case bytecode.CountingLoop:
		m.Profile[o.Test].count(m.use(c))
		if c.value != 0 {
			body := m.Ops[o.Target:m.pc]
			steps = 2 * int64(len(body))
			if finished := m.finishLoop(body, o); !finished {
				m.pc = int(o.Target) - 1
			}
		}
	case bytecode.Move:
		m.status = m.goTo(int64(m.first+m.p) + o.Value)
	case bytecode.GoTo:
		m.status = m.goTo(o.Value)
	case bytecode.Find:
		m.status = m.find(o.Value)
		steps = int64(len(m.tape))
	case bytecode.PrintAll:
		m.status = m.printAll()
		steps = int64(len(m.tape))
	case bytecode.ReadByte, bytecode.ReadChar, bytecode.ReadCharOrLine, bytecode.ReadNumber:
		m.status = m.read(o.Code, c)
		if m.status == Waiting {
			return 1
		}
	default:
		m.status = m.print(o.Code, m.use(c))
	}
	m.pc++
	return steps + slowSteps
}

// finishLoop does all the remaining rounds of a counting loop at once, and reports
// whether it could. It cannot if the loop never ends, needs the tape to grow, or could
// overflow.
func (m *Machine) finishLoop(body []bytecode.Op, end *bytecode.Op) bool {
	rounds := -end.Value * m.tape[m.p].value & m.mask
	if rounds < 0 || !bytecode.InRange(rounds) || !m.canRepeat(body, rounds) {
		return false
	}
	p := m.p
	for _, o := range body {
		if o.Code == bytecode.Move {
			p += int(o.Value)
		} else {
			m.tape[p].value = (m.tape[p].value + rounds*o.Value) & m.mask
		}
	}
	test := &m.Profile[end.Test]
	test.Zero++
	test.Nonzero += rounds - 1
	return true
}

// canRepeat reports whether so many rounds of a counting loop's body stay on the
// tape, and keep its cells far from an overflow.
func (m *Machine) canRepeat(body []bytecode.Op, rounds int64) bool {
	p := m.p
	for _, o := range body {
		switch {
		case o.Code == bytecode.Move:
			p += int(o.Value)
			if uint(p) >= uint(len(m.tape)) {
				return false
			}
		case !m.Wraps:
			high, low := bits.Mul64(uint64(rounds), uint64(max(o.Value, -o.Value)))
			if high > 0 || low > bytecode.MaxValue/uint64(len(body)) {
				return false
			}
			if value := m.use(&m.tape[p]); !bytecode.InRange(value) {
				return false
			}
		}
	}
	return true
}

// goTo moves to the cell with a number, and grows the tape to hold it.
func (m *Machine) goTo(number int64) Status {
	switch {
	case number < 0 && m.LeftEdge == bytecode.EdgeFails:
		return Failed
	case number < 0 && m.LeftEdge == bytecode.EdgeClamps:
		number = 0
	}
	first, end := int64(m.first), int64(m.first+len(m.tape))
	if max(number+1, end)-min(number, first) > maxCells || !bytecode.InRange(number) {
		return GaveUp
	}
	if number >= end {
		m.tape = append(m.tape, make([]cell, number+1-end)...)
	} else if number < first {
		// Growing by half keeps a long walk to the left linear.
		newFirst := number - int64(len(m.tape)/2)
		if m.LeftEdge != bytecode.EdgeNone {
			newFirst = max(newFirst, 0)
		}
		m.tape = slices.Concat(make([]cell, first-newFirst), m.tape)
		m.first = int(newFirst)
	}
	m.p = int(number) - m.first
	return running
}

// find moves to the lowest cell that holds value, if there is one.
func (m *Machine) find(value int64) Status {
	if value == 0 && m.first > 0 { // the cells on either side of m.tape hold 0
		return m.goTo(0)
	}
	for i := range m.tape {
		if m.use(&m.tape[i]) == value {
			m.p = i
			return running
		}
	}
	if value == 0 {
		return m.goTo(int64(len(m.tape)))
	}
	return running
}
