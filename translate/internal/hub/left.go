package hub

// resolveLeft turns every Left into a Move, if it can tell for each of them
// how far it goes. Otherwise it leaves them all. It needs no analysis.
//
//	Left 1; Move 2; Left 1   =>   Move 1
func resolveLeft(p *Program) {
	if p.First(Left) == nil {
		return
	}
	body := Clone(p.Body)
	if _, ok := resolveFrom(Only(0), body, true); ok {
		p.Body = tidy(body, p.Model)
	}
}

// resolveFrom follows the pointer through body, from a cell within at. It returns
// where the pointer may end, and whether the distance of every Left is known. With
// rewrite, it replaces each Left by a Move as it goes.
func resolveFrom(at Range, body []Node, rewrite bool) (end Range, ok bool) {
	ok = true
	for i := range body {
		switch n := &body[i]; {
		case n.Kind == Move:
			at = at.Plus(Only(n.N))
		case n.Kind == Left:
			by := min(n.N, max(at.Lo, 0)) // the least distance that it goes
			if by < n.N && !at.Exact() {  // it may or may not stop at the first cell
				ok = false
			}
			at = at.Plus(Only(-n.N))
			at = Range{max(at.Lo, 0), max(at.Hi, 0)}
			if rewrite {
				n.Kind = Move
				n.N = -by
			}
		case n.Kind.IsBlock() && !rewrite:
			return Naturals, false // Left comes from dhstix, whose blocks never nest
		case n.Kind.IsBlock():
			// Try the body without rewriting it. If one run of it can move a bound of
			// the pointer, many runs can move that bound any distance.
			once, _ := resolveFrom(at, n.Body, false)
			if once.Lo < at.Lo {
				at.Lo = 0
			}
			if once.Hi > at.Hi {
				at.Hi = Any.Hi
			}
			after, known := resolveFrom(at, n.Body, true)
			ok = ok && known
			if n.Kind == DoWhile {
				at = after
			}
		}
	}
	return at, ok
}
