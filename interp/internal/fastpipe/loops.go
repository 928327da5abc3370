package fastpipe

import "slices"

// This file finds Pipe's counting loops, by running a loop's body once on symbols.
// A loop counts if each round changes the stacks in the same way, and brings the
// two values that it compares one nearer to each other:
//
//	[#:~=?!]       pushes until the stack is as long as the outer top says
//	[^~^++~#:?]    adds 2 to the outer top for each value that it pops
//	[^+#~=?!]      counts the top up to the outer top

// A pipeValue is a symbol: a constant plus something as it is before the round.
type pipeValue struct {
	kind        valueKind
	stack       uint16
	depth, plus int32 // depth 0 is the top
}

type valueKind uint8

const (
	constantValue valueKind = iota
	registerValue
	lengthValue
	cellValue
	comparedValue // the result of the last "="
	unknownValue
)

// A pipeLoop is a counting loop. It takes more-less+1 rounds.
type pipeLoop struct {
	more, less pipeValue
	effects    []stackEffect
	register   int64 // after the loop
	next       int32 // the instruction after the loop
}

// A stackEffect is what one round does to a stack.
type stackEffect struct {
	stack  uint16
	reads  int32   // how many of its values the round pops or compares with
	peak   int32   // the most that it is longer than before
	growth int32   // how much longer it is in the end, or shorter
	adds   []int32 // to each value from the top, if growth is 0
	// fill is what the stack grows by. The register counts in the first round only,
	// as a loop that pushes it comes round with 0. fills is false if the values are
	// never read, as when a scope closes after it has taken their number.
	fill  pipeValue
	fills bool
}

const (
	maxPipeLoop     = 48 // instructions in a body
	maxPipeRepeat   = 32 // pushes, pops or shifts in one instruction
	maxPipeAdd      = 1 << 20
	maxPipeRounds   = 1<<31 - 1
	fillsPerStepLog = 5 // 32 values that are filled in count as a step
)

// foldLoops puts an opCount before each counting loop.
func (p pipeProgram) foldLoops() (folded pipeProgram, loops []pipeLoop) {
	var starts []int32
	for end, in := range p {
		start := int(in.n)
		if (in.op == opJumpIfZero || in.op == opJumpIfNonzero) && start < end && end-start <= maxPipeLoop {
			if loop, ok := analyseLoop(p[start:end], in.op, p[end+1:]); ok {
				loop.next = int32(end + 1)
				loops, starts = append(loops, loop), append(starts, in.n)
			}
		}
	}
	if len(loops) == 0 {
		return p, nil
	}
	// The bodies hold no jumps, so they are in order and apart.
	moved := func(pc int32) int32 {
		before, _ := slices.BinarySearch(starts, pc)
		return pc + int32(before)
	}
	folded = make(pipeProgram, 0, len(p)+len(loops))
	for pc, in := range p {
		if n := len(folded) - pc; n < len(starts) && int(starts[n]) == pc {
			folded = append(folded, pipeInstruction{op: opCount, n: int32(n), index: in.index})
			loops[n].next = moved(loops[n].next)
		}
		if in.op.jumps() {
			in.n = moved(in.n)
		}
		folded = append(folded, in)
	}
	return folded, loops
}

// A symbolicStack is a stack during the round: the old one less popped values,
// and then the pushed ones.
type symbolicStack struct {
	stackEffect
	popped int32
	pushed []pipeValue
}

func (s *symbolicStack) height() int32 { return int32(len(s.pushed)) - s.popped }

func (s *symbolicStack) push(v pipeValue) {
	s.pushed = append(s.pushed, v)
	s.peak = max(s.peak, s.height())
}

func (s *symbolicStack) top() pipeValue {
	if last := len(s.pushed) - 1; last >= 0 {
		return s.pushed[last]
	}
	s.reads = max(s.reads, s.popped+1)
	return pipeValue{kind: cellValue, stack: s.stack, depth: s.popped}
}

func (s *symbolicStack) pop() pipeValue {
	v := s.top()
	if len(s.pushed) > 0 {
		s.pushed = s.pushed[:len(s.pushed)-1]
	} else {
		s.popped++
	}
	return v
}

// A symbolicRound is the state of the machine during one round.
type symbolicRound struct {
	register pipeValue
	compared [2]pipeValue
	stacks   []*symbolicStack
}

