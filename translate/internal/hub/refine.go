package hub

import "slices"

// A refiner rewrites nodes by what is known of their cells.
type refiner struct {
	model   Model
	last    bool // only set Wraps, so that the annotations stay true
	changed bool
}

// refine drops what never runs or changes nothing, and decides tests.
//
//	Add 1, in [4,4]        =>   Set 5
//	While{b}, in [0,0]     =>
//	DoWhile{b}, in [1,9]   =>   While{b}
//	If{b}, in [1,9]        =>   b
//	While{Add -1; Move 1; Add 8; Move -1}, in [6,6]   =>   Add -6; Move 1; Add 48; Move -1
func (r *refiner) refine(body []Node, counting bool) []Node {
	out, inPlace := body[:0], true
	for i := range body {
		n := &body[i]
		if n.Kind == Add {
			r.chooseDirection(n)
		}
		if n.Kind.IsBlock() {
			n.Body = r.refine(n.Body, r.makeCountLoop(n))
		}
		switch zero, nonzero := n.In == Only(0), !n.In.Has(0); {
		case r.last:
			continue
		case n.In.Empty(), n.Kind == Set && n.In == Only(n.N),
			zero && (n.Kind == While || n.Kind == If), nonzero && n.Kind == IfZero:
		case nonzero && n.Kind == If, zero && n.Kind == IfZero, r.multiplyOut(n):
			if inPlace && len(out)+len(n.Body) > i+1 {
				out, inPlace = append(make([]Node, 0, len(body)+len(n.Body)), out...), false
			}
			out = append(out, n.Body...)
		case n.Kind == Add && !counting && n.In.Exact() && n.In.Plus(Only(n.N)).Exact():
			n.Kind, n.N = Set, n.In.Lo+n.N
			out = append(out, *n)
		default:
			out = append(out, *n)
			continue
		}
		r.changed = true
	}
	if r.last {
		return body
	}
	return out
}

// maxProduct bounds a constant that is multiplied out. A target may need a loop
// for a larger one anyway, and then the author's is as good as any.
const maxProduct = 1 << 12

// multiplyOut reports whether a node is a count loop with a known count. If so,
// it makes the body do the work of all the rounds. A loop whose sums may wrap
// stays, because it is the shortest way to check them.
func (r *refiner) multiplyOut(n *Node) bool {
	terms, ok := n.Terms()
	if !ok || !n.In.Exact() || n.In.Lo < 0 || n.In.Lo > maxProduct ||
		slices.ContainsFunc(n.Body, func(step Node) bool { return step.Wraps && step.Kind == Add }) ||
		slices.ContainsFunc(terms, func(t Term) bool { return Abs(t.N) > maxProduct/n.In.Lo }) {
		return false
	}
	for i := range n.Body {
		if step := &n.Body[i]; step.Kind == Add {
			step.N *= n.In.Lo
		}
	}
	return true
}

// makeCountLoop reports whether a block is a count loop, after making it one if
// it can. Elsewhere a change to a known value is a Set, but there it is an Add.
func (r *refiner) makeCountLoop(n *Node) bool {
	if n.Kind == DoWhile && !n.In.Has(0) && !r.last {
		n.Kind, r.changed = While, true
	}
	if _, ok := n.Terms(); ok || r.last || n.Kind != While || slices.ContainsFunc(n.Body, func(step Node) bool {
		return step.Kind != Move && step.Kind != Add && (step.Kind != Set || !step.In.Exact())
	}) {
		return ok
	}
	loop := Node{Kind: While, Body: slices.Clone(n.Body)}
	for i, step := range loop.Body {
		if by := Only(step.N).Plus(Only(-step.In.Lo)); step.Kind == Set && by.Exact() {
			loop.Body[i].Kind, loop.Body[i].N = Add, by.Lo
		}
	}
	loop.Body = countFirst(loop.Body, r.model)
	_, ok := loop.Terms()
	if ok {
		n.Body, r.changed = loop.Body, true
	}
	return ok
}

// chooseDirection goes round a wrapping cell the way that passes neither end,
// or else the short way.
func (r *refiner) chooseDirection(n *Node) {
	if r.model == Integer {
		n.Wraps = false
		return
	}
	stays := func(by int64) bool { return n.In.Plus(Only(by)).Within(r.model.Values()) }
	size := int64(1) << r.model
	up := r.model.wrap(n.N)
	switch down := up - size; {
	case stays(up):
		n.N, n.Wraps = up, false
	case stays(down):
		n.N, n.Wraps = down, false
	case up <= size/2:
		n.N, n.Wraps = up, true
	default:
		n.N, n.Wraps = down, true
	}
}
