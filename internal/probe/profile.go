package probe

import "esokit/internal/bytecode"

// A Profile has an entry for each command of a program that tests a value.
type Profile []Test

// A Test counts how often a command found its value to be 0, and how often not.
// For Pipe's "=", the value is the difference of the two that it compares.
type Test struct {
	Zero, Nonzero int64
	// First is the value that it tested first.
	First int64
}

// NewProfile returns a profile in which nothing is counted yet.
func (p *Program) NewProfile() Profile { return make(Profile, p.Tests) }

func (t *Test) count(value int64) {
	if t.Zero|t.Nonzero == 0 {
		t.First = value
	}
	if value == 0 {
		t.Zero++
	} else {
		t.Nonzero++
	}
}

// Add adds the counts of another profile, and reports whether one of its tests
// came out in a way that was not counted here before.
func (p Profile) Add(other Profile) (isNew bool) {
	for i, t := range other {
		sum := &p[i]
		firstZero := sum.Zero == 0 && t.Zero > 0
		firstNonzero := sum.Nonzero == 0 && t.Nonzero > 0
		isNew = isNew || firstZero || firstNonzero
		sum.Zero += t.Zero
		sum.Nonzero += t.Nonzero
	}
	return isNew
}

// Unreached returns the spans of code that the runs of a profile never
// reached. It leaves out code that no outcome of the tests leads to, such as a comment
// loop, since no input could reach that.
func (p *Program) Unreached(runs Profile) []Span {
	reached := p.reach(func(test int32) Test { return runs[test] })
	reachable := p.reach(func(int32) Test { return Test{Zero: 1, Nonzero: 1} })
	return p.unreachedSpans(func(pc int) bool { return reached[pc] }, func(pc int) bool { return reachable[pc] })
}

// unreachedSpans returns the spans of the ops that are reportable and not reached. It
// joins two spans unless a reached op stands between them.
func (p *Program) unreachedSpans(reached, reportable func(pc int) bool) []Span {
	var spans []Span
	joins := false
	for i, span := range p.Spans {
		switch {
		case reached(i):
			joins = false
		case !reportable(i) || span.Start == span.End:
		case joins:
			spans[len(spans)-1].End = span.End
		default:
			spans = append(spans, span)
			joins = true
		}
	}
	return spans
}

// reach marks the ops that can be reached if tests come out only as counted.
func (p *Program) reach(counted func(test int32) Test) []bool {
	reached := make([]bool, len(p.Ops))
	for todo := []int{0}; len(todo) > 0; {
		start := pop(&todo)
		for pc := start; pc < len(p.Ops) && !reached[pc]; pc++ {
			reached[pc] = true
			jumps, goesOn := false, true
			switch o := p.Ops[pc]; o.Code {
			case bytecode.Jump:
				jumps, goesOn = true, false
			case bytecode.JumpIfZero:
				jumps, goesOn = counted(o.Test).Zero > 0, counted(o.Test).Nonzero > 0
			case bytecode.JumpIfNonzero, bytecode.CountingLoop:
				jumps, goesOn = counted(o.Test).Nonzero > 0, counted(o.Test).Zero > 0
			}
			if jumps {
				todo = append(todo, int(p.Ops[pc].Target))
			}
			if !goesOn {
				break
			}
		}
	}
	return reached
}

// Signed reads the bits of a cell as a number that may be negative.
func (p *Program) Signed(value int64) int64 {
	value &= p.mask
	if p.mask > 0 && value > p.mask/2 {
		return value - p.mask - 1
	}
	return value
}
