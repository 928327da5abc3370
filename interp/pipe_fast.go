package interp

// runFast runs the compiled program.
func (c *pipe) runFast(budget int64) (steps int64, done bool, err error) {
	for {
		steps += c.fastPath(budget - steps)
		in := c.fast[c.pc]
		if in.op == opHalt || steps >= budget {
			return steps, in.op == opHalt, nil
		}
		cells, err := c.slowPath(in)
		if err != nil {
			return steps, false, err
		}
		c.pc++
		steps += int64(max(cells, 1))
	}
}

// slowPath runs an instruction that fastPath cannot, one command at a time. It
// returns the number of cells that it pushed or popped.
func (c *pipe) slowPath(in pipeInstruction) (cells int, err error) {
	switch a, b := &c.stacks[in.a], &c.stacks[in.b]; in.op {
	case opRead:
		err = c.read()
	case opPrint:
		err = c.print()
	case opAdd:
		err = errOverflow
	case opEmpty:
		c.empty(a)
	case opPush, opSubtract, opZeroIfEqual:
		for ; cells < int(in.n) && err == nil; cells++ {
			err = c.push(a)
		}
	case opPop:
		for ; cells < int(in.n); cells++ {
			c.pop(a)
		}
	case opShift:
		for ; cells < int(in.n) && err == nil; cells++ {
			err = c.push(a)
			c.pop(b)
		}
	case opFill:
		// This loop may be long or endless, so it is taken a round at a time.
		err = c.push(a)
		if c.register = b.equals(int64(a.len())); c.register == 0 && err == nil {
			c.pc--
		}
	}
	return cells, err
}

// fastPath runs instructions until the budget is spent, or one needs more than
// the slices at the top of the stacks.
func (c *pipe) fastPath(budget int64) (steps int64) {
	program, stacks := c.fast, c.stacks
	pc, register, left := c.pc, c.register, budget
loop:
	for ; left > 0; left-- {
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
			if n > c.room || n > a.spare() {
				break loop
			}
			for i, fresh := 0, a.extend(n); i < len(fresh); i++ {
				fresh[i] = register
			}
			c.room -= n
			left -= int64(n >> 3)
		case opPop:
			rest := len(a.top) - n
			if rest <= 0 && len(a.chunks) > 0 {
				break loop
			}
			if register = 0; rest >= 0 {
				register = a.top[rest]
			}
			c.room += min(n, len(a.top))
			a.top = a.top[:max(rest, 0)]
		case opLength:
			register = int64(a.len())
		case opEqual:
			register = a.equals(register)
		case opEmpty:
			if len(a.chunks) > 0 {
				break loop
			}
			c.room += len(a.top)
			a.top = a.top[:0]
		case opShift:
			b := &stacks[in.b]
			rest := len(b.top) - n
			if c.room == 0 || n > a.spare() || rest < 0 || rest == 0 && len(b.chunks) > 0 {
				break loop
			}
			from := b.top[rest:]
			to := a.extend(n)[:len(from)]
			for i := range to {
				to[i], register = register, from[len(from)-1-i]
			}
			b.top = b.top[:rest]
			left -= int64(n >> 2)
		case opFill:
			short := stacks[in.b].peek() - int64(a.len())
			if short <= 0 || short > int64(min(c.room, a.spare())) {
				break loop
			}
			fresh := a.extend(int(short))
			clear(fresh)
			fresh[0], register = register, 1
			c.room -= len(fresh)
			left -= short >> 5
		case opSubtract:
			if register == 0 || register >= int64(c.room) || len(stacks[in.b].top) > 0 {
				break loop
			}
			register = max(register-int64(program[pc+3].n), 0)
			pc += subtractLength - 1
		case opZeroIfEqual:
			if c.room == 0 || len(a.top) > 0 {
				break loop
			}
			if register == stacks[in.b].peek() {
				register = 0
			}
			pc += zeroIfEqualLength - 1
		case opJump:
			pc = n - 1
		case opJumpIfZero:
			if register == 0 {
				pc = n - 1
			}
		case opJumpIfNonzero:
			if register != 0 {
				pc = n - 1
			}
		default:
			break loop
		}
		pc++
	}
	c.pc, c.register = pc, register
	return budget - left
}

// spare returns how many cells the top slice can take as it is.
func (s *stack) spare() int { return cap(s.top) - len(s.top) }

// extend adds n spare cells to the stack, and returns them to be filled in.
func (s *stack) extend(n int) []int64 {
	s.top = s.top[:len(s.top)+n]
	return s.top[len(s.top)-n:]
}
