package hub

// KeepsRules reports whether a prepared program keeps the rules that come with
// Left, the stacks and the ring; see [Kind]. What a reader returns keeps them by
// construction, but a guess from lifting may not.
func (p *Program) KeepsRules() bool {
	switch {
	case p.UsesRing():
		return p.Model == Byte && keepsRingRules(p.Body)
	case p.Stacks() > 0:
		_, ok := keepsStackRules(p.Body, 0, p.Span.Hi)
		return ok && p.Model == Integer
	case p.First(Left) != nil:
		return p.Find(func(n *Node) bool { return n.Kind == Move && n.N < 0 }) == nil
	}
	return true
}

// keepsRingRules reports whether body first writes constant bytes, then works on the
// ring, and ends in its only WriteRing. No Unstash may come before the first Stash.
func keepsRingRules(body []Node) bool {
	started := false // an operation on the ring has come
	stashed := false
	for i, n := range body {
		switch {
		case n.Kind == Set:
		case n.Kind == WriteByte && !started:
		case !n.Kind.OnRing(), n.Kind == Unstash && !stashed:
			return false
		case n.Kind == WriteRing && i != len(body)-1:
			return false
		default:
			started = true
			stashed = stashed || n.Kind == Stash
		}
	}
	return body[len(body)-1].Kind == WriteRing
}

// keepsStackRules reports whether body uses the stacks only from the register, has
// only blocks that end on the cell where they start, and makes no negative value.
func keepsStackRules(body []Node, at, register int64) (end int64, ok bool) {
	for _, n := range body {
		switch {
		case n.Kind == Move:
			at += n.N
		case n.Kind == Left, n.Kind == ReadNumber, n.Kind == WriteNumber:
			return 0, false
		case n.Kind.OnStack() && at != register:
			return 0, false
		case n.Kind == Set && n.N < 0, n.Kind == Add && n.N < 0 && n.In.Plus(Only(n.N)).Lo < 0:
			return 0, false
		case n.Kind.IsBlock():
			if end, ok := keepsStackRules(n.Body, at, register); !ok || end != at {
				return 0, false
			}
		}
	}
	return at, true
}

// AddsStayWithin reports whether analysis shows that each Add leaves its cell
// within values, unless it is marked as one that Wraps. It must be asked before
// Prepare, which merges an Add that wraps with one that does not.
func (p *Program) AddsStayWithin(values, text Range) bool {
	q := *p
	q.Body = Clone(p.Body)
	for range maxIterations {
		if !observe(&q) {
			infer(&q, text)
		}
		stays, changed := true, false
		for n := range All(q.Body) {
			switch {
			case n.In.Empty():
			case n.Kind == DoWhile && !n.In.Has(0):
				n.Kind = While // analysis learns more from a While, so try again
				changed = true
			case n.Kind == Add && !n.Wraps:
				stays = stays && n.In.Plus(Only(n.N)).Within(values)
			}
		}
		if stays || !changed {
			return stays
		}
	}
	return false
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
// it may end. It ignores Left, which stops at the first cell: a program that has
// one moves left in no other way.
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
