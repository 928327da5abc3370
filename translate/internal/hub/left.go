package hub

// resolveLeft turns every Left into a Move, if it can tell for each of them
// how far it goes. Otherwise it leaves them all.
//
//	Left 1; Move 2; Left 1   =>   Move 1
func resolveLeft(p *Program) {
	if p.First(Left) == nil {
		return
	}
	body := clone(p.Body)
	if _, ok := resolveFrom(Only(0), body, true); ok {
		p.Body = tidy(body, p.Model)
	}
}

// resolveFrom follows the pointer through body, which it rewrites if told to.
func resolveFrom(at Range, body []Node, rewrite bool) (end Range, ok bool) {
	ok = true
	for i := range body {
		switch n := &body[i]; {
		case n.Kind == Move:
			at = at.Plus(Only(n.N))
		case n.Kind == Left:
			by := min(n.N, max(at.Lo, 0))
			ok = ok && (by == n.N || at.Exact())
			at = at.Plus(Only(-n.N))
			at = Range{max(at.Lo, 0), max(at.Hi, 0)}
			if rewrite {
				n.Kind, n.N = Move, -by
			}
		case n.Kind.IsBlock() && !rewrite:
			return Naturals, false // nested, which dhstix never is
		case n.Kind.IsBlock():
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

// MayLeaveTape reports whether a floored program may move left of its first
// cell, which is an error. It judges by the moves alone, so ask before Prepare,
// which merges and drops them.
func (p *Program) MayLeaveTape() bool {
	if !p.Floored {
		return false
	}
	lowest, _ := lowestCell(p.Body)
	return lowest < 0
}

// lowestCell returns how far left of its start a body may go, and how far left
// it may end. A Left stops at the first cell, and no program that has one moves
// left in any other way.
func lowestCell(body []Node) (lowest, end int64) {
	plus := func(a, b int64) int64 { return Only(a).Plus(Only(b)).Lo }
	for _, n := range body {
		switch {
		case n.Kind == Move:
			end = plus(end, n.N)
		case n.Kind.IsBlock():
			inside, shift := lowestCell(n.Body)
			lowest = min(lowest, plus(end, inside))
			if shift < 0 && n.Kind.IsLoop() {
				shift = Any.Lo
			}
			end = plus(end, min(shift, 0))
		}
		lowest = min(lowest, end)
	}
	return lowest, end
}
