package interp

// Pipe has no command to subtract, nor one to compare and keep the register, so
// programs use two fixed idioms. Each starts with a push, which is replaced by
// an instruction that does the whole idiom and jumps past it. The rest of the
// idiom stays in place: if that instruction's conditions fail, it acts as the
// push.

// The number of instructions in each idiom.
const subtractLength, zeroIfEqualLength = 6, 6

func (p pipeProgram) markIdioms() {
	for i := range p {
		if p[i].op != opPush || p[i].n != 1 {
			continue
		}
		if p.subtracts(i) {
			p[i].op, p[i].b = opSubtract, p[i+1].a
		} else if p.zeroesIfEqual(i) {
			p[i].op, p[i].b = opZeroIfEqual, p[i+1].a
		}
	}
}

// subtracts matches "#([#:~=?!]~^^:)", which fills a stack until it is as long
// as the register says, pops any number of times, and loads the length.
func (p pipeProgram) subtracts(i int) bool {
	if i+subtractLength > len(p) {
		return false
	}
	outer, inner := p[i].a, p[i+1].a
	return p[i+1].is(opFill, inner) && p[i+1].b == outer &&
		p[i+2].is(opPop, outer) && p[i+2].n == 1 &&
		p[i+3].is(opPop, inner) && p[i+4].is(opLength, inner) && p[i+5].is(opEmpty, inner)
}

// zeroesIfEqual matches "(#~=?^^)", which pops the saved register, or one
// more than that if it equals the top of another stack.
func (p pipeProgram) zeroesIfEqual(i int) bool {
	if i+zeroIfEqualLength > len(p) {
		return false
	}
	inner := p[i].a
	return p[i+1].op == opEqual && p[i+1].a != inner &&
		p[i+2].op == opJumpIfZero && int(p[i+2].n) == i+4 &&
		p[i+3].is(opPop, inner) && p[i+4].is(opPop, inner) && p[i+4].n == 1 && p[i+5].is(opEmpty, inner)
}

func (in pipeInstruction) is(op pipeOp, stack uint16) bool { return in.op == op && in.a == stack }
