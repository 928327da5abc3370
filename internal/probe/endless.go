package probe

import (
	"slices"

	"esokit/internal/bytecode"
	"esokit/internal/tape"
)

const (
	// maxDepth is how many of the loops around a stopped machine are examined.
	maxDepth = 16
	// A cycle is sought for so many steps, in a memory of so many cells.
	cycleSteps, cycleCells = 1 << 16, 1 << 10
)

// endlessLoop returns the last op of a loop that a stopped machine can never
// leave. It may run the machine further.
func (m *Machine) endlessLoop(paths tape.Flow) (end int, found bool) {
	m.Output = nil
	if m.status != GaveUp && m.status != Waiting {
		return 0, false
	}
	for end, depth := m.pc, 0; end < len(m.Ops) && depth < maxDepth; end++ {
		if o := m.Ops[end]; o.IsJump() && int(o.Target) <= m.pc {
			depth++
			if m.hasNoExit(end, paths) {
				return end, true
			}
		}
	}
	return m.cycle()
}

// hasNoExit reports whether the loop that ends at an op, and holds the machine,
// has no way out that could be taken.
func (m *Machine) hasNoExit(end int, paths tape.Flow) bool {
	last := m.Ops[end]
	for pc := int(last.Target); pc < end; pc++ {
		if o := m.Ops[pc]; paths[pc].Jumps && (o.Target < last.Target || int(o.Target) > end) {
			return false
		}
	}
	if !paths[end].GoesOn {
		return true
	}
	r, ok := m.round(end, paths)
	switch {
	case !ok || last.Code == bytecode.JumpIfZero || m.Profile[last.Test].Nonzero == 0:
		return false
	case r.shift == 0 && r.step == 0:
		return true // it has repeated once, and its cell stays as it was then
	}
	for i := last.Target; int(i) < end && m.pc != end; i++ { // the body has no jump
		m.advance()
		if m.status != running {
			return false
		}
	}
	value := m.tape[m.p].value
	switch {
	case value == 0 || m.pc != end:
		return false
	case r.shift != 0: // each round ends on a new cell, and has added to it
		return r.shift == r.furthest && r.stepAhead&m.mask != 0 && m.p == len(m.tape)-1
	case m.mask > 0:
		return value&(r.step&-r.step-1) != 0
	}
	return value%r.step != 0 || (value > 0) == (r.step > 0)
}

// A round is the effect of a loop's body.
type round struct {
	shift, furthest int64 // where the pointer ends, and its greatest offset
	step, stepAhead int64 // what is added to the first cell, and to the furthest
}

// round returns the effect of the body of the loop that ends at an op. There is
// none if an inner loop shifts the pointer, or the loop's cell is changed other
// than by a fixed amount.
func (p *Program) round(end int, paths tape.Flow) (r round, ok bool) {
	start := int(p.Ops[end].Target)
	offsets := make([]int64, end-start+1)
	branches, adds, sets := false, false, false
	for i, o := range p.Ops[start:end] {
		switch {
		case !paths[start+i].Reached:
		case o.Code == bytecode.Move:
			r.shift += o.Value
			if r.shift < 0 && p.LeftEdge == bytecode.EdgeClamps {
				return r, false
			} else if r.shift > r.furthest {
				r.furthest, r.stepAhead = r.shift, 0
			}
		case o.Code == bytecode.Add:
			if r.shift == 0 {
				r.step, adds = r.step+o.Value, true
			}
			if r.shift == r.furthest {
				r.stepAhead += o.Value
			}
		case o.Code == bytecode.GoTo, o.Code == bytecode.Find, o.Writes() && r.shift == 0:
			return r, false
		}
		branches, sets = branches || paths[start+i].Jumps, sets || o.Code != bytecode.Add && o.Writes()
		offsets[i+1] = r.shift
	}
	for i, o := range p.Ops[start:end] {
		if paths[start+i].Jumps && offsets[int(o.Target)-start] != offsets[i] {
			return r, false
		}
	}
	if r.shift != 0 {
		return r, !branches && !sets
	}
	return r, !branches || !adds
}

// cycle runs the machine on, and reports whether it returns to its state without
// reading. The last op on the way is then the end of a loop.
func (m *Machine) cycle() (end int, found bool) {
	if m.status == Failed || m.Cells() > cycleCells {
		return 0, false
	}
	first := new(Machine).Set(m)
	for steps := int64(0); steps < cycleSteps && m.pc < len(m.Ops); {
		end = max(end, m.pc)
		steps += m.advance()
		if m.status != running || m.Reads != first.Reads {
			break
		}
		if m.pc != first.pc || m.p != first.p {
			continue
		}
		steps += int64(m.Cells() / 16)
		if m.sameMemory(first) && m.Ops[max(end, m.pc)].IsJump() {
			return max(end, m.pc), true
		}
	}
	return 0, false
}

// advance runs at least one op, and stops before the next jump back.
func (m *Machine) advance() (steps int64) {
	m.status = running
	steps = m.runFast(0)
	if steps == 0 {
		steps = m.step() + 1
	}
	return steps
}

func (m *Machine) sameMemory(other *Machine) bool {
	return m.first == other.first && slices.Equal(m.tape, other.tape) && slices.EqualFunc(m.stacks, other.stacks, slices.Equal)
}
