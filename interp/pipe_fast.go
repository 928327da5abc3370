package interp

// runFast runs the compiled program.
func (c *pipe) runFast(budget int64) (steps int64, done bool, err error) {
	for {
		steps += c.jit.run(c, budget-steps)
		in := c.fast[c.pc]
		if in.op == opHalt || steps >= budget {
			return steps, in.op == opHalt, nil
		}
		if err := c.slowPath(in); err != nil {
			return steps, false, err
		}
		c.pc++
		steps += int64(max(in.n, 1))
	}
}

// slowPath runs an instruction that the fast path cannot, one command at a time.
func (c *pipe) slowPath(in pipeInstruction) (err error) {
	switch in.op {
	case opRead:
		return c.read()
	case opPrint:
		return c.print()
	case opAdd:
		return errOverflow
	}
	for i := int32(0); i < in.n && err == nil; i++ {
		err = c.push(&c.stacks[in.a])
		if in.op == opShift {
			c.pop(&c.stacks[in.b])
		}
	}
	return err
}

// Moving so many values counts as a step.
const pushesPerStep, shiftsPerStep = 8, 4

func (c *pipe) runPortable(budget int64) (steps int64) {
	left, counts := c.runSimple(budget)
	for ; counts; left, counts = c.runSimple(left - 1) {
		loop := &c.loops[c.fast[c.pc].n]
		if weight, ok := loop.run(c.stacks, c.register); ok {
			c.pc, c.register, left = int(loop.next), loop.register, left-weight
		} else {
			c.pc++
		}
	}
	return budget - left
}

// runSimple also stops at an opCount, with counts set. It makes no calls, so its
// variables stay in registers.
func (c *pipe) runSimple(left int64) (stillLeft int64, counts bool) {
	program, stacks := c.fast, c.stacks
	pc, register := c.pc, c.register
loop:
	for ; ; pc, left = pc+1, left-1 {
		in := &program[pc]
		n, a := int(in.n), &stacks[in.a]
		switch in.op {
		case opSet:
			register = int64(n)
		case opAdd:
			if register+int64(n) < 0 {
				break loop
			}
			register += int64(n)
		case opPush:
			if n > a.spare() {
				break loop
			}
			for i, fresh := 0, a.extend(n); i < len(fresh); i++ {
				fresh[i] = register
			}
			left -= int64(uint(n) / pushesPerStep)
		case opPop:
			rest := len(a.cells) - n
			register = 0
			if rest >= 0 {
				register = a.cells[rest]
			}
			a.cells = a.cells[:max(rest, 0)]
		case opLength:
			register = int64(len(a.cells))
		case opEqual:
			register = a.equals(register)
		case opEmpty:
			a.cells = a.cells[:0]
		case opShift:
			b := &stacks[in.b]
			rest := len(b.cells) - n
			if n > a.spare() || rest < 0 {
				break loop
			}
			from := b.cells[rest:]
			to := a.extend(n)[:len(from)]
			for i := range to {
				to[i], register = register, from[len(from)-1-i]
			}
			b.cells = b.cells[:rest]
			left -= int64(uint(n) / shiftsPerStep)
		case opCount:
			c.pc, c.register = pc, register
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
	c.pc, c.register = pc, register
	return left, false
}

// extend adds n spare cells to the stack, and returns them to be filled in.
func (s *stack) extend(n int) []int64 {
	s.cells = s.cells[:len(s.cells)+n]
	return s.cells[len(s.cells)-n:]
}

// run takes all the rounds of a loop and returns their steps beyond one, or
// reports that they must be taken one by one.
func (l *pipeLoop) run(stacks []stack, register int64) (weight int64, ok bool) {
	for i := range l.effects {
		if e := &l.effects[i]; len(stacks[e.stack].cells) < int(e.reads) {
			return 0, false
		}
	}
	rounds := l.more.value(stacks) - l.less.value(stacks) + 1
	if rounds < 1 || rounds > maxPipeRounds {
		return 0, false
	}
	for i := range l.effects {
		e := &l.effects[i]
		s, before := &stacks[e.stack], int(rounds-1)*int(e.growth) // the last round
		if e.growth < 0 && len(s.cells)+before < int(e.reads) || e.peak > 0 && max(before, 0)+int(e.peak) > s.spare() {
			return 0, false
		}
		for depth := range e.adds {
			if isHuge(s.cells[len(s.cells)-1-depth]) {
				return 0, false
			}
		}
	}
	for i := range l.effects {
		e := &l.effects[i]
		s := &stacks[e.stack]
		for depth, add := range e.adds {
			s.cells[len(s.cells)-1-depth] += rounds * int64(add)
		}
		length := len(s.cells) + int(rounds)*int(e.growth)
		if e.fills {
			value, fresh := e.fill.value(stacks), s.cells[len(s.cells):length]
			for j := range fresh {
				fresh[j] = value
			}
			for j := 0; e.fill.kind == registerValue && j < int(e.growth); j++ {
				fresh[j] += register
			}
			weight += int64(len(fresh) >> fillsPerStepLog)
		}
		s.cells = s.cells[:length]
	}
	return weight, true
}

// value takes the register to be 0.
func (v *pipeValue) value(stacks []stack) int64 {
	switch cells := stacks[v.stack].cells; v.kind {
	case lengthValue:
		return int64(len(cells)) + int64(v.plus)
	case cellValue:
		return cells[len(cells)-1-int(v.depth)] + int64(v.plus)
	}
	return int64(v.plus)
}
