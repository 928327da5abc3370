package hub

import "slices"

// tidy merges neighbouring nodes, and gives idioms one form. It needs no analysis,
// and reuses the memory of body.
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
					out = slices.Clone(out)
					inPlace = false
				}
				out = appendTidy(out, first, model)
				n = loop
			}
			n = tidyBlock(n, model)
		}
		out = appendTidy(out, n, model)
	}
	return out
}

// tidyBlock returns the canonical form of a block whose body is tidy.
func tidyBlock(n Node, model Model) Node {
	if len(n.Body) == 1 {
		only := n.Body[0]
		// An odd step goes through every value of a wrapping cell.
		reachesZero := n.Kind.IsLoop() && only.Kind == Add && only.N%2 != 0 && model != Integer
		switch {
		case n.Kind == If && only.Kind.IsLoop():
			n.Kind = While
			n.Body = only.Body
			return tidyBlock(n, model)
		case reachesZero, n.Kind != IfZero && only.Kind == Set && only.N == 0:
			return Node{Kind: Set, Pos: n.Pos}
		}
	}
	if n.Kind == While {
		n.Body = countFirst(n.Body, model)
	}
	return n
}

// rotate lets a loop's own test do the work of an If that only writes or pushes.
//
//	DoWhile{ReadChar; If{WriteChar}}   =>   ReadChar; While{WriteChar; ReadChar}
func rotate(n Node) (first, loop Node, ok bool) {
	if n.Kind != DoWhile || len(n.Body) != 2 || n.Body[0].Kind.IsBlock() || n.Body[1].Kind != If {
		return Node{}, Node{}, false
	}
	first = n.Body[0]
	then := n.Body[1].Body
	if slices.ContainsFunc(then, func(step Node) bool { return !step.Kind.IsWrite() && step.Kind != Push }) {
		return Node{}, Node{}, false
	}
	n.Kind = While
	n.Body = append(slices.Clip(then), first)
	return first, n, true
}

// appendTidy appends a node to a tidy body, such that it stays tidy.
func appendTidy(out []Node, n Node, model Model) []Node {
	if len(out) > 0 {
		last := out[len(out)-1]
		stores := last.Kind == Add || last.Kind == Set
		merges := n.Kind == Add && stores || n.Kind == last.Kind && movesPointer(n.Kind)
		sum, fits := add(last.N, n.N)
		switch {
		case merges && fits:
			last.N = sum
			return appendTidy(out[:len(out)-1], last, model)
		case stores && n.Kind.Overwrites():
			return appendTidy(out[:len(out)-1], n, model)
		}
	}
	switch {
	case n.Kind == Set:
		n.N = model.wrap(n.N)
	case n.Kind == Add && model != Integer:
		n.N %= 1 << model
	case n.Kind == Turn: // the short way around
		n.N = (n.N%RingSize+RingSize+RingSize/2)%RingSize - RingSize/2
	}
	switch {
	case n.N == 0 && (n.Kind == Add || movesPointer(n.Kind)):
		return out
	case len(n.Body) == 0 && (n.Kind == If || n.Kind == IfZero):
		return out
	}
	return append(out, n)
}

func movesPointer(k Kind) bool { return k == Move || k == Left || k == Turn }

// trimEnd cuts off the end of a program, as far as that changes only the tape and
// the stacks. A loop stays, because it may never end. It needs no analysis.
//
//	WriteByte; Move 1; If{Add 2}   =>   WriteByte
func trimEnd(body []Node) []Node {
	for len(body) > 0 && isInvisible(&body[len(body)-1]) {
		body = body[:len(body)-1]
	}
	return body
}

func isInvisible(n *Node) bool {
	switch n.Kind {
	case Move, Left, Add, Set:
		return true
	case If, IfZero:
		return len(trimEnd(n.Body)) == 0
	}
	return n.Kind.OnStack()
}
