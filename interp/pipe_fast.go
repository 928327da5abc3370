package interp

import "math"

// runFast runs the compiled program. It does what sprint leaves to it.
func (c *pipe) runFast(budget int64) (steps int64, done bool, err error) {
	for {
		steps += c.sprint(budget - steps)
		in := c.fast[c.pc]
		if in.op == opHalt || steps >= budget {
			return steps, in.op == opHalt, nil
		}
		switch in.op {
		case opRead:
			err = c.read()
		case opPrint:
			err = c.print()
		case opAdd:
			err = errOverflow
		default:
			if err = c.makeRoom(in); err == nil {
				continue
			}
		}
		if err != nil {
			return steps, false, err
		}
		c.pc++
		steps++
	}
}

// makeRoom sees to it that an instruction that pushes can run.
func (c *pipe) makeRoom(in pipeInstruction) error {
	pushes := int64(in.n)
	switch other := c.stacks[in.b]; in.op {
	case opShift:
		return c.reserve(int(in.a), pushes, shiftPeak(pushes, other))
	case opFill:
		if pushes = shortfall(c.stacks[in.a], other); pushes <= 0 {
			pushes = math.MaxInt64 // the lengths never meet
		}
	}
	return c.reserve(int(in.a), pushes, pushes)
}

// shiftPeak returns the most cells that n shifts add on their way: one, and
// one more for each pop before the last that finds the stack empty.
func shiftPeak(n int64, from []int64) int64 { return max(n-int64(len(from)), 1) }

// shortfall returns by how much a stack is shorter than another's top says.
func shortfall(stack, other []int64) int64 {
	if len(other) == 0 {
		return 0
	}
	return other[len(other)-1] - int64(len(stack))
}

// sprint runs instructions until the budget is spent or one needs input,
// output or more memory.
func (c *pipe) sprint(budget int64) (steps int64) {
	program, stacks := c.fast, c.stacks
	pc, register, left := c.pc, c.register, budget
loop:
	for ; left > 0; left-- {
		in := &program[pc]
		n := int(in.n)
		switch in.op {
		case opSet:
			register = int64(n)
		case opAdd:
			if register+int64(n) < 0 {
				break loop
			}
			register += int64(n)
		case opPush:
			a := &stacks[in.a]
			if n > c.room || n > cap(*a)-len(*a) {
				break loop
			}
			*a = (*a)[:len(*a)+n]
			for i, fresh := 0, (*a)[len(*a)-n:]; i < len(fresh); i++ {
				fresh[i] = register
			}
			c.room -= n
			left -= int64(n >> 3)
		case opPop:
			a := &stacks[in.a]
			if register = 0; n <= len(*a) {
				register = (*a)[len(*a)-n]
			}
			n = min(n, len(*a))
			*a = (*a)[:len(*a)-n]
			c.room += n
		case opLength:
			register = int64(len(stacks[in.a]))
		case opEqual:
			register = equalsTop(stacks[in.a], register)
		case opEmpty:
			c.room += len(stacks[in.a])
			stacks[in.a] = stacks[in.a][:0]
		case opShift:
			a, b := &stacks[in.a], &stacks[in.b]
			if shiftPeak(int64(n), *b) > int64(c.room) || n > cap(*a)-len(*a) {
				break loop
			}
			*a = (*a)[:len(*a)+n]
			from := *b
			for i, fresh := 0, (*a)[len(*a)-n:]; i < len(fresh); i++ {
				if fresh[i], register = register, 0; len(from) > 0 {
					register, from = from[len(from)-1], from[:len(from)-1]
				} else {
					c.room--
				}
			}
			*b = (*b)[:len(from)]
			left -= int64(n >> 2)
		case opFill:
			a := &stacks[in.a]
			short := shortfall(*a, stacks[in.b])
			if short <= 0 || short > int64(min(c.room, cap(*a)-len(*a))) {
				break loop
			}
			n = int(short)
			*a = (*a)[:len(*a)+n]
			fresh := (*a)[len(*a)-n:]
			clear(fresh)
			fresh[0], register = register, 1
			c.room -= n
			left -= int64(n >> 5)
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
