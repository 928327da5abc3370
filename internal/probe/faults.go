package probe

import (
	"esokit/internal/bytecode"
	"esokit/internal/tape"
)

// Faults is what is wrong with a program, as far as that shows without its input.
type Faults struct {
	// Dead holds the stretches of code that no run can reach.
	Dead []Span
	// Untried holds other stretches, which the trial runs did not reach.
	Untried []Span
	// Endless is a loop that is entered and cannot end, or nil.
	Endless *Loop
	// Left is the first move left of cell 0, or nil. There is none in a language
	// whose pointer stays on that cell.
	Left *LeftMove
}

// A Loop is known by the command that repeats it, which starts at offset Close.
type Loop struct{ Close int }

// A LeftMove is a run of moves, which starts on the cell numbered From.
type LeftMove struct {
	Span
	From int
}

// The budgets of the run up to the first read, and of each trial run after it.
const startSteps, trialSteps = 1 << 20, 1 << 18

// Faults analyses the program, and runs it for a bounded number of steps. A fault
// after the first read counts only if each trial input meets it.
func (p *Program) Faults() Faults {
	paths := tape.Analyze(&p.Program, p.mask)
	faults := Faults{Dead: p.stretches(func(pc int) bool { return paths[pc].Reached }, func(int) bool { return true })}
	floored := *p
	if p.LeftEdge == bytecode.EdgeNone {
		floored.LeftEdge = bytecode.EdgeFails
	}
	m := floored.New()
	m.Feed(nil, startSteps)
	ended := m.status == Ended
	for i, trial := range m.trials() {
		var loop *Loop
		if end, ok := new(Machine).Set(trial).endlessLoop(paths); ok {
			loop = &Loop{p.Spans[end].Start}
		}
		trial.Finish(nil, trialSteps)
		left := trial.leftMove()
		if i == 0 {
			faults.Endless, faults.Left = loop, left
		}
		faults.Endless, faults.Left = agreed(faults.Endless, loop), agreed(faults.Left, left)
	}
	for pc := 0; pc < len(paths) && faults.Left == nil && !ended && p.LeftEdge != bytecode.EdgeClamps; pc++ {
		if from := paths[pc].LeavesFrom; from > 0 && (m.status == Waiting || faults.Endless == nil) {
			faults.Left = &LeftMove{p.Spans[pc], int(from - 1)}
		}
	}
	faults.Untried = p.Unreached(m.Profile)
	return faults
}

// trials returns a copy of a waiting machine for each trial input, which it has
// been fed, or else the machine itself.
func (m *Machine) trials() []*Machine {
	if m.status != Waiting {
		return []*Machine{m}
	}
	inputs := []string{"7\n3\n5\n", "Hello, world\n"}
	if m.WantsNumber() {
		inputs[1] = "12\n4\n1\n"
	}
	var trials []*Machine
	for _, input := range inputs {
		trial := new(Machine).Set(m)
		trial.Feed([]byte(input), trialSteps)
		trials = append(trials, trial)
	}
	return trials
}

// leftMove returns the move at which the machine has failed, or nil.
func (m *Machine) leftMove() *LeftMove {
	if m.status != Failed || m.Ops[m.pc-1].Code != bytecode.Move {
		return nil
	}
	return &LeftMove{m.Spans[m.pc-1], m.first + m.p}
}

func agreed[T comparable](a, b *T) *T {
	if a == nil || b == nil || *a != *b {
		return nil
	}
	return a
}
