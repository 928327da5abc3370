package ir

import "slices"

// Stretch is a row of passes that a Leap does at once. The Leap ends the body of
// the Loop that they belong to, or replaces a chain of Ifs.
//
// Comparing, dividing and subtracting down to zero are loops that branch, so
// they have no closed form. But most of their passes take one path, on which
// each cell changes by a constant, and they keep to it until a counter runs out:
//
//	while a { a -= 1; b -= 1; if b { ... } }   leaps by min(a, b-1)
//
// A leap ends in a state that the plain program would have reached at the end of
// a pass, so all that is known about such states stays true.
type Stretch struct {
	Zero, Nonzero []Expr // what the path needs
	Bounds        []Expr // the least of them is the number of passes; the first is not constant
	Steps         []Term // each pass adds K to cell A
	Cycle         *Cycle // if it is set, there are no Steps
}

// maxGuards bounds the tests that a Leap adds to each pass.
const maxGuards = 14

// findLeaps gives a Leap to each loop in nodes that has one. It starts with the
// outer ones, whose paths lead through the inner ones.
func (f *pathfinder) findLeaps(prog *Program, nodes []Node) {
	for i := range nodes {
		n := &nodes[i]
		if n.Block == nil {
			continue
		}
		// A leap would leave the marks of a loop that Forgets out of date.
		if n.Kind == Loop && !n.Sweep && !n.Forgets {
			if s := f.find(n, n.ends, f.leap); s != nil {
				cycles := f.findCycle(n, s)
				prog.addLeap(n, s)
				if cycles != nil {
					prog.addLeap(n, cycles)
				}
			}
		}
		f.chain(n)
		f.findLeaps(prog, n.Body)
	}
}

// addLeap ends the body of a loop with l. It extends the reach of p to the cells
// that l uses, which were first reached after a Move.
func (p *Program) addLeap(loop *Node, l *Stretch) {
	loop.Body = append(loop.Body, Node{Kind: Leap, Off: loop.Off, Block: &Block{Stretch: l}})
	used := slices.Concat(l.Zero, l.Nonzero, l.Bounds, []Expr{{Terms: l.Steps}})
	if l.Cycle != nil {
		used = append(used, l.Cycle.exprs()...)
		for _, g := range l.Cycle.Gains {
			p.Min, p.Max = min(p.Min, g.Off), max(p.Max, g.Off)
		}
	}
	for _, e := range used {
		for _, t := range e.Terms {
			p.Min, p.Max = min(p.Min, t.A), max(p.Max, t.A)
		}
	}
}

// steps is how cells change from one pass to the next.
type steps []Term

// of returns how much e grows in a pass.
func (s steps) of(e Expr, r ring) uint32 {
	var sum uint32
	for _, t := range e.Terms {
		if i := slices.IndexFunc(s, func(step Term) bool { return step.A == t.A }); i >= 0 {
			sum += t.K * s[i].K
		}
	}
	return r.wrap(sum)
}

// guessSteps takes a cell that builds on itself to step by its constant, and a
// copy to step with its sources. The guards of the Leap make the guess safe.
func (r ring) guessSteps(s steps, pass effect) steps {
	for _, n := range pass {
		if n.Value.Reads(n.Off) && n.Value.Const != 0 {
			s = append(s, Term{n.Value.Const, n.Off, None})
		}
	}
	for _, n := range pass {
		if step := s.of(n.Value, r); !n.Value.Reads(n.Off) && step != 0 {
			s = append(s, Term{step, n.Off, None})
		}
	}
	return s
}

// leap turns a whole pass into a Leap, if it can be a step of constant size.
func (f *pathfinder) leap(p path) *Stretch {
	pass := effect(f.effect[:0])
	for _, n := range slices.Backward(p.writes) {
		if pass.index(n.Off) < 0 {
			if len(pass) == maxFused {
				return nil
			}
			pass = append(pass, n)
		}
	}
	step := f.guessSteps(f.steps[:0], pass)

	// Each cell must really change by its step.
	for _, n := range pass {
		self := Expr{Terms: []Term{{1, n.Off, None}}}
		own := step.of(self, f.ring)
		miss := Expr{f.wrap(-own), f.scratch[:0]}
		f.add(&miss, 1, n.Value)
		if v, known := f.known.get(n.Off); !known {
			f.add(&miss, ^uint32(0), self)
		} else if f.add(&miss, ^uint32(0), Expr{Const: v}); own != 0 {
			return nil
		}
		if !f.assume(&p, miss, false) {
			return nil
		}
	}

	if tests, ok := f.essential(p.tests); ok {
		return f.stretch(tests, step)
	}
	return nil
}

// essential drops the tests that follow from those which fix a cell. It fails
// if they contradict each other.
func (f *pathfinder) essential(all []outcome) ([]outcome, bool) {
	var fixed facts
	for _, t := range all {
		if a := t.value.Terms[0].A; !t.nonzero && t.value.Offsets(a) {
			fixed.set(a, f.wrap(-t.value.Const))
		}
	}
	tests := f.tests[:0]
	for _, t := range all {
		v, settled := fixed.eval(t.value)
		if settled && t.nonzero != (f.wrap(v) != 0) {
			return nil, false
		}
		if !settled || !t.nonzero && len(t.value.Terms) == 1 {
			tests = append(tests, t)
		}
	}
	return tests, true
}

// stretch sorts the tests of a path. What is zero must stay so; what is not
// either stays as it is, or counts to zero.
func (f *pathfinder) stretch(tests []outcome, step steps) *Stretch {
	bounds := 0
	for _, t := range tests {
		if change := step.of(t.value, f.ring); t.nonzero && change%2 == 1 {
			bounds++
		} else if change != 0 {
			return nil
		}
	}
	if bounds == 0 || len(tests)-bounds > maxGuards {
		return nil
	}
	l := &Stretch{Steps: slices.Clone(step)}
	for _, t := range tests {
		switch change := step.of(t.value, f.ring); {
		case change != 0:
			var bound Expr
			f.add(&bound, f.inverse(-change), t.value)
			l.Bounds = append(l.Bounds, bound)
		case t.nonzero:
			l.Nonzero = append(l.Nonzero, f.save(t.value))
		default:
			l.Zero = append(l.Zero, f.save(t.value))
		}
	}
	return l
}
