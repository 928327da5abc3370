package ir

import "slices"

// Leap does many passes of a Loop at once. It stands after the body.
//
// Comparing, dividing and subtracting down to zero are loops that branch, so
// they have no closed form. But most of their passes take one path, on which
// each cell changes by a constant, and they keep to it until a counter runs out:
//
//	while a { a -= 1; b -= 1; if b { ... } }   leaps by min(a, b-1)
//
// A leap ends in a state that the plain program would have reached at the end of
// a pass, so all that is known about such states stays true.
type Leap struct {
	Zero, Nonzero []Expr // what the path needs
	Bounds        []Expr // the least of them is the number of passes; there is at least one
	Steps         []Term // each pass adds K to cell A
}

// The search for a path gives up past these bounds.
const (
	maxPathTests = 10
	maxPathCells = 16
	maxPathWork  = 400 // nodes, over all the paths tried
	maxGuards    = 6
)

// path is a way through part of a loop's body. Its offsets are those of the
// loop's top, and its expressions read the cells as they were there.
type path struct {
	effect        effect
	zero, nonzero []Expr
	moved         int32
}

// todo is what is left of a path: some nodes, and then more.
type todo struct {
	nodes []Node
	// leave makes the path end unless the test of nodes[0] fails. No inner loop
	// is followed for more than one pass.
	leave bool
	then  *todo
}

type pathfinder struct {
	*optimiser
	known *facts // at the end of a pass
	work  int
}

// findLeaps gives a Leap to each loop in nodes that has one.
func (o *optimiser) findLeaps(prog *Program, nodes []Node) {
	for i := range nodes {
		n := &nodes[i]
		if n.Block == nil {
			continue
		}
		o.findLeaps(prog, n.Body)
		// A leap would leave the marks of a loop that Forgets out of date.
		if n.Kind != Loop || n.Sweep || n.Forgets {
			continue
		}
		f := pathfinder{optimiser: o, known: n.ends}
		if start := (path{}); f.assume(&start, n.Off, true) {
			n.Leap = f.search(start, &todo{nodes: n.Body})
		}
		if n.Leap != nil {
			prog.cover(n.Leap)
		}
	}
}

// cover extends the reach of p to the cells that l uses, which were first
// reached after a Move.
func (p *Program) cover(l *Leap) {
	for _, e := range slices.Concat(l.Zero, l.Nonzero, l.Bounds, []Expr{{Terms: l.Steps}}) {
		for _, t := range e.Terms {
			p.Min, p.Max = min(p.Min, t.A), max(p.Max, t.A)
		}
	}
}

// search follows p, depth first, to the first path that can leap.
func (f *pathfinder) search(p path, rest *todo) *Leap {
	for ; rest != nil; rest = rest.then {
		for i := range rest.nodes {
			if f.work++; f.work > maxPathWork {
				return nil
			}
			switch n := &rest.nodes[i]; n.Kind {
			case Assign:
				if !f.assign(&p, n) {
					return nil
				}
			case Move:
				p.moved += n.By
			case If, Loop, Scan:
				return f.fork(p, rest.nodes[i:], rest.leave && i == 0, rest.then)
			default:
				return nil
			}
		}
	}
	if p.moved != 0 {
		return nil
	}
	return f.leap(p)
}

// fork tries both ways at the test nodes[0]. It guesses that a cell which has
// just changed is a counter, and that any other is a flag at rest.
func (f *pathfinder) fork(p path, nodes []Node, leave bool, then *todo) *Leap {
	n := &nodes[0]
	guess := p.effect.index(n.Off+p.moved) >= 0
	for _, taken := range [...]bool{guess, !guess} {
		q, next := p, &todo{nodes: nodes[1:], then: then}
		if taken && leave || !f.assume(&q, n.Off, taken) {
			continue
		}
		q.effect = slices.Clone(p.effect)
		if taken {
			if n.Kind != If {
				next = &todo{nodes, true, then}
			}
			if n.Kind == Scan {
				q.moved += n.By
			} else {
				next = &todo{nodes: n.Body, then: next}
			}
		}
		if l := f.search(q, next); l != nil {
			return l
		}
	}
	return nil
}

