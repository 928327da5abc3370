package fastpipe

import (
	"esokit/interp/internal/jit"
	"esokit/interp/internal/stacks"
)

// Moving so many values counts as a step.
const pushesPerStep, shiftsPerStep = 8, 4

func (m *Machine) RunPortable(budget int64) (steps int64) {
	left, counts := m.runSimple(budget)
	for ; counts; left, counts = m.runSimple(left - 1) {
		loop := &m.loops[m.code[m.pc].n]
		if weight, ok := loop.run(m.stacks.All, m.register); ok {
			m.pc, m.register, left = int(loop.next), loop.register, left-weight
		} else {
			m.pc++
		}
	}
	return budget - left
}

// runSimple also stops at an opCount, with counts set. It makes no calls, so its
// variables stay in registers.
func (m *Machine) runSimple(left int64) (stillLeft int64, counts bool) {
	program, all := m.code, m.stacks.All
	pc, register := m.pc, m.register
loop:
	for ; ; pc, left = pc+1, left-1 {
		in := &program[pc]
		n, a := int(in.n), &all[in.a]
		switch in.op {
		case opSet:
			register = int64(n)
		case opAdd:
			if register+int64(n) < 0 {
				break loop
			}
			register += int64(n)
		case opPush:
			if n > a.Spare() {
				break loop
			}
			for i, fresh := 0, extend(a, n); i < len(fresh); i++ {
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
		case opEqual:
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
				to[i], register = register, from[len(from)-1-i]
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
		if left <= 1 && n <= pc {
			pc, left = n, left-1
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

// run takes all the rounds of a loop and returns their steps beyond one, or
// reports that they must be taken one by one.
func (l *pipeLoop) run(all []stacks.Stack, register int64) (weight int64, ok bool) {
	for i := range l.effects {
		if e := &l.effects[i]; len(all[e.stack].Values) < int(e.reads) {
			return 0, false
		}
	}
	rounds := l.more.value(all) - l.less.value(all) + 1
	if rounds < 1 || rounds > maxPipeRounds {
		return 0, false
	}
	for i := range l.effects {
		e := &l.effects[i]
		s, before := &all[e.stack], int(rounds-1)*int(e.growth) // the last round
		if e.growth < 0 && len(s.Values)+before < int(e.reads) || e.peak > 0 && max(before, 0)+int(e.peak) > s.Spare() {
			return 0, false
		}
		for depth := range e.adds {
			if jit.IsHuge(s.Values[len(s.Values)-1-depth]) {
				return 0, false
			}
		}
	}
	for i := range l.effects {
		e := &l.effects[i]
		s := &all[e.stack]
		for depth, add := range e.adds {
			s.Values[len(s.Values)-1-depth] += rounds * int64(add)
		}
		length := len(s.Values) + int(rounds)*int(e.growth)
		if e.fills {
			value, fresh := e.fill.value(all), s.Values[len(s.Values):length]
			for j := range fresh {
				fresh[j] = value
			}
			for j := 0; e.fill.kind == registerValue && j < int(e.growth); j++ {
				fresh[j] += register
			}
			weight += int64(len(fresh) >> fillsPerStepLog)
		}
		s.Values = s.Values[:length]
	}
	return weight, true
}

// value takes the register to be 0.
func (v *pipeValue) value(all []stacks.Stack) int64 {
	switch cells := all[v.stack].Values; v.kind {
	case lengthValue:
		return int64(len(cells)) + int64(v.plus)
	case cellValue:
		return cells[len(cells)-1-int(v.depth)] + int64(v.plus)
	}
	return int64(v.plus)
}
