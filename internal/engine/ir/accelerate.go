package ir

import "slices"

// A Summary says how an Accelerate node does many rounds of a loop at once. That
// node stands at the end of the Loop's body, or replaces nested Ifs.
//
// Comparing, dividing and subtracting down to zero are loops that branch, so
// they have no closed form. But most of their rounds take one path, on which
// each cell changes by a constant, and they keep to it until a counter runs out:
//
//	while a { a -= 1; b -= 1; if b { ... } }   runs min(a, b-1) rounds at once
//
// The result is a state that the program would have reached at the end of some
// round, so every fact about the end of a round still holds.
type Summary struct {
	Zero, Nonzero []Expr  // guards: the summary applies only if these are 0, and these are not
	Bounds        []Expr  // the least of them is the number of rounds; the first is not constant
	Steps         []Term  // each round adds K to cell A
	Period        *Period // if it is set, there are no Steps
}

// maxGuards bounds the tests that acceleration adds to each round.
const maxGuards = 14

// accelerateLoops accelerates each loop in nodes that has a summary. It starts
// with the outer loops, whose paths lead through the inner ones.
func (f *pathSearch) accelerateLoops(prog *Program, nodes []Node) {
	for i := range nodes {
		n := &nodes[i]
		if n.Block == nil {
			continue
		}
		// Accelerating a loop that clears the marks would leave them out of date.
		if n.Kind == Loop && !n.Strided && !n.ClearsMarks {
			if s := f.find(n, n.ends, f.summariseRound); s != nil {
				periods := f.findPeriod(n, s)
				prog.addSummary(n, s)
				if periods != nil {
					prog.addSummary(n, periods)
				}
			}
		}
		f.foldNestedIfs(n)
		f.accelerateLoops(prog, n.Body)
	}
}

// addSummary ends the body of a loop with an Accelerate node. It widens p.Min and
// p.Max to the cells of the summary, which the loop may reach only after a Move.
func (p *Program) addSummary(loop *Node, summary *Summary) {
	loop.Body = append(loop.Body, Node{Kind: Accelerate, Off: loop.Off, Block: &Block{Summary: summary}})
	used := slices.Concat(summary.Zero, summary.Nonzero, summary.Bounds, []Expr{{Terms: summary.Steps}})
	if summary.Period != nil {
		used = append(used, summary.Period.exprs()...)
		for _, g := range summary.Period.Deltas {
			p.Min, p.Max = min(p.Min, g.Off), max(p.Max, g.Off)
		}
	}
	for _, e := range used {
		for _, t := range e.Terms {
			p.Min, p.Max = min(p.Min, t.A), max(p.Max, t.A)
		}
	}
}

// steps is how cells change from one round to the next.
type steps []Term

// of returns how much e grows in a round.
func (s steps) of(e Expr, r arithmetic) uint32 {
	var sum uint32
	for _, t := range e.Terms {
		if i := slices.IndexFunc(s, func(step Term) bool { return step.A == t.A }); i >= 0 {
			sum += t.K * s[i].K
		}
	}
	return r.wrap(sum)
}

// guessSteps guesses how much each cell changes in a round. A cell that reads
// itself changes by its constant, and any other changes as the cells that it
// reads do. The guards of the summary check the guess at run time.
func (r arithmetic) guessSteps(s steps, round effect) steps {
	for _, n := range round {
		if n.Value.Reads(n.Off) && n.Value.Const != 0 {
			s = append(s, Term{n.Value.Const, n.Off, None})
		}
	}
	for _, n := range round {
		step := s.of(n.Value, r)
		if !n.Value.Reads(n.Off) && step != 0 {
			s = append(s, Term{step, n.Off, None})
		}
	}
	return s
}

// summariseRound returns the summary of a whole round, if it can change every cell
// by a constant.
func (f *pathSearch) summariseRound(p path) *Summary {
	round := effect(f.effect[:0])
	for _, n := range slices.Backward(p.writes) {
		if round.index(n.Off) < 0 {
			if len(round) == maxFused {
				return nil
			}
			round = append(round, n)
		}
	}
	step := f.guessSteps(f.steps[:0], round)

	// Each cell must really change by its step. So the path assumes that miss, which
	// is the new value less the old value and the step, is zero.
	for _, n := range round {
		self := Expr{Terms: []Term{{1, n.Off, None}}}
		own := step.of(self, f.arithmetic)
		miss := Expr{f.wrap(-own), f.scratch[:0]}
		f.add(&miss, 1, n.Value)
		if v, known := f.known.get(n.Off); !known {
			f.add(&miss, minusOne, self)
		} else if own == 0 {
			f.add(&miss, minusOne, Expr{Const: v})
		} else {
			return nil // a cell that ends every round with one value cannot grow
		}
		if possible := f.assume(&p, outcome{value: miss, nonzero: false}); !possible {
			return nil
		}
	}

	if tests, ok := f.essential(p.tests); ok {
		return f.classify(tests, step)
	}
	return nil
}

// essential drops the tests that are implied by a test of the form cell ==
// constant. It fails if the tests contradict each other.
func (f *pathSearch) essential(all []outcome) ([]outcome, bool) {
	var fixed facts
	for _, t := range all {
		a := t.value.Terms[0].A
		if !t.nonzero && t.value.IsCellPlusConst(a) {
			fixed.set(a, f.wrap(-t.value.Const))
		}
	}
	tests := f.tests[:0]
	for _, t := range all {
		v, settled := fixed.eval(t.value)
		if settled && t.nonzero != (f.wrap(v) != 0) {
			return nil, false
		}
		fixesCell := !t.nonzero && len(t.value.Terms) == 1
		if !settled || fixesCell {
			tests = append(tests, t)
		}
	}
	return tests, true
}

// classify turns the tests of a path into guards and bounds. A value that does
// not change is a guard. A nonzero value that changes by an odd step is a bound,
// as it counts to zero. Any other test rules out a summary.
func (f *pathSearch) classify(tests []outcome, step steps) *Summary {
	bounds := 0
	for _, t := range tests {
		if change := step.of(t.value, f.arithmetic); t.nonzero && change%2 == 1 {
			bounds++
		} else if change != 0 {
			return nil
		}
	}
	if bounds == 0 || len(tests)-bounds > maxGuards {
		return nil
	}
	summary := &Summary{Steps: slices.Clone(step)}
	for _, t := range tests {
		switch change := step.of(t.value, f.arithmetic); {
		case change != 0:
			var bound Expr
			f.add(&bound, f.inverse(-change), t.value)
			summary.Bounds = append(summary.Bounds, bound)
		case t.nonzero:
			summary.Nonzero = append(summary.Nonzero, f.save(t.value))
		default:
			summary.Zero = append(summary.Zero, f.save(t.value))
		}
	}
	return summary
}
