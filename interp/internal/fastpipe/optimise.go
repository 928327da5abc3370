package fastpipe

// optimise simplifies the jumps that skips compile to, and fuses the
// instructions that then become neighbours.
func (p program) optimise() program {
	const passes = 3 // each opens chances for the next; more seldom help
	for range passes {
		p.threadJumps()
		p = p.compact()
	}
	return p
}

// threadJumps points each jump past the jumps that it would land on, removes
// unreachable code, and inverts a test that only skips a jump:
//
//	if zero go to A; go to B; A:    becomes    if nonzero go to B
func (p program) threadJumps() {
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
	p[len(p)-1].op = opHalt // it ends the program even if it is not reached
	for i := range p {
		in := &p[i]
		if !in.op.jumps() {
			continue
		}
		next := p.skipNothing(int32(i + 1))
		skipsJump := p[next].op == opJump && in.n == p.skipNothing(next+1)
		switch {
		case in.n == next:
			in.op = opNothing
		case in.op != opJump && skipsJump && !isTarget[next]:
			in.op = in.op.inverse()
			in.n = p[next].n
			p[next].op = opNothing
		}
	}
}

// skipNothing returns the first instruction from pc on that is not opNothing.
func (p program) skipNothing(pc int32) int32 {
	for p[pc].op == opNothing {
		pc++
	}
	return pc
}

// destination returns where a jump to pc ends up. It follows any further jump
// whose outcome is known: after opJumpIfZero, another is taken, and
// opJumpIfNonzero is not.
func (p program) destination(jump opcode, pc int32) int32 {
	const maxHops = 16 // jumps may form a loop
	for range maxHops {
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
func (p program) reachable() (reached, isTarget []bool) {
	reached, isTarget = make([]bool, len(p)), make([]bool, len(p))
	for work := []int32{0}; len(work) > 0; {
		pc := work[len(work)-1]
		work = work[:len(work)-1]
		for ; !reached[pc]; pc++ {
			in := p[pc]
			reached[pc] = true
			if in.op.jumps() {
				isTarget[in.n] = true
				work = append(work, in.n)
			}
			if in.op == opJump || in.op == opHalt {
				break
			}
		}
	}
	return reached, isTarget
}

// compact drops each opNothing and fuses neighbours, in place.
func (p program) compact() program {
	// To save memory, an entry first counts the jumps that land on its instruction,
	// and then holds that instruction's new index.
	targets := make([]int32, len(p))
	for _, in := range p {
		if in.op.jumps() {
			targets[in.n]++
		}
	}
	out := p[:0]
	blockStart := 0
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
func (p program) fuse(blockStart int) program {
	for last := len(p) - 1; last > blockStart; last-- {
		if merged := p[last-1].merge(&p[last]); !merged {
			break
		}
		p = p[:last]
	}
	return p
}

// merge makes an instruction do the next one's work as well, and reports whether it could:
//
//	store 0; add 1        store 1
//	push a; push a        push a, 2 times
//	push a; pop b         shift a b
func (in *instruction) merge(next *instruction) bool {
	sameStacks := in.a == next.a && in.b == next.b
	repeatable := in.op == opPush || in.op == opPop || in.op == opShift
	switch {
	case next.op == opAdd && (in.op == opAdd || in.op == opStore):
		in.n += next.n
	case next.op == in.op && repeatable && sameStacks:
		in.n += next.n
	case in.op == opPush && next.op == opPop && in.n == 1 && next.n == 1 && !sameStacks:
		in.op = opShift
		in.b = next.a
	default:
		return false
	}
	return true
}
