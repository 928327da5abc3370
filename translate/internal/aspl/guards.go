package aspl

import (
	"slices"

	"esokit/translate/internal/hub"
)

// The passes here make a program of bytes need fewer guards in AsPL.

// maxLookahead bounds the nodes that a pass looks at on behalf of one addition.
const maxLookahead = 300

// testable holds the values that are 0 only if their low byte is.
var testable = hub.Range{Lo: 1 - byteValues, Hi: byteValues - 1}

// wrapLate lets a cell leave the range of a byte, without a guard, if it is only
// tested until it comes back or is overwritten. It changes body in place, and the
// In of each test then holds the values that the cell really has.
//
//	,----------[++++++++++.[-]]   needs no guard
func wrapLate(body []hub.Node) {
	for i := range body {
		n := &body[i]
		switch {
		case needsGuard(*n):
			attempt(body[i:], excursion{values: n.In})
		case isCountLoop(n) && n.In.Exact():
			terms, _ := n.Terms()
			for _, t := range terms {
				if termAt(n, t.Offset).Wraps {
					attempt(body[i:], excursion{offset: t.Offset, values: hub.Byte.Values()})
				}
			}
		case n.Kind == hub.While && len(n.Body) > 0 && needsGuard(n.Body[len(n.Body)-1]):
			attempt(body[i:], excursion{values: n.In})
		}
		wrapLate(n.Body)
	}
}

// An excursion is a cell that may be outside the range of a byte.
type excursion struct {
	offset int64 // from the pointer
	values hub.Range
}

// A tracer follows an excursion, and collects the changes that it needs.
type tracer struct {
	budget  int
	changes []nodeChange
}

type nodeChange struct {
	node *hub.Node
	to   hub.Node
}

func attempt(nodes []hub.Node, e excursion) {
	if t := (tracer{budget: maxLookahead}); t.ends(nodes, e) {
		for _, c := range t.changes {
			*c.node = c.to
		}
	}
}

// ends reports whether the cell is a byte again within nodes, on every path.
func (t *tracer) ends(nodes []hub.Node, e excursion) bool {
	for i := range nodes {
		n := &nodes[i]
		t.budget--
		if t.budget < 0 {
			return false
		}
		switch {
		case n.Kind == hub.Move:
			e.offset -= n.N
			continue
		case e.offset != 0 && !t.touches(n, e.offset):
			continue
		case e.offset != 0:
			if t.budget < 0 || !isCountLoop(n) || !n.In.Exact() {
				return false
			}
			term := termAt(n, e.offset)
			if traced(term) {
				return false
			}
			e.values = e.values.Plus(hub.Only(term.N * n.In.Lo))
			t.unguard(term, term.N)
		case n.Kind == hub.Add && !traced(n):
			e.values = t.add(n, e.values)
		case n.Kind == hub.Set || n.Kind.IsRead():
			t.retest(n, hub.Any)
			return true
		case n.Kind == hub.While && !isCountLoop(n):
			return t.loop(n, e.values)
		default:
			return false
		}
		if e.values.Within(hub.Byte.Values()) {
			return true
		}
	}
	return false
}

// loop follows a cell into a loop that tests it. The loop leaves it 0.
func (t *tracer) loop(n *hub.Node, values hub.Range) bool {
	body := n.Body
	switch last := len(body) - 1; {
	case runsOnce(n):
	case last >= 0 && needsGuard(body[last]):
		values = values.Join(t.add(&body[last], body[last].In))
		body = body[:last]
	default:
		values = values.Join(hub.Byte.Values())
	}
	if n.In.Has(0) {
		t.retest(n, testable)
	}
	return values.Within(testable) && t.ends(body, excursion{values: values})
}

