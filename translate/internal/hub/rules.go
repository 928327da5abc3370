package hub

// KeepsRules reports whether a prepared program keeps the rules that come with
// Left, the stacks and the ring. A reader's output does so by construction; a
// program that was guessed from generated code has to be asked.
func (p *Program) KeepsRules() bool {
	switch {
	case p.Find(func(n *Node) bool { return n.Kind.OnRing() }) != nil:
		return p.Model == Byte && keepsRingRules(p.Body)
	case p.Stacks() > 0:
		_, ok := keepsStackRules(p.Body, 0, p.Span.Hi)
		return ok && p.Model == Integer
	case p.First(Left) != nil:
		return p.Find(func(n *Node) bool { return n.Kind == Move && n.N < 0 }) == nil
	}
	return true
}

// keepsRingRules wants lines, then the ring's operations, and then a Dump.
func keepsRingRules(body []Node) bool {
	started, stashed := false, false
	for i, n := range body {
		switch {
		case n.Kind == Set:
		case n.Kind == WriteByte && !started:
		case !n.Kind.OnRing(), n.Kind == Unstash && !stashed, (n.Kind == Dump) != (i == len(body)-1):
			return false
		default:
			started, stashed = true, stashed || n.Kind == Stash
		}
	}
	return body[len(body)-1].Kind == Dump
}

func keepsStackRules(body []Node, at, register int64) (end int64, ok bool) {
	for _, n := range body {
		switch {
		case n.Kind == Move:
			at += n.N
		case n.Kind == Left, n.Kind == ReadNumber, n.Kind == WriteNumber, n.Kind.OnStack() && at != register,
			n.Kind == Set && n.N < 0, n.Kind == Add && n.N < 0 && n.In.Plus(Only(n.N)).Lo < 0:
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
// within values, unless it is marked as one that Wraps. It looks at p as it
// stands, because Prepare merges the two kinds.
func (p *Program) AddsStayWithin(values, text Range) bool {
	q := *p
	q.Body = clone(p.Body)
	for range maxRounds {
		if !observe(&q) {
			infer(&q, text)
		}
		stays, changed := true, false
		for n := range All(q.Body) {
			switch {
			case n.In.Empty():
			case n.Kind == DoWhile && !n.In.Has(0):
				n.Kind, changed = While, true // of which more can be inferred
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
