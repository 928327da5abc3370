package ir

import "slices"

// A loop ends on a zero, so to test a cell and keep it, Brainfuck moves it
// elsewhere inside the If, and makes the opposite move before or after. Taken
// out of the If, the two moves cancel.

// lead returns the assignments with which the body of n begins.
func lead(n *Node) []Node {
	i := 0
	for i < min(len(n.Body), maxFused-2) && n.Body[i].Kind == Assign {
		i++
	}
	return n.Body[:i]
}

// hideout returns the empty cell to which an If moves the cell it tests, or None.
func (s *simplifier) hideout(n *Node) int32 {
	for _, move := range lead(n) {
		if move.Value.Offsets(n.Off) && s.known.holds(fact{move.Off, 0}) {
			return move.Off
		}
	}
	return None
}

func (o *optimiser) move(to, from int32) []Node {
	return []Node{assign(to, o.cell(from)), assign(from, Expr{})}
}

// hoist makes the move to a before the If, if the value has just come from there.
//
//	t = a; a = 0; if t { a = t; t = 0; ... }   becomes   t = 0; if a { ... }
func (s *simplifier) hoist(n *Node, a int32) bool {
	t, recent := n.Off, s.stack[max(s.pending, len(s.stack)-maxFused):]
	if !slices.ContainsFunc(recent, func(m Node) bool { return m.Off == t && m.Value.Reads(a) }) {
		return false
	}
	s.nodes(s.move(a, t))
	known, first := s.known, lead(n)
	s.fused = s.fuse(s.fused[:0], append(s.move(t, a), first...), &known)
	n.Off, n.Body = a, slices.Replace(n.Body, 0, len(first), s.fused...)
	return true
}

// sink takes the move to a out of an If that only assigns, and updates ends.
// The caller must make that move after the If.
//
//	if t { a = t; t = 0; ... }; t = a; a = 0   becomes   if t { ... }
func (s *simplifier) sink(n *Node, a int32, ends *facts) bool {
	if len(lead(n)) < len(n.Body) || !ends.holds(fact{n.Off, 0}) {
		return false
	}
	*ends = s.known
	s.fused = s.fuse(s.fused[:0], append(n.Body, s.move(n.Off, a)...), ends)
	n.Body = append(n.Body[:0], s.fused...)
	return true
}