func (r *symbolicRound) stack(number uint16) *symbolicStack {
	for _, s := range r.stacks {
		if s.stack == number {
			return s
		}
	}
	r.stacks = append(r.stacks, &symbolicStack{stackEffect: stackEffect{stack: number}})
	return r.stacks[len(r.stacks)-1]
}

// step reports whether the instruction is one that a counting loop may hold.
func (r *symbolicRound) step(in pipeInstruction) bool {
	switch {
	case in.op == opSet && in.n < maxPipeAdd:
		r.register = pipeValue{plus: in.n}
	case in.op == opAdd && in.n < maxPipeAdd && r.register.kind != comparedValue:
		r.register.plus += in.n
	case in.op == opLength:
		r.register = pipeValue{kind: lengthValue, stack: in.a, plus: r.stack(in.a).height()}
	case in.op == opEqual:
		r.compared, r.register = [2]pipeValue{r.register, r.stack(in.a).top()}, pipeValue{kind: comparedValue}
	case (in.op == opPush || in.op == opPop || in.op == opShift) && in.n <= maxPipeRepeat:
		for range in.n {
			if r.register.kind == comparedValue {
				r.register.kind = unknownValue // a later "=" may replace the pair
			}
			switch in.op {
			case opPush:
				r.stack(in.a).push(r.register)
			case opPop:
				r.register = r.stack(in.a).pop()
			default:
				r.stack(in.a).push(r.register)
				r.register = r.stack(in.b).pop()
			}
		}
	default:
		return false
	}
	return true
}

// settle works out the stack's effect, and reports whether every round has the same.
func (s *symbolicStack) settle() bool {
	s.growth = s.height()
	if s.growth < 0 {
		return len(s.pushed) == 0
	}
	for depth := range s.popped {
		v := s.pushed[s.popped-1-depth]
		if v.kind != cellValue || v.stack != s.stack || v.depth != depth || v.plus != 0 && s.growth > 0 {
			return false
		}
		if s.growth == 0 {
			s.adds = append(s.adds, v.plus)
		}
	}
	if s.growth == 0 {
		return true
	}
	s.fill, s.fills = s.pushed[s.popped], true
	// If the round reads the top, the new top must be the same.
	return !slices.ContainsFunc(s.pushed[s.popped:], func(v pipeValue) bool { return v != s.fill }) &&
		(s.reads == 0 || s.reads == 1 && s.fill == pipeValue{kind: cellValue, stack: s.stack})
}

// rate returns how much a value grows from one round to the next, if that is constant.
func (r *symbolicRound) rate(v pipeValue) (rate int32, steady bool) {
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

// canFill reports whether a stack grows by the same value in every round.
func (r *symbolicRound) canFill(s *symbolicStack, jump pipeOp) bool {
	switch v := s.fill; v.kind {
	case registerValue:
		return jump == opJumpIfZero
	case cellValue:
		rate, _ := r.rate(v)
		return v.stack == s.stack || r.stack(v.stack).growth == 0 && rate == 0
	}
	return s.fill.kind == constantValue
}

// analyseLoop takes a loop's body, the jump that closes it, and the code after that.
func analyseLoop(body pipeProgram, jump pipeOp, after pipeProgram) (loop pipeLoop, ok bool) {
	r := symbolicRound{register: pipeValue{kind: registerValue}}
	for _, in := range body {
		if !r.step(in) {
			return loop, false
		}
	}
	for _, s := range r.stacks {
		if !s.settle() {
			return loop, false
		}
	}
	loop.more = r.register // which the loop compares with 0
	if jump == opJumpIfZero {
		if r.register.kind != comparedValue {
			return loop, false
		}
		loop.more, loop.less, loop.register = r.compared[0], r.compared[1], 1
	}
	falls, steadyMore := r.rate(loop.more)
	rises, steadyLess := r.rate(loop.less)
	if falls-rises == 1 {
		loop.more, loop.less = loop.less, loop.more
	} else if rises-falls != 1 {
		return loop, false
	}
	for _, s := range r.stacks {
		if s.fills && !r.canFill(s, jump) {
			return loop, false
		}
		s.fills = s.fills && !after.neverReads(s.stack)
		loop.effects = append(loop.effects, s.stackEffect)
	}
	return loop, steadyMore && steadyLess
}

// neverReads reports whether code surely empties a stack without having used its values.
func (p pipeProgram) neverReads(stack uint16) bool {
	inRegister := false // a value from the stack is
	for _, in := range p[:min(len(p), maxPipeLoop)] {
		switch in.op {
		case opPop, opSet, opLength:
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
