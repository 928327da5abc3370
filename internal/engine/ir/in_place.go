package ir

import "slices"

// A Brainfuck loop ends only on a zero. So to test a cell and keep its value, a
// program moves the value to a temporary inside the If, and makes the opposite
// move before or after it. This file takes the move out of the If, where the two
// cancel.

// leadingAssigns returns the assignments with which the body of n begins.
func leadingAssigns(n *Node) []Node {
	const most = maxFused - 2 // leaves room to fuse the two assignments of a move
	i := 0
	for i < min(len(n.Body), most) && n.Body[i].Kind == Assign {
		i++
	}
	return n.Body[:i]
}

// temporary returns the zero cell to which an If moves the cell it tests, or
// None.
func (s *simplifier) temporary(n *Node) int32 {
	for _, move := range leadingAssigns(n) {
		if move.Value.IsCellPlusConst(n.Off) && s.known.holds(fact{move.Off, 0}) {
			return move.Off
		}
	}
	return None
}

// move returns the assignments to = from; from = 0.
func (o *optimiser) move(to, from int32) []Node {
	return []Node{assign(to, o.cell(from)), assign(from, Expr{})}
}

// hoist takes the move to cell a out in front of the If, if the tested value has
// just come from a.
//
//	t = a; a = 0; if t { a = t; t = 0; ... }   becomes   t = 0; if a { ... }
func (s *simplifier) hoist(n *Node, a int32) bool {
	t := n.Off
	recent := s.stack[max(s.pending, len(s.stack)-maxFused):]
	if !slices.ContainsFunc(recent, func(m Node) bool { return m.Off == t && m.Value.Reads(a) }) {
		return false
	}
	s.nodes(s.move(a, t))
	known := s.known
	first := leadingAssigns(n)
	s.fused = s.fuse(s.fused[:0], append(s.move(t, a), first...), &known)
	n.Off = a
	n.Body = slices.Replace(n.Body, 0, len(first), s.fused...)
	return true
}

// sink takes the move to cell a out of an If that only assigns, and updates ends,
// the facts at the end of its body. The caller must make that move after the If.
//
//	if t { a = t; t = 0; ... }; t = a; a = 0   becomes   if t { ... }
func (s *simplifier) sink(n *Node, a int32, ends *facts) bool {
	if len(leadingAssigns(n)) < len(n.Body) || !ends.holds(fact{n.Off, 0}) {
		return false
	}
	*ends = s.known
	s.fused = s.fuse(s.fused[:0], append(n.Body, s.move(n.Off, a)...), ends)
	n.Body = append(n.Body[:0], s.fused...)
	return true
}
