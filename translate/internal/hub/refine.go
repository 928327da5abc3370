package hub

import "slices"

// A refiner rewrites nodes by what is known of their cells.
type refiner struct {
	model Model
	// last says that no analysis follows. The refiner then only sets Wraps, so
	// that each node's In stays true.
	last    bool
	changed bool
}

// refine drops what never runs or changes nothing, and decides tests. It relies on
// each node's In, and reuses the memory of body.
//
//	Add 1, in 4            =>   Set 5
//	While{b}, in 0         =>
//	DoWhile{b}, in 1..9    =>   While{b}
//	If{b}, in 1..9         =>   b
//	While{Add -1; Move 1; Add 8; Move -1}, in 6   =>   Add -6; Move 1; Add 48; Move -1
//
// In the body of a count loop an Add stays an Add, or the loop would lose its form.
func (r *refiner) refine(body []Node, inCountLoop bool) []Node {
	out, inPlace := body[:0], true
	for i := range body {
		n := &body[i]
		if n.Kind == Add {
			r.chooseDirection(n)
		}
		if n.Kind.IsBlock() {
			r.normalizeLoop(n)
			_, counts := n.Terms()
			n.Body = r.refine(n.Body, counts)
		}
		switch {
		case r.last:
			out = append(out, *n)
		case doesNothing(n):
			r.changed = true
		case isAlwaysTaken(n) || hasKnownProducts(n):
			if n.Kind == While {
				multiplyOut(n)
			}
			if inPlace && len(out)+len(n.Body) > i+1 { // it would overwrite the next node
				out = append(make([]Node, 0, len(body)+len(n.Body)), out...)
				inPlace = false
			}
			out = append(out, n.Body...)
			r.changed = true
		case hasKnownSum(n) && !inCountLoop:
			n.Kind = Set
			n.N += n.In.Lo
			out = append(out, *n)
			r.changed = true
		default:
			out = append(out, *n)
		}
	}
	return out
}

// doesNothing reports whether a node never runs, stores what its cell holds already,
// or is a block that is never entered.
func doesNothing(n *Node) bool {
	switch {
	case n.In.Empty():
		return true
	case n.Kind == Set:
		return n.In == Only(n.N)
	case n.Kind == While || n.Kind == If:
		return n.In == Only(0)
	}
	return n.Kind == IfZero && !n.In.Has(0)
}

// isAlwaysTaken reports whether a node is a branch whose body always runs.
func isAlwaysTaken(n *Node) bool {
	return n.Kind == If && !n.In.Has(0) || n.Kind == IfZero && n.In == Only(0)
}

// hasKnownSum reports whether a node is an Add that always leaves the same value.
func hasKnownSum(n *Node) bool { return n.Kind == Add && n.In.Exact() && n.In.Plus(Only(n.N)).Exact() }

// maxProduct bounds a constant that is multiplied out. A target may need a loop
// for a larger one anyway, and then the author's is as good as any.
const maxProduct = 1 << 12

// hasKnownProducts reports whether a node is a count loop that can be multiplied out.
// A loop whose sums may wrap stays, because it is the shortest way to check them.
func hasKnownProducts(n *Node) bool {
	terms, counts := n.Terms()
	count := n.In.Lo
	if !counts || !n.In.Exact() || count <= 0 || count > maxProduct {
		return false
	}
	wraps := func(step Node) bool { return step.Kind == Add && step.Wraps }
	tooLarge := func(t Term) bool { return Abs(t.N) > maxProduct/count }
	return !slices.ContainsFunc(n.Body, wraps) && !slices.ContainsFunc(terms, tooLarge)
}

// multiplyOut makes the body of a count loop do the work of all its rounds.
func multiplyOut(loop *Node) {
	for i := range loop.Body {
		if step := &loop.Body[i]; step.Kind == Add {
			step.N *= loop.In.Lo
		}
	}
}

// normalizeLoop turns a DoWhile whose cell is never 0 into a While. It then turns a
// While into a count loop, if writing each Set of a known cell as an Add gives one.
//
//	DoWhile{Move 1; Add 2; Move -1; Set 0, in 1}, in 1   =>   While{Add -1; Move 1; Add 2; Move -1}
func (r *refiner) normalizeLoop(n *Node) {
	if r.last {
		return
	}
	if n.Kind == DoWhile && !n.In.Has(0) {
		n.Kind = While
		r.changed = true
	}
	cannotAdd := func(step Node) bool {
		return step.Kind != Move && step.Kind != Add && (step.Kind != Set || !step.In.Exact())
	}
	if n.Kind != While || slices.ContainsFunc(n.Body, cannotAdd) {
		return
	}
	if _, counts := n.Terms(); counts {
		return
	}
	loop := Node{Kind: While, Body: slices.Clone(n.Body)}
	for i, step := range loop.Body {
		if by := Only(step.N).Plus(Only(-step.In.Lo)); step.Kind == Set && by.Exact() {
			loop.Body[i].Kind = Add
			loop.Body[i].N = by.Lo
		}
	}
	loop.Body = countFirst(loop.Body, r.model)
	if _, counts := loop.Terms(); counts {
		n.Body = loop.Body
		r.changed = true
	}
}

// chooseDirection sets the sign and the Wraps of an Add. In a byte, adding 200 is
// the same as adding -56. It takes the one that keeps the cell within its range. If
// neither is sure to, it takes the one nearer to 0, and the Add wraps.
//
//	Add -56, in 0..9   =>   Add 200
//	Add 200, in 0..255   =>   Add -56, wraps
func (r *refiner) chooseDirection(n *Node) {
	n.Wraps = false
	if r.model == Integer {
		return
	}
	stays := func(by int64) bool { return n.In.Plus(Only(by)).Within(r.model.Values()) }
	size := int64(1) << r.model
	up := r.model.wrap(n.N)
	down := up - size
	switch {
	case stays(up):
		n.N = up
	case stays(down):
		n.N = down
	case up <= size/2:
		n.N = up
		n.Wraps = true
	default:
		n.N = down
		n.Wraps = true
	}
}
