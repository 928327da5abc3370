package pipe

import "esokit/translate/internal/hub"

// A side loop is a count loop whose additions are all on one side of its cell,
// such as [->++>+<<]. It runs in a fresh scope, whose stack counts the rounds
// and also stands in for the other side of the tape.

// A side is the half of the tape on which a side loop adds.
type side struct {
	direction int64
	prefix    string // reaches the side's stack from the fresh scope
}

var (
	rightSide = &side{direction: 1, prefix: "~"}
	leftSide  = &side{direction: -1, prefix: "~~"}
)

// away and back move the pointer within the loop.
func (s *side) away() string { return "#" + s.prefix + "^" }
func (s *side) back() string { return s.prefix + "#^" }

const (
	// maxLeftMoves bounds a round on the left, where a move takes a step more.
	maxLeftMoves = 8
	// maxFixedRounds is the largest known count that takes one "#" for each round.
	maxFixedRounds = 24
)

// untilCounted ends a loop whose stack started with the count plus 1. Each round
// pushes that again, until the stack's length equals it.
const untilCounted = "^##:=?!]"

// sideOf returns nil if n is no side loop.
func sideOf(n *hub.Node) *side {
	terms, ok := n.Terms()
	if !ok || len(terms) == 0 || !alternates(n, terms) {
		return nil
	}
	var reach hub.Range
	var at, moves int64
	for _, step := range n.Body {
		if step.Kind == hub.Move {
			at += step.N
			moves += hub.Abs(step.N)
			reach = reach.Join(hub.Only(at))
		}
	}
	switch {
	case reach.Lo == 0:
		return rightSide
	case reach.Hi == 0 && moves <= maxLeftMoves:
		return leftSide
	}
	return nil
}

// alternates reports whether a count loop has just one Move after each of its Adds.
func alternates(loop *hub.Node, terms []hub.Term) bool { return len(loop.Body) == 2*(len(terms)+1) }

// sideLoop runs body on the neighbouring cell as often as the register says,
// and leaves the register 0.
func (w *writer) sideLoop(s *side, body func()) {
	w.Put("?")
	w.scoped(func() {
		w.Put("+#[")
		w.onNeighbour(s, body)
		w.Put(untilCounted)
	})
	w.Put("-")
}

// startsFixedLoop reports whether nodes start by setting a side loop's count.
func startsFixedLoop(nodes []hub.Node) bool {
	n := &nodes[0]
	return n.Kind == hub.Set && 1 < n.N && n.N <= maxFixedRounds && len(nodes) > 1 && sideOf(&nodes[1]) != nil
}

// fixedLoop is a sideLoop whose count is known, and above 1.
func (w *writer) fixedLoop(count int64, s *side, body func()) {
	w.rounds(count, func() { w.onNeighbour(s, body) })
}

// onNeighbour runs body with the nearest cell of a side in the register.
func (w *writer) onNeighbour(s *side, body func()) {
	w.outermost = max(w.outermost, leftScope)
	w.Put(s.prefix + "^")
	body()
	w.Put(s.prefix + "#")
}

// sideBody writes a side loop's additions, from the neighbouring cell and back.
func (w *writer) sideBody(loop *hub.Node) {
	s := sideOf(loop)
	for i := 1; i < len(loop.Body); i++ {
		n := &loop.Body[i]
		by := n.N * s.direction
		switch {
		case n.Kind == hub.Add:
			w.body(loop.Body[i : i+1])
		case i == 1, i == len(loop.Body)-1: // onNeighbour has made one step of these
			w.Signed(by-by/hub.Abs(by), s.away(), s.back())
		default:
			w.Signed(by, s.away(), s.back())
		}
	}
}