// add drops an addition's guard, and returns what it leaves. It goes round the
// other way if only that gives a byte, or a value that can be tested.
func (t *tracer) add(n *hub.Node, values hub.Range) hub.Range {
	for _, goal := range [...]hub.Range{hub.Byte.Values(), testable} {
		for _, by := range [...]int64{n.N, n.N - byteValues, n.N + byteValues} {
			if sums := values.Plus(hub.Only(by)); sums.Within(goal) {
				t.unguard(n, by)
				return sums
			}
		}
	}
	t.unguard(n, n.N)
	return values.Plus(hub.Only(n.N))
}

// traced reports whether an addition is already part of an excursion, which
// relies on it as it is.
func traced(n *hub.Node) bool { return n.In == hub.Any }

func (t *tracer) unguard(n *hub.Node, by int64) {
	to := *n
	to.N, to.Wraps, to.In = by, false, hub.Any
	t.changes = append(t.changes, nodeChange{n, to})
}

func (t *tracer) retest(n *hub.Node, in hub.Range) {
	to := *n
	to.In = in
	t.changes = append(t.changes, nodeChange{n, to})
}

// touches reports whether a node may use the cell at an offset from its own, or
// may end on another cell. Past the budget it may.
func (t *tracer) touches(n *hub.Node, offset int64) bool {
	t.budget--
	if offset == 0 || t.budget < 0 {
		return true
	}
	at := offset
	for i := range n.Body {
		if step := &n.Body[i]; step.Kind == hub.Move {
			at -= step.N
		} else if t.touches(step, at) {
			return true
		}
	}
	return at != offset
}

// termAt returns the addition that a count loop makes at an offset.
func termAt(loop *hub.Node, offset int64) *hub.Node {
	for i := range loop.Body {
		if step := &loop.Body[i]; step.Kind == hub.Move {
			offset -= step.N
		} else if offset == 0 {
			return step
		}
	}
	return nil
}

// maxGuards is the most guards that are shorter than a loop round one guard.
const maxGuards = 2

