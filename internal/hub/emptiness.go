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
	if markEmptiness(q.Body, true); q.First(NonEmpty) == nil {
		return nil
	}
	return &q
}

// markEmptiness goes backward through body. Its argument says whether all cell
// values but 0 have the same effect on what follows the body.
func markEmptiness(body []Node, alike bool) {
	for i := len(body) - 1; i >= 0; i-- {
		switch n := &body[i]; {
		case n.Kind == Len && alike:
			n.Kind = NonEmpty
		case n.Kind.IsLoop():
			markEmptiness(n.Body, takesAlike(n.Body, false))
		case n.Kind.IsBlock():
			markEmptiness(n.Body, alike)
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
