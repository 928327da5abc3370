package hub

import "slices"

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

// countFirst gives the body of a loop that only moves and adds its canonical form,
// in which the one addition to the loop's own cell comes first.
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
