package tape

import "esokit/internal/bytecode"

// A Loop is a backward jump, with the ops from its target up to it.
type Loop struct {
	flow       *Flow
	start, end int
}

// LoopAt returns the loop that ends with the backward jump at pc.
func (f *Flow) LoopAt(pc int) Loop { return Loop{f, int(f.program.Ops[pc].Target), pc} }

// MayBreak reports whether a jump in the body might lead out of the loop.
func (l Loop) MayBreak() bool {
	for pc := l.start; pc < l.end; pc++ {
		target := int(l.flow.program.Ops[pc].Target)
		if l.flow.ops[pc].jumps && (target < l.start || target > l.end) {
			return true
		}
	}
	return false
}

// MayFinish reports whether a run might go on past the backward jump.
func (l Loop) MayFinish() bool { return l.flow.ops[l.end].goesOn }

// Round returns the effect of one round of a loop for which [Loop.MayBreak] is false, and
// whether the body branches. If it does, the effect is that of all its ops in a row. Shift
// and the cells that are touched then still hold on every path, but the amounts do not.
//
// It returns nil if the pointer's moves cannot be followed: if they depend on the
// path, or may stop at the edge of the tape.
func (l Loop) Round() (round *Effect, branches bool) {
	ops := l.flow.program.Ops
	round = new(Effect)
	shifts := make([]int32, l.end-l.start+1) // before each op
	shiftsAlike := func(jump int) bool { return shifts[jump-l.start] == shifts[int(ops[jump].Target)-l.start] }
	var forward []int // the jumps whose targets are still to come
	for pc := l.start; pc < l.end; pc++ {
		if l.flow.ops[pc].reached {
			known := round.Apply(ops[pc])
			if !known {
				return nil, false
			}
		}
		shifts[pc+1-l.start] = round.Shift
		if !l.flow.ops[pc].jumps {
			continue
		}
		branches = true
		if int(ops[pc].Target) > pc {
			forward = append(forward, pc)
		} else if !shiftsAlike(pc) {
			return nil, false
		}
	}
	for _, jump := range forward {
		if !shiftsAlike(jump) {
			return nil, false
		}
	}
	if round.Lowest < 0 && l.flow.program.LeftEdge == bytecode.EdgeClamps {
		return nil, false
	}
	return round, branches
}
