package fastpipe

// This file runs the body of a loop once on symbols, to learn what every round does.

// A symbol is a value that the machine has before the round, plus a constant.
type symbol struct {
	kind  symbolKind
	stack uint16
	depth int32 // 0 is the top
	plus  int32
}

type symbolKind uint8

const (
	constantValue symbolKind = iota // 0
	registerValue                   // the register
	lengthValue                     // the length of the stack
	cellValue                       // the stack's value at the depth
	comparedValue                   // the result of the round's last "="
	unknownValue
)

// A symbolicStack is a stack during the round: the old one without its popped
// values, and then the pushed ones.
type symbolicStack struct {
	stackEffect
	popped int32
	pushed []symbol
}

// height returns how much longer the stack is than before the round.
func (s *symbolicStack) height() int32 { return int32(len(s.pushed)) - s.popped }

func (s *symbolicStack) push(v symbol) {
	s.pushed = append(s.pushed, v)
	s.peak = max(s.peak, s.height())
}

func (s *symbolicStack) top() symbol {
	if last := len(s.pushed) - 1; last >= 0 {
		return s.pushed[last]
	}
	s.reads = max(s.reads, s.popped+1)
	return symbol{kind: cellValue, stack: s.stack, depth: s.popped}
}

func (s *symbolicStack) pop() symbol {
	v := s.top()
	if len(s.pushed) > 0 {
		s.pushed = s.pushed[:len(s.pushed)-1]
	} else {
		s.popped++
	}
	return v
}

// findEffect completes the stack's effect at the end of the round, and reports
// whether every round has the same. That is so in three cases:
//
//   - the stack shrinks, and the round leaves no new value on it;
//   - it keeps its length, and each popped value is put back with a constant added;
//   - it grows, each popped value is put back as it was, and the new ones are all equal.
func (s *symbolicStack) findEffect() bool {
	s.growth = s.height()
	if s.growth < 0 {
		return len(s.pushed) == 0
	}
	for depth := range s.popped {
		v := s.pushed[s.popped-1-depth]
		isPutBack := v.kind == cellValue && v.stack == s.stack && v.depth == depth
		if !isPutBack || v.plus != 0 && s.growth > 0 {
			return false
		}
		if s.growth == 0 {
			s.adds = append(s.adds, v.plus)
		}
	}
	if s.growth == 0 {
		return true
	}
	s.fill = s.pushed[s.popped]
	s.fills = true
	for _, v := range s.pushed[s.popped:] {
		if v != s.fill {
			return false
		}
	}
	// If the round reads the top, the next round must find the same value there.
	oldTop := symbol{kind: cellValue, stack: s.stack}
	return s.reads == 0 || s.reads == 1 && s.fill == oldTop
}

// A symbolicRound is the state of the machine during one round.
type symbolicRound struct {
	register symbol
	compared [2]symbol        // by the last "="
	stacks   []*symbolicStack // those that the round has used
	spare    []*symbolicStack // from earlier loops, for reuse
}

// stack returns the stack with a number, and adds it to r.stacks on its first use.
func (r *symbolicRound) stack(number uint16) *symbolicStack {
	for _, s := range r.stacks {
		if s.stack == number {
			return s
		}
	}
	if len(r.stacks) == len(r.spare) {
		r.spare = append(r.spare, new(symbolicStack))
	}
	s := r.spare[len(r.stacks)]
	*s = symbolicStack{stackEffect: stackEffect{stack: number}, pushed: s.pushed[:0]}
	r.stacks = r.spare[:len(r.stacks)+1]
	return s
}

// run starts afresh and runs a body. It reports whether every round has the same
// effect on the stacks.
func (r *symbolicRound) run(body program) bool {
	*r = symbolicRound{register: symbol{kind: registerValue}, spare: r.spare}
	for _, in := range body {
		if allowed := r.step(in); !allowed {
			return false
		}
	}
	for _, s := range r.stacks {
		if steady := s.findEffect(); !steady {
			return false
		}
	}
	return true
}

// step runs an instruction, and reports whether a counting loop may hold it.
func (r *symbolicRound) step(in instruction) bool {
	moves := in.op == opPush || in.op == opPop || in.op == opShift
	switch {
	case in.op == opStore && in.n < maxLoopAdd:
		r.register = symbol{plus: in.n}
	case in.op == opAdd && in.n < maxLoopAdd && r.register.kind != comparedValue:
		r.register.plus += in.n
	case in.op == opLength:
		r.register = symbol{kind: lengthValue, stack: in.a, plus: r.stack(in.a).height()}
	case in.op == opEquals:
		r.compared = [2]symbol{r.register, r.stack(in.a).top()}
		r.register = symbol{kind: comparedValue}
	case moves && in.n <= maxLoopRepeat:
		for range in.n {
			r.moveOne(in)
		}
	default:
		return false
	}
	return true
}

// moveOne pushes, pops or shifts one value.
func (r *symbolicRound) moveOne(in instruction) {
	if r.register.kind == comparedValue {
		r.register.kind = unknownValue // a later "=" may replace r.compared
	}
	switch in.op {
	case opPush:
		r.stack(in.a).push(r.register)
	case opPop:
		r.register = r.stack(in.a).pop()
	case opShift:
		r.stack(in.a).push(r.register)
		r.register = r.stack(in.b).pop()
	}
}