// value returns what a cell holds at the end of p.
func (f *pathfinder) value(p *path, off int32) Expr {
	if e, ok := p.effect.value(off + p.moved); ok {
		return e
	}
	return f.fold(f.cell(off+p.moved), f.known)
}

func (f *pathfinder) assign(p *path, n *Node) bool {
	sum := Expr{n.Value.Const, make([]Term, 0, 2)}
	for _, t := range n.Value.Terms {
		if t.B != None {
			return false
		}
		f.add(&sum, t.K, f.value(p, t.A))
	}
	if i := p.effect.index(n.Off + p.moved); i >= 0 {
		p.effect[i].Value = sum
	} else {
		p.effect = append(p.effect, assign(n.Off+p.moved, sum))
	}
	return len(p.effect) <= maxPathCells && len(sum.Terms) <= maxTerms
}

// assume adds the outcome of a test to p, unless that is impossible.
func (f *pathfinder) assume(p *path, off int32, nonzero bool) bool {
	e := f.value(p, off)
	if e.IsConst() {
		return nonzero == (e.Const != 0)
	}
	same, other := &p.zero, &p.nonzero
	if nonzero {
		same, other = other, same
	}
	*same = include(*same, e)
	return !slices.ContainsFunc(*other, e.equal) && len(p.zero)+len(p.nonzero) <= maxPathTests
}

// include adds e to a set, and leaves the memory of the old set alone.
func include(set []Expr, e Expr) []Expr {
	if slices.ContainsFunc(set, e.equal) {
		return set
	}
	return append(slices.Clip(set), e)
}

// leap turns a whole pass into a Leap, if it can be a step of constant size.
func (f *pathfinder) leap(p path) *Leap {
	var l Leap
	// change is how much an expression grows from one pass to the next.
	change := func(e Expr) (sum uint32) {
		for _, t := range e.Terms {
			if i := slices.IndexFunc(l.Steps, func(s Term) bool { return s.A == t.A }); i >= 0 {
				sum += t.K * l.Steps[i].K
			}
		}
		return f.wrap(sum)
	}
	// Guess that a cell which builds on itself steps by its constant, and that a
	// copy steps with its sources. The guards below make the guess safe.
	for _, n := range p.effect {
		if n.Value.Reads(n.Off) && n.Value.Const != 0 {
			l.Steps = append(l.Steps, Term{n.Value.Const, n.Off, None})
		}
	}
	for _, n := range p.effect {
		if step := change(n.Value); !n.Value.Reads(n.Off) && step != 0 {
			l.Steps = append(l.Steps, Term{step, n.Off, None})
		}
	}

	l.Zero = p.zero
	for _, n := range p.effect {
		self := f.cell(n.Off)
		miss := Expr{Const: f.wrap(-change(self))}
		f.add(&miss, 1, n.Value)
		f.add(&miss, ^uint32(0), self)
		// A cell that is known at the end of every pass does not step.
		if _, known := f.known.get(n.Off); known && change(self) != 0 {
			return nil
		}
		if miss = f.fold(miss, f.known); !miss.IsConst() {
			l.Zero = include(l.Zero, miss)
		} else if miss.Const != 0 {
			return nil
		}
	}
	if slices.ContainsFunc(l.Zero, func(e Expr) bool { return change(e) != 0 || slices.ContainsFunc(p.nonzero, e.equal) }) {
		return nil
	}
	for _, e := range p.nonzero {
		switch step := change(e); {
		case step == 0:
			l.Nonzero = append(l.Nonzero, e)
		case step%2 == 1:
			var bound Expr
			f.add(&bound, f.inverse(-step), e)
			l.Bounds = append(l.Bounds, bound)
		default:
			return nil
		}
	}
	if len(l.Bounds) == 0 || len(l.Zero)+len(l.Nonzero) > maxGuards {
		return nil
	}
	return &l
}
