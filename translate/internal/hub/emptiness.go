package hub

// PreferNonEmpty returns p with a NonEmpty in place of each Len whose result is only
// tested for 0, or nil if p has no such Len. The result must be prepared again.
//
//	DoWhile{Pop; WriteChar; Len}   =>   DoWhile{Pop; WriteChar; NonEmpty}
func PreferNonEmpty(p *Program) *Program {
	if p.First(Len) == nil {
		return nil
	}
	q := *p
	q.Body = Clone(p.Body)
	replaceIfOnlyTested(q.Body, atProgramEnd, Len, NonEmpty)
	if q.First(NonEmpty) == nil {
		return nil
	}
	return &q
}

// RestoreLen removes every NonEmpty from a lifted body, which it may change.
//
// A NonEmpty whose result is only tested becomes the Len that it came from. But
// preparing may have put the result to use: where the cell is known to be 1,
// "Set 48" is lowered to "Add 47". Such a NonEmpty must still store 1:
//
//	NonEmpty; If{Add 47}   =>   Len; If{Set 1}; If{Add 47}
func RestoreLen(body []Node) []Node {
	replaceIfOnlyTested(body, atProgramEnd, NonEmpty, Len)
	return expandNonEmpty(body)
}

// expandNonEmpty replaces each NonEmpty by "Len; If{Set 1}".
func expandNonEmpty(body []Node) (out []Node) {
	for _, n := range body {
		if n.Kind != NonEmpty {
			n.Body = expandNonEmpty(n.Body)
			out = append(out, n)
			continue
		}
		length := Node{Kind: Len, N: n.N, Pos: n.Pos, In: Any}
		one := Node{Kind: Set, N: 1, Pos: n.Pos, In: Any}
		out = append(out, length, Node{Kind: If, Pos: n.Pos, In: Any, Body: []Node{one}})
	}
	return out
}

// atProgramEnd is the onlyTested for a whole program: nothing after it uses the cell.
const atProgramEnd = true

// replaceIfOnlyTested changes the kind of each node whose result is only tested for
// 0. It goes backward through body, and onlyTested says whether the code after the
// current node only tests the cell. The caller gives that for the end of body.
func replaceIfOnlyTested(body []Node, onlyTested bool, from, to Kind) {
	for i := len(body) - 1; i >= 0; i-- {
		switch n := &body[i]; {
		case n.Kind == from && onlyTested:
			n.Kind = to
		case n.Kind.IsLoop():
			// A value other than 0 at the end of a loop's body goes on to its start.
			replaceIfOnlyTested(n.Body, onlyTests(n.Body, false), from, to)
		case n.Kind.IsBlock():
			replaceIfOnlyTested(n.Body, onlyTested, from, to)
		}
		onlyTested = onlyTests(body[i:i+1], onlyTested)
	}
}

// onlyTests reports whether body does the same for every value of the cell other
// than 0: it overwrites such a value before it uses it. If the value passes through
// body untouched, the answer is after, which says the same of the code that follows.
func onlyTests(body []Node, after bool) bool {
	for _, n := range body {
		switch {
		case n.Kind == IfZero, n.Kind == Drop: // the value passes these untouched
		case n.Kind.IsBlock():
			return onlyTests(n.Body, false)
		default:
			return n.Kind.Overwrites()
		}
	}
	return after
}
