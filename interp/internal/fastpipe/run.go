package fastpipe

import (
	"esokit/interp/internal/stacks"
)

// An instruction costs one step, plus one for every pushesPerStep values that it pushes,
// or every shiftsPerStep that it shifts.
const pushesPerStep, shiftsPerStep = 8, 4

// RunPortable implements [tiering.Path].
func (m *Machine) RunPortable(budget int64) (steps int64) {
	left := budget
	for {
		var atLoop bool
		left, atLoop = m.runSimple(left)
		if !atLoop {
			return budget - left
		}
		left--
		loop := &m.loops[m.code[m.pc].n]
		extraSteps, ran := loop.run(m.stacks.All, m.register)
		if ran {
			m.pc = int(loop.next)
			m.register = loop.register
			left -= extraSteps
		} else {
			m.pc++ // into the loop's body
		}
	}
}

// runSimple runs with so many steps left. It stops where a [tiering.Path] does, and
// also at an opCount, which it reports as atLoop. It makes no calls, so its
// variables stay in registers.
func (m *Machine) runSimple(left int64) (stillLeft int64, atLoop bool) {
	code, all := m.code, m.stacks.All
	pc, register := m.pc, m.register
loop:
	for ; ; pc, left = pc+1, left-1 {
		in := &code[pc]
		n, a := int(in.n), &all[in.a]
		switch in.op {
		case opStore:
			register = int64(n)
		case opAdd:
			if register+int64(n) < 0 { // an overflow, as the register is never negative
				break loop
			}
			register += int64(n)
		case opPush:
			if n > a.Spare() {
				break loop
			}
			fresh := extend(a, n)
			for i := range fresh {
				fresh[i] = register
			}
			left -= int64(uint(n) / pushesPerStep)
		case opPop:
			rest := len(a.Values) - n
			register = 0
			if rest >= 0 {
				register = a.Values[rest]
			}
			a.Values = a.Values[:max(rest, 0)]
		case opLength:
			register = int64(len(a.Values))
		case opEquals:
			register = equals(a, register)
		case opEmpty:
			a.Values = a.Values[:0]
		case opShift:
			b := &all[in.b]
			rest := len(b.Values) - n
			if n > a.Spare() || rest < 0 {
				break loop
			}
			from := b.Values[rest:]
			to := extend(a, n)[:len(from)]
			for i := range to {
				to[i] = register
				register = from[len(from)-1-i]
			}
			b.Values = b.Values[:rest]
			left -= int64(uint(n) / shiftsPerStep)
		case opCount:
			m.pc, m.register = pc, register
			return left, true
		case opJumpIfZero:
			if register == 0 {
				goto jump
			}
		case opJumpIfNonzero:
			if register != 0 {
				goto jump
			}
		case opJump:
			goto jump
		default:
			break loop
		}
		continue
	jump:
		if left <= 1 && n <= pc { // this jump back spends the budget
			pc = n
			left--
			break
		}
		pc = n - 1
	}
	m.pc, m.register = pc, register
	return left, false
}

// equals is Pipe's "=".
func equals(s *stacks.Stack, value int64) int64 {
	if last := len(s.Values) - 1; last >= 0 && s.Values[last] == value {
		return 1
	}
	return 0
}

// extend adds n spare cells to the stack, and returns them to be filled in.
func extend(s *stacks.Stack, n int) []int64 {
	s.Values = s.Values[:len(s.Values)+n]
	return s.Values[len(s.Values)-n:]
}
