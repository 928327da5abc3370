package ir

import "slices"

// minChain is the shortest chain whose jumps cost more than a Leap.
const minChain = 3

// chain turns nested Ifs that each take the same step into a Leap. That is how
// Brainfuck adds decimal digits, and a processor cannot predict where it ends.
//
//	if a { a -= 1; b += 1; if a { a -= 1; b += 1; ... if a { carry } } }
//
// becomes a leap by min(a, depth), and then the last If.
func (r ring) chain(n *Node) {
	if n.Kind != If {
		return
	}
	first := link(n)
	counter, _ := effect(first).value(n.Off)
	if counter.Const%2 == 0 {
		return
	}
	depth, last := uint32(0), n
	for depth < uint32(r) && slices.EqualFunc(link(last), first, func(a, b Node) bool {
		return a.Off == b.Off && a.Value.Const == b.Value.Const
	}) {
		depth, last = depth+1, &last.Body[len(first)]
	}
	if depth < minChain {
		return
	}
	l := &Stretch{Bounds: []Expr{{Terms: []Term{{r.inverse(-counter.Const), n.Off, None}}}, {Const: depth}}}
	for _, step := range first {
		l.Steps = append(l.Steps, Term{step.Value.Const, step.Off, None})
	}
	last.Entered = false
	n.Entered, n.Body = true, []Node{{Kind: Leap, Off: n.Off, Entered: true, Block: &Block{Stretch: l}}, *last}
}

// link returns the assignments of an If whose body adds constants to different
// cells and then ends with an If on the same cell.
func link(n *Node) []Node {
	last := len(n.Body) - 1
	if last < 1 || last > maxTerms || n.Body[last].Kind != If || n.Body[last].Off != n.Off {
		return nil
	}
	for i, step := range n.Body[:last] {
		if step.Kind != Assign || !step.Value.Offsets(step.Off) || effect(n.Body).index(step.Off) != i {
			return nil
		}
	}
	return n.Body[:last]
}
