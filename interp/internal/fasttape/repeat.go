package fasttape

import (
	"math"

	"esokit/internal/bytecode"
)

// worthCompiling is the fewest rounds for which the body of a "[k]" is compiled.
const worthCompiling = 32

// Repeat runs the middle rounds of a "[k]", for about budget steps. At must be the start
// of a round. The slow path runs the first round and the last, and then leaves the block.
func (m *Machine) Repeat(body bytecode.Body, rounds, budget int64) (steps int64) {
	if m.Round == 1 {
		m.foldRounds(body, rounds)
	}
	if rounds < worthCompiling {
		return 0
	}
	if m.body != body {
		m.body = body
		m.bodyProgram = assembleBody(body)
	}
	end := len(m.bodyProgram.code) - 1
	for end > 0 && m.Round < rounds-1 && steps < budget {
		stop, pointer, taken := m.bodyProgram.run(0, m.Tape, m.Pointer, int64(end))
		m.Pointer = pointer
		steps += taken
		if stop < end {
			m.At.Index = m.bodyProgram.starts[stop].Index
			break
		}
		m.Round++
	}
	return steps
}

// foldRounds takes the middle rounds of a "[k]" at once, if its body only changes
// the current cell. It leaves any rounds that would come close to an overflow.
func (m *Machine) foldRounds(body bytecode.Body, rounds int64) {
	var net int64 // what a round adds
	stores := false
	for i := range len(body) {
		switch op := body.Op(i); op.Code {
		case bytecode.Add:
			net += op.Value
		case bytecode.Store:
			stores = true // so every round leaves the same value as the first did
		default:
			return
		}
	}
	folded := uint64(rounds - m.Round - 1)
	if net != 0 && !stores {
		cell := &m.Tape[m.Pointer]
		room := math.MaxInt64 - uint64(*cell) // from the cell's value up to the greatest
		if net < 0 {
			room = math.MaxUint64 - room // down to the least
		}
		room -= min(room, uint64(len(body))) // within a round, the value may overshoot
		folded = min(folded, room/uint64(max(net, -net)))
		*cell += net * int64(folded)
	}
	m.Round += int64(folded)
}
