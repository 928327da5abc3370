package hub

// PreferNonEmpty returns p with a NonEmpty for each Len whose result is only
// compared with 0, or nil if it has none. The result needs preparing again.
//
//	DoWhile{Pop; WriteChar; Len}   =>   DoWhile{Pop; WriteChar; NonEmpty}
func PreferNonEmpty(p *Program) *Program {
	if p.First(Len) == nil {
		return nil
	}
	q := *p
	q.Body = clone(p.Body)
	replaceTested(q.Body, true, Len, NonEmpty)
	if q.First(NonEmpty) == nil {
		return nil
	}
	return &q
}

// RestoreLen undoes [PreferNonEmpty], and may change body. Lowering can build a
// constant on the 1 that a NonEmpty stores, and there the 1 has to stay.
//
//	NonEmpty; If{Add 47}   =>   Len; If{Set 1}; If{Add 47}
func RestoreLen(body []Node) []Node {
	replaceTested(body, true, NonEmpty, Len)
	return spellNonEmpty(body)
}

func spellNonEmpty(body []Node) (out []Node) {
	for _, n := range body {
		if n.Kind == NonEmpty {
			out = append(out, Node{Kind: Len, N: n.N, Pos: n.Pos, In: Any})
			n = Node{Kind: If, Pos: n.Pos, In: Any, Body: []Node{{Kind: Set, N: 1, Pos: n.Pos, In: Any}}}
		}
		n.Body = spellNonEmpty(n.Body)
		out = append(out, n)
	}
	return out
}

// replaceTested changes one kind of node into another where its result is only
// compared with 0. The argument alike says whether all cell values but 0 have
// the same effect on what follows the body.
func replaceTested(body []Node, alike bool, from, to Kind) {
	for i := len(body) - 1; i >= 0; i-- {
		switch n := &body[i]; {
		case n.Kind == from && alike:
			n.Kind = to
		case n.Kind.IsLoop():
			replaceTested(n.Body, takesAlike(n.Body, false), from, to)
		case n.Kind.IsBlock():
			replaceTested(n.Body, alike, from, to)
		}
		alike = takesAlike(body[i:i+1], alike)
	}
}

// takesAlike reports whether all cell values but 0 have the same effect on body.
// If the body leaves such a value alone, the answer is after.
func takesAlike(body []Node, after bool) bool {
	for _, n := range body {
		switch {
		case n.Kind == IfZero, n.Kind == Drop:
		case n.Kind.IsBlock():
			return takesAlike(n.Body, false)
		default:
			return n.Kind.overwrites()
		}
	}
	return after
}
