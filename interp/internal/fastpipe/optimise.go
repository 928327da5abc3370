package fastpipe

// optimise simplifies the jumps that skips compile to, and fuses the
// instructions that then become neighbours.
func (p pipeProgram) optimise() pipeProgram {
	for range 3 { // each round opens chances for the next; more seldom help
		p.threadJumps()
		p = p.compact()
	}
	return p
}

// threadJumps points each jump past the jumps that it would land on, removes
// unreachable code, and inverts a test that only skips a jump:
//
//	if zero go to A; go to B; A:    becomes    if nonzero go to B
func (p pipeProgram) threadJumps() {
	for i := len(p) - 1; i >= 0; i-- {
		if p[i].op.jumps() {
			p[i].n = p.destination(p[i].op, p[i].n)
		}
	}
	reached, isTarget := p.reachable()
	for i := range p {
		if !reached[i] {
			p[i].op = opNothing
		}
	}
	p[len(p)-1].op = opHalt
	for i := range p {
		in := &p[i]
		if !in.op.jumps() {
			continue
		}
		next := p.skipNothing(int32(i + 1))
		switch {
		case in.n == next:
			in.op = opNothing
		case in.op != opJump && p[next].op == opJump && !isTarget[next] && in.n == p.skipNothing(next+1):
			in.op, in.n = opJumpIfZero+opJumpIfNonzero-in.op, p[next].n
			p[next].op = opNothing
		}
	}
}

func (p pipeProgram) skipNothing(pc int32) int32 {
	for p[pc].op == opNothing {
		pc++
	}
	return pc
}

// destination follows a jump through those whose outcome it decides.
func (p pipeProgram) destination(jump pipeOp, pc int32) int32 {
	for range 16 { // jumps may form a loop
		switch op := p[pc].op; {
		case op == opJump || op == jump:
			pc = p[pc].n
		case op.jumps() && jump != opJump:
			pc++
		default:
			return pc
		}
	}
	return pc
}

// reachable finds the instructions that can run, and the targets of the jumps
// among them.
func (p pipeProgram) reachable() (reached, isTarget []bool) {
	reached, isTarget = make([]bool, len(p)), make([]bool, len(p))
	for work := []int32{0}; len(work) > 0; {
		pc := work[len(work)-1]
		for work = work[:len(work)-1]; !reached[pc]; pc++ {
			in := p[pc]
			reached[pc] = true
			if in.op.jumps() {
				isTarget[in.n], work = true, append(work, in.n)
			}
			if in.op == opJump || in.op == opHalt {
				break
			}
		}
	}
	return reached, isTarget
}

// compact drops each opNothing and fuses neighbours, in place.
func (p pipeProgram) compact() pipeProgram {
	targets := make([]int32, len(p)) // first how many jumps land here, then the new index
	for _, in := range p {
		if in.op.jumps() {
			targets[in.n]++
		}
	}
	out, blockStart := p[:0], 0
	for i, in := range p {
		if targets[i] > 0 {
			blockStart = len(out)
		}
		targets[i] = int32(len(out))
		if in.op != opNothing {
			out = append(out, in).fuse(blockStart)
		}
	}
	for i := range out {
		if out[i].op.jumps() {
			out[i].n = targets[out[i].n]
		}
	}
	return out
}

// fuse merges the last instruction into those before it, as far back as blockStart.
func (p pipeProgram) fuse(blockStart int) pipeProgram {
	for len(p)-2 >= blockStart && p[len(p)-2].merge(p[len(p)-1]) {
		p = p[:len(p)-1]
	}
	return p
}

// merge makes an instruction do the next one's work as well, if it can.
func (in *pipeInstruction) merge(next pipeInstruction) bool {
	switch sameStacks := in.a == next.a && in.b == next.b; {
	case next.op == opAdd && (in.op == opAdd || in.op == opSet),
		next.op == in.op && sameStacks && (in.op == opPush || in.op == opPop || in.op == opShift):
		in.n += next.n
	case in.op == opPush && next.op == opPop && in.n == 1 && next.n == 1 && !sameStacks:
		in.op, in.b = opShift, next.a
	default:
		return false
	}
	return true
}