// rollAdds makes a loop of each long addition that needs guards, if a cell nearby
// is 0 and can count. The loop has one guard in place of one for each unit.
//
//	Add -9             =>   Move 1; Set 9; While{Add -1; Move -1; Add -1; Move 1}; Move -1
//	Set 6; [-<---->]   =>   Set 24; [-<->]
func rollAdds(body []hub.Node, outer *place) []hub.Node {
	out := make([]hub.Node, 0, len(body))
	for i, n := range body {
		here := place{body: body, index: i, outer: outer}
		if isCountLoop(&n) && (n.In.Exact() || !slices.ContainsFunc(n.Body, hasManyGuards)) {
			n.Body = slices.Clone(n.Body)
		} else if n.Body != nil {
			n.Body = rollAdds(n.Body, &here)
		}
		switch {
		case n.Kind == hub.Add && n.N > 0 && i+1 < len(body) && isProduct(&body[i+1]) && here.leftZero(0):
			// Analysis may not know the 0 that made this cell a counter.
			n.Kind, n.In, n.Wraps = hub.Set, hub.Only(0), false
		case isProduct(&n) && len(out) > 0 && out[len(out)-1].Kind == hub.Set:
			set, term := &out[len(out)-1], &n.Body[2]
			if count := set.N * hub.Abs(term.N); 0 < count && count < byteValues {
				set.N, term.N, term.In = count, term.N/hub.Abs(term.N), hub.Byte.Values()
				n.In, n.Once = hub.Only(count), count == 1
			}
		case needsGuard(n) && guardsOf(&n) > maxGuards:
			if offset, ok := here.zeroNear(); ok {
				for _, step := range rolled(&n, offset) {
					if last := len(out) - 1; step.Kind == hub.Set && last >= 0 && out[last].Kind == hub.Set {
						out[last].N = step.N
					} else {
						out = appendJoined(out, step)
					}
				}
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

// isProduct reports whether a node is a count loop that adds to one cell, with guards.
func isProduct(n *hub.Node) bool { return len(n.Body) == 4 && isCountLoop(n) && n.Body[2].Wraps }

// hasManyGuards reports whether an addition is worth rolling even within a count
// loop, which then cannot hold its bias.
func hasManyGuards(n hub.Node) bool { return needsGuard(n) && guardsOf(&n) > 2*maxGuards }

// guardsOf returns the number of an addition's steps that may pass an end of the range.
func guardsOf(n *hub.Node) int64 {
	if n.N < 0 {
		return -n.N - n.In.Lo
	}
	return n.N + n.In.Hi - (byteValues - 1)
}

func rolled(n *hub.Node, counter int64) []hub.Node {
	count := hub.Abs(n.N)
	op := func(kind hub.Kind, by int64, in hub.Range, body ...hub.Node) hub.Node {
		return hub.Node{Kind: kind, N: by, In: in, Pos: n.Pos, Body: body}
	}
	step := op(hub.Add, n.N/count, hub.Byte.Values())
	step.Wraps = true
	there, back := op(hub.Move, counter, hub.Any), op(hub.Move, -counter, hub.Any)
	loop := op(hub.While, 0, hub.Only(count), op(hub.Add, -1, hub.Range{Lo: 1, Hi: count}), back, step, there)
	return []hub.Node{there, op(hub.Set, count, hub.Only(0)), loop, back}
}

// maxCounterDistance is the farthest that rollAdds looks for a counter.
const maxCounterDistance = 40

// A place is a node of a body, within the block at another place. The outermost
// place has no body, and stands for the start of the program.
type place struct {
	body  []hub.Node
	index int
	outer *place
	spare bool // at the start: cells that the program has not used yet may count
}

// zeroNear returns the offset of the nearest other cell that is 0 at a place, as
// far as the nodes round it show.
func (p *place) zeroNear() (offset int64, ok bool) {
	for distance := int64(1); distance <= maxCounterDistance; distance++ {
		for _, offset := range [...]int64{distance, -distance} {
			if p.leftZero(offset) || foundZero(p.body[p.index+1:], offset) {
				return offset, true
			}
		}
	}
	return 0, false
}

// lookaheadFor gives a far cell less of the search for a counter than a near one.
func lookaheadFor(offset int64) int { return 6 * maxLookahead / int(6+hub.Abs(offset)) }

// leftZero reports whether what ran before a place left 0 at an offset from it.
func (p *place) leftZero(offset int64) bool {
	t, right := tracer{budget: 3 * lookaheadFor(offset)}, offset > 0
	for ; p.outer != nil; p = p.outer {
		var last *hub.Node
		last, offset = t.lastUse(p.body[:p.index], offset)
		if last != nil {
			return leavesZero(last, offset)
		}
		if up := p.outer; up.body != nil {
			if offset == 0 {
				return false
			}
			// In a loop, the round before this one must leave it 0 as well.
			if block := &up.body[up.index]; !runsOnce(block) && t.touches(block, offset) {
				if last, at := t.lastUse(p.body, offset); last == nil || !leavesZero(last, at) {
					return false
				}
			}
		}
	}
	return p.spare && right
}

// lastUse returns the last of the nodes that may use the cell at an offset from
// where they end, and the offset from that node. If none does, the offset is from
// where they start.
func (t *tracer) lastUse(nodes []hub.Node, offset int64) (*hub.Node, int64) {
	for i := len(nodes) - 1; i >= 0; i-- {
		if n := &nodes[i]; n.Kind == hub.Move {
			offset += n.N
		} else if t.touches(n, offset) {
			return n, offset
		}
	}
	return nil, offset
}

// leavesZero reports whether the cell at an offset from a node is surely 0 after it.
func leavesZero(n *hub.Node, offset int64) bool {
	return offset == 0 && (n.Kind.IsLoop() || n.Kind == hub.Set && n.N == 0)
}

// foundZero reports whether nodes find 0 at an offset from where they start.
func foundZero(nodes []hub.Node, offset int64) bool {
	t := tracer{budget: lookaheadFor(offset)}
	for i := range nodes {
		if n := &nodes[i]; n.Kind == hub.Move {
			offset -= n.N
		} else if t.touches(n, offset) {
			return offset == 0 && n.In == hub.Only(0)
		}
	}
	return false
}
