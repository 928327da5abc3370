package aspl

import (
	"esokit/translate/internal/hub"
)

// maxLookahead bounds the nodes that a pass looks at on behalf of one addition.
const maxLookahead = 300

// testable holds the values that are 0 only if their low byte is.
var testable = hub.Range{Lo: 1 - byteValues, Hi: byteValues - 1}

// wrapLate lets a cell leave the range of a byte, without a guard, if it is only
// tested until it comes back or is overwritten. It relies on In and Wraps, and changes
// body in place. The In of each test then holds the values that the cell really has.
//
//	Add -10, wraps; While{Add 10, wraps; WriteByte; Set 0}
//	=>   Add -10; While{Add 10; WriteByte; Set 0}, in -255..255
func wrapLate(body []hub.Node) {
	for i := range body {
		n := &body[i]
		switch {
		case needsGuard(*n):
			tryUnwrapping(body[i:], unwrappedCell{values: n.In})
		case isCountLoop(n) && n.In.Exact():
			terms, _ := n.Terms()
			for _, t := range terms {
				if termAt(n, t.Offset).Wraps {
					tryUnwrapping(body[i:], unwrappedCell{offset: t.Offset, values: hub.Byte.Values()})
				}
			}
		case n.Kind == hub.While && endsInGuard(n.Body):
			tryUnwrapping(body[i:], unwrappedCell{values: n.In})
		}
		wrapLate(n.Body)
	}
}

func endsInGuard(body []hub.Node) bool { return len(body) > 0 && needsGuard(body[len(body)-1]) }

// An unwrappedCell is a cell that may be outside the range of a byte.
type unwrappedCell struct {
	offset int64 // from the pointer
	values hub.Range
}

// An unwrapper follows one such cell, and collects the changes that let it go
// without guards.
type unwrapper struct {
	budget  hub.Budget
	changes []nodeChange
}

type nodeChange struct {
	node *hub.Node
	to   hub.Node
}

// tryUnwrapping drops the guards of a cell in the first few nodes, or changes nothing.
func tryUnwrapping(nodes []hub.Node, cell unwrappedCell) {
	u := unwrapper{budget: maxLookahead}
	if u.follow(nodes, cell) {
		for _, change := range u.changes {
			*change.node = change.to
		}
	}
}

// follow reports whether the cell is a byte again within nodes, on every path, before
// anything needs it to be one.
func (u *unwrapper) follow(nodes []hub.Node, cell unwrappedCell) bool {
	for i := range nodes {
		n := &nodes[i]
		if !u.budget.Spend() {
			return false
		}
		switch {
		case n.Kind == hub.Move:
			cell.offset -= n.N
			continue
		case cell.offset != 0:
			if !u.budget.Uses(n, cell.offset) {
				continue
			}
			// Of the blocks on other cells, only one that adds a known amount will do.
			if u.budget < 0 || !isCountLoop(n) || !n.In.Exact() {
				return false
			}
			term := termAt(n, cell.offset)
			if isUnwrapped(term) {
				return false
			}
			cell.values = cell.values.Plus(hub.Only(term.N * n.In.Lo))
			u.dropGuard(term, term.N)
		case n.Kind == hub.Add && !isUnwrapped(n):
			cell.values = u.add(n, cell.values)
		case n.Kind == hub.Set || n.Kind.IsRead():
			u.changeIn(n, hub.Any)
			return true
		case n.Kind == hub.While && !isCountLoop(n):
			return u.followLoop(n, cell.values)
		default:
			return false
		}
		if cell.values.Within(hub.Byte.Values()) {
			return true
		}
	}
	return false
}

// followLoop is follow for a loop that tests the cell. The loop leaves it 0, so only
// the body matters. The body may also start with what the round before left in the cell.
func (u *unwrapper) followLoop(n *hub.Node, values hub.Range) bool {
	body := n.Body
	switch {
	case n.RunsOnce():
	case endsInGuard(body):
		last := &body[len(body)-1]
		values = values.Join(u.add(last, last.In))
		body = body[:len(body)-1]
	default:
		values = values.Join(hub.Byte.Values())
	}
	if n.In.Has(0) {
		u.changeIn(n, testable)
	}
	return values.Within(testable) && u.follow(body, unwrappedCell{values: values})
}

// add drops an addition's guard, and returns what it leaves. It adds 256 more or
// less if only that gives a byte, or a value that can be tested.
func (u *unwrapper) add(n *hub.Node, values hub.Range) hub.Range {
	for _, goal := range [...]hub.Range{hub.Byte.Values(), testable} {
		for _, by := range [...]int64{n.N, n.N - byteValues, n.N + byteValues} {
			if sums := values.Plus(hub.Only(by)); sums.Within(goal) {
				u.dropGuard(n, by)
				return sums
			}
		}
	}
	u.dropGuard(n, n.N)
	return values.Plus(hub.Only(n.N))
}

// isUnwrapped reports whether an addition has lost its guard to an earlier unwrapper,
// which relies on it as it is. No other addition to a byte has an unbounded In.
func isUnwrapped(n *hub.Node) bool { return n.In == hub.Any }

func (u *unwrapper) dropGuard(n *hub.Node, by int64) {
	to := *n
	to.N = by
	to.Wraps = false
	to.In = hub.Any
	u.changes = append(u.changes, nodeChange{n, to})
}

func (u *unwrapper) changeIn(n *hub.Node, in hub.Range) {
	to := *n
	to.In = in
	u.changes = append(u.changes, nodeChange{n, to})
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
