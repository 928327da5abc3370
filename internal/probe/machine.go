package probe

import (
	"math/bits"
	"slices"

	"esokit/internal/bytecode"
)

// A Status says why a machine has stopped.
type Status uint8

// The statuses.
const (
	Waiting Status = iota // for more input
	Ended
	Failed // as the program would with a run-time error
	// GaveUp says that the steps ran out, or that the memory, the output or a
	// value grew too large. Nothing is known about the rest of the run.
	GaveUp

	running
)

// Limits on one machine, far below those of a real run.
const (
	maxCells  = 1 << 20
	maxOutput = 1 << 20
)

// slowSteps is what an op outside the fast loop counts for.
const slowSteps = 4

// A Machine is a program and the state of its run.
type Machine struct {
	// Output is what the program has printed. The caller may cut it.
	Output []byte
	// Profile counts the tests. Copies of a machine share it.
	Profile Profile
	// Reads counts the commands that have read, before the end of input.
	Reads int

	*Program
	status Status
	pc     int
	tape   []cell
	first  int // the number of tape[0]
	p      int // indexes tape
	stacks [][]cell
	input  []byte // given and not yet read
	closed bool   // no more input will be given
	needed []Place
}

// New returns a machine that waits at the start of the program.
func (p *Program) New() *Machine {
	return &Machine{
		Program: p, Profile: p.NewProfile(),
		tape: make([]cell, 1), first: p.Start, stacks: make([][]cell, p.Stacks),
	}
}

// Status says why the machine has stopped.
func (m *Machine) Status() Status { return m.status }

// Feed gives the program more input, and runs it until it stops or has taken
// about budget steps. It returns the steps. A step may stand for many commands.
func (m *Machine) Feed(input []byte, budget int64) (steps int64) {
	if m.status != Waiting {
		return 0
	}
	m.input = append(m.input, input...)
	return m.run(budget)
}

// Finish is like [Machine.Feed], but the input then ends.
func (m *Machine) Finish(input []byte, budget int64) (steps int64) {
	m.closed = true
	return m.Feed(input, budget)
}

func (m *Machine) run(budget int64) (steps int64) {
	for m.status = running; m.status == running; {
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
	ops, tape, pc, p := m.Ops, m.tape, m.pc, m.p
loop:
	for ; uint(pc) < uint(len(ops)); pc, steps = pc+1, steps+1 {
		switch o, c := &ops[pc], &tape[p]; o.Code {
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
			} else if m.Profile[o.Test].count(c.value) {
				pc = int(o.Target) - 1
			}
		case bytecode.JumpIfNonzero:
			if c.isForgotten() || steps > budget {
				break loop
			} else if !m.Profile[o.Test].count(c.value) {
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
				*c, *s = (*s)[len(*s)-1], (*s)[:len(*s)-1]
			} else {
				*c = cell{}
			}
		case bytecode.Length:
			*c = cell{value: int64(len(m.stacks[o.Value]))}
		case bytecode.Equals:
			s := m.stacks[o.Value]
			if len(s) > 0 && (c.isForgotten() || s[len(s)-1].isForgotten()) {
				break loop
			} else if len(s) > 0 && m.Profile[o.Test].count(c.value-s[len(s)-1].value) {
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

// step runs an op at which [Machine.runFast] stopped, or clears the way for it. It
// returns the steps that this counts for.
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
		if !m.Profile[o.Test].count(m.use(c)) {
			body := m.Ops[o.Target:m.pc]
			steps = 2 * int64(len(body))
			if !m.repeat(body, o) {
				m.pc = int(o.Target) - 1
			}
		}
	case bytecode.Move:
		m.status = m.goTo(int64(m.first+m.p) + o.Value)
	case bytecode.GoTo:
		m.status = m.goTo(o.Value)
	case bytecode.Find:
		m.status, steps = m.find(o.Value), int64(len(m.tape))
	case bytecode.PrintAll:
		m.status, steps = m.printAll(), int64(len(m.tape))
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

// repeat does all the remaining rounds of the loop that ends in an bytecode.CountingLoop, and
// reports whether it could. It cannot if the loop never ends, or meets the edge
// of the tape.
func (m *Machine) repeat(body []bytecode.Op, end *bytecode.Op) bool {
	rounds := -end.Value * m.tape[m.p].value & m.mask
	if rounds < 0 || !bytecode.InRange(rounds) {
		return false
	}
	p := m.p
	for _, o := range body {
		if o.Code == bytecode.Move {
			p += int(o.Value)
			if uint(p) >= uint(len(m.tape)) {
				return false
			}
		} else if high, low := bits.Mul64(uint64(rounds), uint64(max(o.Value, -o.Value))); m.mask < 0 &&
			(high > 0 || low > bytecode.MaxValue/uint64(len(body)) || !bytecode.InRange(m.use(&m.tape[p]))) {
			return false
		}
	}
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
		m.tape, m.first = slices.Concat(make([]cell, first-newFirst), m.tape), int(newFirst)
	}
	m.p = int(number) - m.first
	return running
}

func (m *Machine) find(value int64) Status {
	if value == 0 && m.first > 0 {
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
