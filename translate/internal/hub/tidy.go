package hub

import "slices"

// tidy removes what is plainly redundant, in place.
//
//	Add 2; Add -1; Move 0; While{Add -1}; Add 3   =>   Set 3
//	If{DoWhile{b}}                                =>   While{b}
func tidy(body []Node, model Model) []Node {
	out, inPlace := body[:0], true
	for _, n := range body {
		if n.Kind.IsBlock() {
			n.Body = tidy(n.Body, model)
			if first, loop, ok := rotate(n); ok {
				if inPlace { // one node more would overwrite the next
					out, inPlace = slices.Clone(out), false
				}
				out, n = appendTidy(out, first, model), loop
			}
			n = tidyBlock(n, model)
		}
		out = appendTidy(out, n, model)
	}
	return out
}

func tidyBlock(n Node, model Model) Node {
	if len(n.Body) == 1 {
		switch only := n.Body[0]; {
		case n.Kind == If && only.Kind.IsLoop():
			n.Kind, n.Body = While, only.Body
			return tidyBlock(n, model)
		case n.Kind.IsLoop() && only.Kind == Add && only.N%2 != 0 && model != Integer,
			n.Kind != IfZero && only.Kind == Set && only.N == 0:
			return Node{Kind: Set, Pos: n.Pos}
		}
	}
	if n.Kind == While {
		n.Body = countFirst(n.Body, model)
	}
	return n
}

// rotate lets a loop's own test do the work of an If that only writes.
//
//	DoWhile{ReadChar; If{WriteChar}}   =>   ReadChar; While{WriteChar; ReadChar}
func rotate(n Node) (first, loop Node, ok bool) {
	if n.Kind != DoWhile || len(n.Body) != 2 || n.Body[0].Kind.IsBlock() || n.Body[1].Kind != If {
		return first, loop, false
	}
	first, then := n.Body[0], n.Body[1].Body
	if slices.ContainsFunc(then, func(step Node) bool { return !step.Kind.IsWrite() && step.Kind != Push }) {
		return first, loop, false
	}
	n.Kind, n.Body = While, append(slices.Clip(then), first)
	return first, n, true
}

// countFirst gives a loop that only adds one canonical form.
//
//	Move 1; Add 2; Move -1; Add -1   =>   Add -1; Move 1; Add 2; Move -1
func countFirst(body []Node, model Model) []Node {
	counter, at := -1, int64(0)
	for i, n := range body {
		switch {
		case n.Kind == Move:
			at += n.N
		case n.Kind != Add || at == 0 && counter >= 0:
			return body
		case at == 0:
			counter = i
		}
	}
	if at != 0 || counter <= 0 {
		return body
	}
	return tidy(slices.Concat(body[counter:counter+1], body[:counter], body[counter+1:]), model)
}

func appendTidy(out []Node, n Node, model Model) []Node {
	if len(out) > 0 {
		last := out[len(out)-1]
		stores := last.Kind == Add || last.Kind == Set
		sum, fits := add(last.N, n.N)
		switch {
		case fits && (n.Kind == Add && stores || n.Kind == last.Kind && isShift(n.Kind)):
			last.N = sum
			return appendTidy(out[:len(out)-1], last, model)
		case stores && n.Kind.overwrites():
			return appendTidy(out[:len(out)-1], n, model)
		}
	}
	switch {
	case n.Kind == Set:
		n.N = model.wrap(n.N)
	case n.Kind == Add && model != Integer:
		n.N %= 1 << model
	case n.Kind == Turn:
		n.N = (n.N%RingSize+RingSize+RingSize/2)%RingSize - RingSize/2
	}
	if n.N == 0 && (n.Kind == Add || isShift(n.Kind)) || len(n.Body) == 0 && (n.Kind == If || n.Kind == IfZero) {
		return out
	}
	return append(out, n)
}

func isShift(k Kind) bool { return k == Move || k == Left || k == Turn }

// trimEnd cuts off the end of a program where it does nothing that shows.
func trimEnd(body []Node) []Node {
	for len(body) > 0 {
		last := &body[len(body)-1]
		if last.Kind == If || last.Kind == IfZero {
			if trimmed := trimEnd(last.Body); len(trimmed) > 0 {
				break
			}
		} else if last.Kind > Set && !last.Kind.OnStack() {
			break
		}
		body = body[:len(body)-1]
	}
	return body
}

// maxTerms bounds the cells that a count loop adds to.
const maxTerms = 32

// A Term is what one round of a count loop adds to one cell.
type Term struct{ Offset, N int64 }

// Terms recognises a count loop, which takes 1 from its cell and adds
// constants to others, and returns those additions.
//
//	While{Add -1; Move 2; Add 5; Move -2}   =>   {Offset: 2, N: 5}
func (n *Node) Terms() (terms []Term, ok bool) {
	if n.Kind != While || len(n.Body) == 0 || n.Body[0].Kind != Add || n.Body[0].N != -1 {
		return nil, false
	}
	var at int64
	for _, step := range n.Body[1:] {
		switch {
		case step.Kind == Move:
			at += step.N
		case step.Kind != Add || at == 0 || len(terms) == maxTerms:
			return nil, false
		case slices.ContainsFunc(terms, func(t Term) bool { return t.Offset == at }):
			return nil, false
		default:
			terms = append(terms, Term{at, step.N})
		}
	}
	return terms, at == 0
}
