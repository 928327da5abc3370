package probe

import (
	"esokit/internal/bytecode"
	"esokit/internal/tape"
)

// Faults is what is wrong with a program, as far as that shows without its input.
type Faults struct {
	// Dead holds the code that no run can reach.
	Dead []Span
	// Untried holds the code that the trial runs did not reach, but that other outcomes of
	// the program's tests would.
	Untried []Span
	// Endless is a loop that is entered and cannot end, or nil.
	Endless *Loop
	// Left is the first move left of cell 0, or nil. It is always nil in a language where
	// such a move just stays on cell 0.
	Left *LeftMove
}

// A Loop is known by the command that repeats it, which starts at offset Close.
type Loop struct{ Close int }

// A LeftMove is a row of moves, which starts on the cell numbered From.
type LeftMove struct {
	Span
	From int
}

const (
	startSteps = 1 << 20 // the budget of the run up to the first read
	trialSteps = 1 << 18 // that of each trial run after it
)

// Faults analyses the program, and runs it for a bounded number of steps. A fault
// after the first read counts only if each trial input meets it.
func (p *Program) Faults() Faults {
	flow := tape.Analyze(&p.Program, p.mask)
	faults := Faults{Dead: p.unreachedSpans(flow.Reached, func(int) bool { return true })}

	strict := *p // stops where it leaves the tape, even if the language allows that
	if p.LeftEdge == bytecode.EdgeNone {
		strict.LeftEdge = bytecode.EdgeFails
	}
	m := strict.New()
	m.Feed(nil, startSteps)
	start := m.status
	for i, trial := range m.trials() {
		loop, left := trial.finishTrial(flow)
		if i == 0 {
			faults.Endless = loop
			faults.Left = left
		}
		faults.Endless = ifEqual(faults.Endless, loop)
		faults.Left = ifEqual(faults.Left, left)
	}

	// A program that ends or hangs before it reads has shown all that it ever does.
	seenAll := start == Ended || start != Waiting && faults.Endless != nil
	if faults.Left == nil && !seenAll && p.LeftEdge != bytecode.EdgeClamps {
		faults.Left = p.certainLeftMove(flow)
	}
	faults.Untried = p.Unreached(m.Profile)
	return faults
}

// trials feeds each trial input to a copy of the machine, and returns the copies. If the
// machine does not wait for input, it is the only trial itself.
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

// finishTrial ends the input of a trial run. It returns the loop in which the run
// was caught before that, and the move at which it then fails. Either may be nil.
func (m *Machine) finishTrial(flow *tape.Flow) (loop *Loop, left *LeftMove) {
	if end, found := new(Machine).Set(m).endlessLoop(flow); found {
		loop = &Loop{m.Spans[end].Start}
	}
	m.Finish(nil, trialSteps)
	if m.status == Failed && m.Ops[m.pc-1].Code == bytecode.Move {
		left = &LeftMove{m.Spans[m.pc-1], m.first + m.p}
	}
	return loop, left
}

// certainLeftMove returns the first move that leaves the tape whenever it runs, or nil.
func (p *Program) certainLeftMove(flow *tape.Flow) *LeftMove {
	for pc, span := range p.Spans {
		if from, leaves := flow.LeavesTape(pc); leaves {
			return &LeftMove{span, from}
		}
	}
	return nil
}

// ifEqual returns a if both point to equal values, and else nil.
func ifEqual[T comparable](a, b *T) *T {
	if a == nil || b == nil || *a != *b {
		return nil
	}
	return a
}
