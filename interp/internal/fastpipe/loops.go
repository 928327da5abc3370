package fastpipe

import "slices"

// This file finds the counting loops, whose rounds can all be taken at once. A loop
// counts if each round changes the stacks in the same way, and brings the two
// values that the loop compares one nearer to each other:
//
//	[#:~=?!]       pushes until the stack is as long as the outer top says
//	[^~^++~#:?]    adds 2 to the outer top for each value that it pops
//	[^+#~=?!]      counts the top up to the outer top

// A countingLoop takes more-less+1 rounds, where more and less are the two
// values that its first round compares.
type countingLoop struct {
	more, less symbol
	effects    []stackEffect
	register   int64 // after the loop
	next       int32 // the instruction after the loop
}

// A stackEffect is what one round does to a stack.
type stackEffect struct {
	stack  uint16
	reads  int32   // how many of its values the round pops or compares with
	peak   int32   // how much longer it gets during the round, at most
	growth int32   // how much longer it is after the round; negative if it is shorter
	adds   []int32 // what is added to each value from the top, if growth is 0
	// fill is the value that each round pushes, if growth is positive. It may depend on
	// the register only if that is 0 at the start of every round but the first.
	fill symbol
	// fills says that the pushed values must really be stored. That is not so if nothing
	// reads them, as when a scope takes only the stack's length and then closes.
	fills bool
}

// Bounds on a counting loop, within which its sums cannot overflow.
const (
	maxLoopBody   = 48      // instructions
	maxLoopRepeat = 32      // pushes, pops or shifts in one instruction
	maxLoopAdd    = 1 << 20 // in one instruction
	maxRounds     = 1<<31 - 1
)

// foldLoops puts an opCount before each counting loop.
func (p program) foldLoops() (folded program, loops []countingLoop) {
	var starts []int32 // of each loop
	var round symbolicRound
	for end, in := range p {
		start := int(in.n)
		closesLoop := (in.op == opJumpIfZero || in.op == opJumpIfNonzero) && start < end
		if !closesLoop || end-start > maxLoopBody {
			continue
		}
		if loop, ok := round.analyse(p[start:end], in.op, p[end+1:]); ok {
			loop.next = int32(end + 1)
			loops = append(loops, loop)
			starts = append(starts, in.n)
		}
	}
	if len(loops) == 0 {
		return p, nil
	}
	// The bodies hold no jumps, so they do not overlap, and starts is sorted.
	// moved returns an instruction's new index. A jump to the start of a loop lands on its opCount.
	moved := func(pc int32) int32 {
		before, _ := slices.BinarySearch(starts, pc)
		return pc + int32(before)
	}
	folded = make(program, 0, len(p)+len(loops))
	for pc, in := range p {
		n := len(folded) - pc // the number of opCounts so far
		if n < len(starts) && int(starts[n]) == pc {
			folded = append(folded, instruction{op: opCount, n: int32(n), index: in.index})
			loops[n].next = moved(loops[n].next)
		}
		if in.op.jumps() {
			in.n = moved(in.n)
		}
		folded = append(folded, in)
	}
	return folded, loops
}

// analyse reports whether a loop counts. It takes the loop's body, the jump that
// closes it, and the code after that.
func (r *symbolicRound) analyse(body program, jump opcode, after program) (loop countingLoop, ok bool) {
	if steady := r.run(body); !steady {
		return loop, false
	}
	if jump == opJumpIfNonzero {
		loop.more = r.register // the loop ends when this is 0
	} else {
		// The loop ends when the register is not 0, which must come from an "=".
		if r.register.kind != comparedValue {
			return loop, false
		}
		loop.more, loop.less = r.compared[0], r.compared[1]
		loop.register = 1
	}

	moreRate, moreIsSteady := r.rate(loop.more)
	lessRate, lessIsSteady := r.rate(loop.less)
	switch { // more-less must fall by 1 in each round
	case !moreIsSteady || !lessIsSteady:
		return loop, false
	case moreRate-lessRate == 1:
		loop.more, loop.less = loop.less, loop.more
	case lessRate-moreRate != 1:
		return loop, false
	}

	loop.effects = make([]stackEffect, len(r.stacks))
	for i, s := range r.stacks {
		if s.fills && !r.canFill(s, jump) {
			return loop, false
		}
		loop.effects[i] = s.stackEffect
		loop.effects[i].fills = s.fills && !after.neverReads(s.stack)
	}
	return loop, true
}

// rate returns how much a value grows from one round to the next, if that is constant.
func (r *symbolicRound) rate(v symbol) (rate int32, steady bool) {
	switch v.kind {
	case constantValue:
		return 0, true
	case lengthValue:
		return r.stack(v.stack).growth, true
	case cellValue:
		s := r.stack(v.stack)
		if int(v.depth) < len(s.adds) {
			return s.adds[v.depth], true
		}
		return 0, s.growth >= 0
	}
	return 0, false
}

// canFill reports whether a stack gets the same value pushed in every round.
func (r *symbolicRound) canFill(s *symbolicStack, jump opcode) bool {
	switch v := s.fill; v.kind {
	case registerValue:
		return jump == opJumpIfZero // then each later round starts with 0 in the register
	case cellValue:
		rate, _ := r.rate(v)
		isFixed := r.stack(v.stack).growth == 0 && rate == 0
		return v.stack == s.stack || isFixed
	}
	return s.fill.kind == constantValue
}

// neverReads reports whether code surely empties a stack without having used its values.
func (p program) neverReads(stack uint16) bool {
	inRegister := false // the register holds a value from the stack
	for _, in := range p[:min(len(p), maxLoopBody)] {
		switch in.op {
		case opPop, opStore, opLength:
			inRegister = in.op == opPop && in.a == stack
		case opEmpty:
			if in.a == stack {
				return !inRegister
			}
		case opAdd, opPush:
			if inRegister {
				return false
			}
		default:
			return false
		}
	}
	return false
}
