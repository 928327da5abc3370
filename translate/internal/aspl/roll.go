package aspl

import (
	"slices"

	"esokit/translate/internal/hub"
)

const (
	// maxGuards is the most guards that are shorter than a loop around one guard.
	maxGuards = 2
	// maxCounterDistance is the farthest that rollAdds looks for a counter.
	maxCounterDistance = 40
)

// A roller turns long additions into loops.
type roller struct {
	// mayExtend says that a cell to the right may be a counter even if the program
	// has not used it yet.
	mayExtend bool
}

// rollAdds makes a loop of each long addition that needs guards, if a cell nearby
// is 0 and can count. The loop has one guard in place of one for each unit. It relies
// on In and Wraps. Outer is the point of the block whose body this is.
//
//	Add -9, wraps      =>   Move 1; Set 9; While{Add -1; Move -1; Add -1, wraps; Move 1}; Move -1
//	Set 6; [-<---->]   =>   Set 24; [-<->]
func (r roller) rollAdds(body []hub.Node, outer *hub.Point) []hub.Node {
	out := make([]hub.Node, 0, len(body))
	for i, n := range body {
		here := hub.Point{Body: body, Index: i, Outer: outer}
		if staysCountLoop(&n) {
			n.Body = slices.Clone(n.Body)
		} else if n.Body != nil {
			n.Body = r.rollAdds(n.Body, &here)
		}
		beforeProduct := i+1 < len(body) && isProduct(&body[i+1])
		switch {
		case n.Kind == hub.Add && n.N > 0 && beforeProduct && r.zeroBefore(&here, 0):
			// The search can find a 0 that In does not show. The count is then known.
			n.Kind = hub.Set
			n.In = hub.Only(0)
			n.Wraps = false
		case isProduct(&n) && endsInSet(out):
			moveFactorToCount(&out[len(out)-1], &n)
		case needsGuard(n) && guardsOf(&n) > maxGuards:
			if counter, ok := r.findCounter(&here); ok {
				out = appendRolled(out, &n, counter)
				continue
			}
		}
		if n.Kind == hub.Move {
			out = appendJoined(out, n)
		} else {
			out = append(out, n)
		}
	}
	return out
}

// staysCountLoop reports whether a node is a count loop in which nothing is to be
// rolled. With a loop inside, it would no longer be a count loop, and could not bias a
// cell just once for all its rounds. That loss pays only for an addition with many guards.
func staysCountLoop(n *hub.Node) bool {
	hasManyGuards := func(step hub.Node) bool { return needsGuard(step) && guardsOf(&step) > 2*maxGuards }
	return isCountLoop(n) && (n.In.Exact() || !slices.ContainsFunc(n.Body, hasManyGuards))
}

// isProduct reports whether a node is a count loop that adds to one cell, with guards.
func isProduct(n *hub.Node) bool { return len(n.Body) == 4 && isCountLoop(n) && n.Body[2].Wraps }

func endsInSet(body []hub.Node) bool { return len(body) > 0 && body[len(body)-1].Kind == hub.Set }

// moveFactorToCount makes a product add just 1 or -1 in each round, if the count
// that this takes is a byte.
func moveFactorToCount(set, product *hub.Node) {
	term := &product.Body[2]
	count := set.N * hub.Abs(term.N)
	if count <= 0 || count >= byteValues {
		return
	}
	set.N = count
	term.N /= hub.Abs(term.N)
	term.In = hub.Byte.Values()
	product.In = hub.Only(count)
	product.Once = count == 1
}

// guardsOf returns the number of an addition's steps that may pass an end of the range.
func guardsOf(n *hub.Node) int64 {
	if n.N < 0 {
		return -n.N - n.In.Lo
	}
	return n.N + n.In.Hi - (byteValues - 1)
}

// appendRolled appends an addition as a loop that counts in the cell at an offset.
func appendRolled(out []hub.Node, add *hub.Node, counter int64) []hub.Node {
	count := hub.Abs(add.N)
	op := func(kind hub.Kind, n int64, in hub.Range, body ...hub.Node) hub.Node {
		return hub.Node{Kind: kind, N: n, In: in, Pos: add.Pos, Body: body}
	}
	there, back := op(hub.Move, counter, hub.Any), op(hub.Move, -counter, hub.Any)
	decrement := op(hub.Add, -1, hub.Range{Lo: 1, Hi: count})
	step := op(hub.Add, add.N/count, hub.Byte.Values())
	step.Wraps = true

	out = appendJoined(out, there)
	if endsInSet(out) { // the counter has just been cleared
		out[len(out)-1].N = count
	} else {
		out = append(out, op(hub.Set, count, hub.Only(0)))
	}
	return append(out, op(hub.While, 0, hub.Only(count), decrement, back, step, there), back)
}

// findCounter returns the offset of the nearest other cell that is 0 at a point.
func (r roller) findCounter(at *hub.Point) (offset int64, ok bool) {
	for distance := int64(1); distance <= maxCounterDistance; distance++ {
		for _, offset := range [...]int64{distance, -distance} {
			if r.zeroBefore(at, offset) || at.ZeroAfter(offset, budgetFor(offset)) {
				return offset, true
			}
		}
	}
	return 0, false
}

func (r roller) zeroBefore(at *hub.Point, offset int64) bool {
	return at.ZeroBefore(offset, r.mayExtend && offset > 0, 3*budgetFor(offset))
}

// budgetFor gives a far cell less of the search for a counter than a near one.
func budgetFor(offset int64) hub.Budget { return hub.Budget(6 * maxLookahead / (6 + hub.Abs(offset))) }
