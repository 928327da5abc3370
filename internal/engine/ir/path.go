package ir

import (
	"cmp"
	"slices"
)

// The search for a path gives up past these bounds.
const (
	maxPathTests = 32
	maxPathWork  = 200 // nodes, over all the paths tried
)

// path is a way through part of a loop's body, with one outcome chosen for each test.
// Its offsets count from the base at the loop's top, and its expressions are linear in
// the values that the cells had there. A path grows only by appending, so the paths
// of a depth-first search can share their memory.
type path struct {
	writes []Node
	tests  []outcome
	terms  []Term // the memory for the expressions in writes and tests
	moved  int32  // how far the base has moved
}

// outcome is the result of a test.
type outcome struct {
	value   Expr
	nonzero bool
}

// remainder is what a path has still to go through: the rest of one block, and then
// the remainders of the blocks around it.
type remainder struct {
	nodes []Node
	// again says that nodes[0] is an inner loop whose body the path has just run.
	again bool
	then  *remainder
}

// pathSearch looks for a path through a loop that has a Summary.
type pathSearch struct {
	*optimiser
	known     *facts              // what holds at the end of every round
	summarise func(path) *Summary // returns nil if a whole round has no summary
	work      int                 // nodes visited so far

	// These buffers serve every search.
	memory     path
	remainders []remainder
	tests      [maxPathTests]outcome
	steps      [maxFused]Term
}

// find searches the paths through a loop's body, and returns the first summary
// that summarise makes of one.
func (f *pathSearch) find(loop *Node, known *facts, summarise func(path) *Summary) *Summary {
	if f.remainders == nil {
		f.remainders = make([]remainder, 0, maxPathWork)
		f.memory = path{
			writes: make([]Node, 0, maxPathWork),
			tests:  make([]outcome, 0, maxPathTests),
			terms:  make([]Term, 0, maxPathWork),
		}
	}
	f.known = known
	f.summarise = summarise
	f.work = 0
	f.remainders = f.remainders[:0]

	p := f.memory
	entered := f.assume(&p, outcome{value: f.value(&p, loop.Off), nonzero: true})
	if !entered {
		return nil
	}
	return f.search(p, f.newRemainder(remainder{nodes: loop.Body}))
}

func (f *pathSearch) newRemainder(r remainder) *remainder {
	f.remainders = append(f.remainders, r)
	return &f.remainders[len(f.remainders)-1]
}

// search extends p, depth first, until it finds a whole round that has a summary.
func (f *pathSearch) search(p path, rest *remainder) *Summary {
	for ; rest != nil; rest = rest.then {
		for i := range rest.nodes {
			f.work++
			if f.work > maxPathWork {
				return nil
			}
			switch n := &rest.nodes[i]; n.Kind {
			case Assign:
				if ok := f.assign(&p, n); !ok {
					return nil
				}
			case Move:
				p.moved += n.By
			case If, Loop, Scan:
				return f.fork(p, rest.nodes[i:], rest.again && i == 0, rest.then)
			default:
				return nil
			}
		}
	}
	if p.moved != 0 {
		return nil
	}
	return f.summarise(p)
}

// fork tries both outcomes of the test nodes[0], the likelier first: a cell that
// the path has written is probably a nonzero counter, and any other a zero flag.
// An inner loop is repeated only on a counter, or the search would follow it
// along the whole tape.
func (f *pathSearch) fork(p path, nodes []Node, again bool, then *remainder) *Summary {
	n := &nodes[0]
	isCounter := effect(p.writes).index(n.Off+p.moved) >= 0
	after := remainder{nodes: nodes[1:], then: then}
	repeat := remainder{nodes: nodes, again: true, then: then}
	for _, taken := range [...]bool{isCounter, !isCounter} {
		if taken && again && !isCounter {
			continue
		}
		q := p
		possible := f.assume(&q, outcome{value: f.value(&q, n.Off), nonzero: taken})
		if !possible {
			continue
		}
		var next *remainder
		switch {
		case !taken:
			next = f.newRemainder(after)
		case n.Kind == If:
			next = f.newRemainder(remainder{nodes: n.Body, then: f.newRemainder(after)})
		case n.Kind == Loop:
			next = f.newRemainder(remainder{nodes: n.Body, then: f.newRemainder(repeat)})
		default:
			q.moved += n.By
			next = f.newRemainder(repeat)
		}
		if summary := f.search(q, next); summary != nil {
			return summary
		}
	}
	return nil
}

// keep copies the terms of e to the memory of p.
func (p *path) keep(e Expr) Expr {
	p.terms = append(p.terms, e.Terms...)
	return Expr{e.Const, p.terms[len(p.terms)-len(e.Terms):]}
}

// value returns what a cell holds at the end of p.
func (f *pathSearch) value(p *path, off int32) Expr {
	off += p.moved
	for i := len(p.writes) - 1; i >= 0; i-- {
		if p.writes[i].Off == off {
			return p.writes[i].Value
		}
	}
	if v, ok := f.known.get(off); ok {
		return Expr{Const: v}
	}
	return p.keep(Expr{Terms: []Term{{1, off, None}}})
}

// eval returns the value of e at the end of p, if that is linear and small.
func (f *pathSearch) eval(p *path, e Expr) (Expr, bool) {
	sum := Expr{e.Const, f.scratch[:0]}
	for _, t := range e.Terms {
		if t.B != None {
			return Expr{}, false
		}
		f.add(&sum, t.K, f.value(p, t.A))
	}
	return p.keep(sum), len(sum.Terms) <= maxTerms
}

// assign extends p by an assignment. It fails if the value is not linear and small.
func (f *pathSearch) assign(p *path, n *Node) bool {
	value, ok := f.eval(p, n.Value)
	p.writes = append(p.writes, assign(n.Off+p.moved, value))
	return ok
}

// assume adds the outcome of a test to p. It returns false if that outcome is
// plainly impossible, or if p has too many tests.
func (f *pathSearch) assume(p *path, test outcome) (possible bool) {
	e, nonzero := test.value, test.nonzero
	if e.IsConst() {
		return nonzero == (e.Const != 0)
	}
	// Multiplying by an odd factor does not change whether a value is zero. Scale
	// the first coefficient to 1, so that equivalent tests compare equal.
	e = p.keep(e)
	first := slices.MinFunc(e.Terms, func(s, t Term) int { return cmp.Compare(s.A, t.A) })
	if first.K%2 == 1 {
		factor := f.inverse(first.K)
		e.Const = f.wrap(factor * e.Const)
		for i := range e.Terms {
			e.Terms[i].K = f.wrap(factor * e.Terms[i].K)
		}
	}
	for _, t := range p.tests {
		switch {
		case !e.equal(Expr{e.Const, t.value.Terms}):
			// A test of other terms says nothing about e.
		case t.value.Const == e.Const:
			return t.nonzero == nonzero
		case !t.nonzero:
			return nonzero // e differs by a constant from a value that is zero
		}
	}
	p.tests = append(p.tests, outcome{e, nonzero})
	return len(p.tests) < maxPathTests
}
