package ir

import "slices"

// minNestedIfs is the least depth at which the branches cost more than an
// Accelerate node.
const minNestedIfs = 3

// foldNestedIfs replaces nested Ifs that each add the same constants by an
// Accelerate node. Brainfuck adds decimal digits this way, and a processor
// cannot predict those branches.
//
//	if a { a -= 1; b += 1; if a { a -= 1; b += 1; ... if a { carry } } }
//
// becomes an Accelerate node that does min(a, depth) levels at once, and then the
// innermost If.
func (r arithmetic) foldNestedIfs(n *Node) {
	if n.Kind != If {
		return
	}
	first := nestedStep(n)
	counter, _ := effect(first).value(n.Off)
	if counter.Const%2 == 0 {
		return
	}
	addsTheSame := func(a, b Node) bool { return a.Off == b.Off && a.Value.Const == b.Value.Const }
	last := n
	var depth uint32
	maxDepth := r.wrap(minusOne) // the depth must fit a cell
	for depth < maxDepth && slices.EqualFunc(nestedStep(last), first, addsTheSame) {
		last = &last.Body[len(first)]
		depth++
	}
	if depth < minNestedIfs {
		return
	}
	untilZero := Expr{Terms: []Term{{r.inverse(-counter.Const), n.Off, None}}}
	summary := &Summary{Bounds: []Expr{untilZero, {Const: depth}}}
	for _, step := range first {
		summary.Steps = append(summary.Steps, Term{step.Value.Const, step.Off, None})
	}
	last.Entered = false
	n.Entered = true
	n.Body = []Node{{Kind: Accelerate, Off: n.Off, Entered: true, Block: &Block{Summary: summary}}, *last}
}

// nestedStep returns the assignments of an If whose body adds constants to different
// cells and then ends with an If on the same cell.
func nestedStep(n *Node) []Node {
	last := len(n.Body) - 1
	if last < 1 || last > maxTerms || n.Body[last].Kind != If || n.Body[last].Off != n.Off {
		return nil
	}
	for i, step := range n.Body[:last] {
		if step.Kind != Assign || !step.Value.IsCellPlusConst(step.Off) || effect(n.Body).index(step.Off) != i {
			return nil
		}
	}
	return n.Body[:last]
}
