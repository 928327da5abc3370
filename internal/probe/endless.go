package probe

import "slices"

const (
	// maxDepth is how many of the loops around a stopped machine are examined.
	maxDepth = 16
	// A cycle is sought for so many steps, in a memory of so many cells.
	cycleSteps, cycleCells = 1 << 16, 1 << 10
)

// endlessLoop returns the last op of a loop that a stopped machine can never
// leave. It may run the machine further.
func (m *Machine) endlessLoop(paths flow) (end int, found bool) {
	m.Output = nil
	if m.status != GaveUp && m.status != Waiting {
		return 0, false
	}
	for end, depth := m.pc, 0; end < len(m.ops) && depth < maxDepth; end++ {
		if o := m.ops[end]; o.isJump() && int(o.target) <= m.pc {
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
func (m *Machine) hasNoExit(end int, paths flow) bool {
	last := m.ops[end]
	for pc := int(last.target); pc < end; pc++ {
		if o := m.ops[pc]; paths[pc].jumps && (o.target < last.target || int(o.target) > end) {
			return false
		}
	}
	if !paths[end].goesOn {
		return true
	}
	r, ok := m.round(end, paths)
	switch {
	case !ok || last.code == opJumpIfZero || m.Profile[last.test].Nonzero == 0:
		return false
	case r.shift == 0 && r.step == 0:
		return true // it has repeated once, and its cell stays as it was then
	}
	for i := last.target; int(i) < end && m.pc != end; i++ { // the body has no jump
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
func (p *Program) round(end int, paths flow) (r round, ok bool) {
	start := int(p.ops[end].target)
	offsets := make([]int64, end-start+1)
	branches, adds, sets := false, false, false
	for i, o := range p.ops[start:end] {
		switch {
		case !paths[start+i].reached:
		case o.code == opMove:
			r.shift += o.value
			if r.shift < 0 && p.edge == edgeClamps {
				return r, false
			} else if r.shift > r.furthest {
				r.furthest, r.stepAhead = r.shift, 0
			}
		case o.code == opAdd:
			if r.shift == 0 {
				r.step, adds = r.step+o.value, true
			}
			if r.shift == r.furthest {
				r.stepAhead += o.value
			}
		case o.code == opGoTo, o.code == opFind, o.writes() && r.shift == 0:
			return r, false
		}
		branches, sets = branches || paths[start+i].jumps, sets || o.code != opAdd && o.writes()
		offsets[i+1] = r.shift
	}
	for i, o := range p.ops[start:end] {
		if paths[start+i].jumps && offsets[int(o.target)-start] != offsets[i] {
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
	for steps := int64(0); steps < cycleSteps && m.pc < len(m.ops); {
		end = max(end, m.pc)
		steps += m.advance()
		if m.status != running || m.Reads != first.Reads {
			break
		}
		if m.pc != first.pc || m.p != first.p {
			continue
		}
		steps += int64(m.Cells() / 16)
		if m.sameMemory(first) && m.ops[max(end, m.pc)].isJump() {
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
