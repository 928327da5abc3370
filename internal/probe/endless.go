package probe

import (
	"slices"

	"esokit/internal/bytecode"
	"esokit/internal/tape"
)

const (
	// maxDepth is how many of the loops around a stopped machine are examined.
	maxDepth = 16
	// A cycle is sought for cycleSteps steps, in a memory of at most cycleCells cells.
	cycleSteps = 1 << 16
	cycleCells = 1 << 10
)

// endlessLoop returns the last op of a loop that a stopped machine can never
// leave. It may run the machine further.
func (m *Machine) endlessLoop(flow *tape.Flow) (end int, found bool) {
	m.Output = nil
	if m.status != GaveUp && m.status != Waiting {
		return 0, false
	}
	depth := 0
	for end := m.pc; end < len(m.Ops) && depth < maxDepth; end++ {
		if op := m.Ops[end]; op.IsJump() && int(op.Target) <= m.pc {
			depth++
			trapped := m.isTrapped(flow, end)
			if trapped {
				return end, true
			}
		}
	}
	return m.cycle()
}

// isTrapped reports whether the machine, which is inside the loop whose last op has the
// index end, can never leave that loop. It may run the machine to that op.
func (m *Machine) isTrapped(flow *tape.Flow, end int) bool {
	loop := flow.LoopAt(end)
	if loop.MayBreak() {
		return false
	}
	if !loop.MayFinish() {
		return true
	}
	jump := m.Ops[end]
	hasRepeated := jump.Code != bytecode.JumpIfZero && m.Profile[jump.Test].Nonzero > 0
	if !hasRepeated {
		return false
	}

	round, branches := loop.Round()
	if round == nil {
		return false
	}
	if round.Shift != 0 {
		if branches || slices.ContainsFunc(round.Cells(), isOverwritten) {
			return false
		}
		repeats := m.finishRound(end)
		// As in "+[>+]": each round ends on a cell that was never visited, and adds to it.
		endsOnNewCell := round.Shift == round.Highest && m.p == len(m.tape)-1
		return repeats && endsOnNewCell && round.At(round.Shift).Amount&m.mask != 0
	}
	counter := round.At(0)
	switch {
	case isOverwritten(counter), counter.Change == tape.Added && branches:
		return false
	case counter.Amount == 0:
		return true // as in "+[>+<]": the cell stays what it was when the loop repeated
	}
	repeats := m.finishRound(end)
	return repeats && m.missesZero(m.tape[m.p].value, counter.Amount)
}

func isOverwritten(c tape.Cell) bool { return c.Change == tape.Stored || c.Change == tape.Clobbered }

// finishRound runs the machine to the end of a loop whose body does not branch. It
// reports whether the machine came there, and the loop is about to repeat.
func (m *Machine) finishRound(end int) bool {
	for range end - int(m.Ops[end].Target) {
		if m.pc == end {
			break
		}
		m.advance()
		if m.status != running {
			return false
		}
	}
	return m.pc == end && m.tape[m.p].value != 0
}

// missesZero reports whether a cell never comes to 0, however often step is added to its value.
func (m *Machine) missesZero(value, step int64) bool {
	if m.Wraps {
		// As in "+[--]": the bits below the lowest one of step never change.
		lowestBit := step & -step
		return value&(lowestBit-1) != 0
	}
	return value%step != 0 || (value > 0) == (step > 0)
}

// cycle runs the machine on, and reports whether it comes back to its present state
// without reading. The furthest op on the way is then the end of an endless loop.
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
		if m.sameMemory(first) && m.Ops[end].IsJump() {
			return end, true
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
