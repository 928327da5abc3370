package pipe

import "esokit/translate/internal/hub"

// A countdown is a loop that takes 1 from its cell and does not otherwise use
// it, or a chain of such loops, each the last node of the one before:
//
//	[>+<-]        one level, which repeats
//	[-[-[->+<]]]  three levels, of which only the last can repeat
//	[-[-[.>]]]    two levels, and a tail that needs the cell's value
//
// Subtracting is slow in Pipe, so the value is pushed as a limit, and the cell
// counts up from 0 until it equals that.
type countdown struct {
	levels []countdownLevel
	tail   []hub.Node // one loop, or nil
	reach  hub.Range  // the offsets that the levels visit
}

// A countdownLevel is a loop's body, split at the decrement and without the next loop.
type countdownLevel struct{ before, after []hub.Node }

const (
	// maxLevelNodes bounds the search in one level, to keep translation linear.
	maxLevelNodes = 500
	// minLevelsBeforeTail is the shortest chain that gains by counting up,
	// although it has to subtract for its tail.
	minLevelsBeforeTail = 3
)

// findCountdown returns nil if n is better written as it stands.
func findCountdown(n *hub.Node) *countdown {
	var c countdown
	for n.Kind == hub.While && len(n.Body) > 0 {
		body := n.Body
		var inner []hub.Node
		if last := len(body) - 1; body[last].Kind == hub.While {
			body, inner = body[:last], body[last:]
		}
		if !c.addLevel(body) {
			break
		}
		c.tail = inner
		if inner == nil {
			break
		}
		n = &inner[0]
	}
	if len(c.levels) == 0 || c.tail != nil && len(c.levels) < minLevelsBeforeTail {
		return nil
	}
	found := c // so that only a countdown that is found goes on the heap
	return &found
}

// addLevel adds body as a level, if it is one: it takes 1 from its cell, does not use
// that cell otherwise, and has only blocks that end where they start.
func (c *countdown) addLevel(body []hub.Node) bool {
	decrement := -1 // the index of that node
	budget := hub.Budget(maxLevelNodes)
	reach := c.reach
	var walk func(body []hub.Node, start int64) bool
	walk = func(body []hub.Node, start int64) bool {
		at := start
		for i := range body {
			if !budget.Spend() {
				return false
			}
			switch n := &body[i]; {
			case n.Kind == hub.Move:
				at += n.N
				reach = reach.Join(hub.Only(at))
			case at != 0:
				if !walk(n.Body, at) {
					return false
				}
			case start == 0 && decrement < 0 && n.Kind == hub.Add && n.N == -1:
				decrement = i
			default:
				return false
			}
		}
		return at == start
	}
	if !walk(body, 0) || decrement < 0 {
		return false
	}
	c.levels = append(c.levels, countdownLevel{body[:decrement], body[decrement+1:]})
	c.reach = reach
	return true
}

// limitScope picks the stack for the limit. The nearest are those of the tape,
// and one of them will do if the loop never visits that side.
func (c *countdown) limitScope() int {
	switch {
	case c.tail == nil && c.reach.Lo == 0:
		return leftScope
	case c.tail == nil && c.reach.Hi == 0:
		return rightScope
	}
	return countScope
}

// counterScope is the stack that holds the count while "=" takes the register.
func counterScope(limit int) int {
	if limit == rightScope {
		return leftScope
	}
	return rightScope
}

// countUp writes a countdown whose cell is not 0.
func (w *writer) countUp(c *countdown) {
	limit := c.limitScope()
	var writeLevel func(i int)
	writeLevel = func(i int) {
		last := i == len(c.levels)-1
		w.level(limit, last && c.tail == nil, func() {
			w.body(c.levels[i].before)
			w.Put("+")
			w.body(c.levels[i].after)
			if !last {
				w.unlessAtLimit(limit)
				writeLevel(i + 1)
			} else if c.tail != nil {
				w.afterLevels(func() { w.tail(c) })
			}
		})
	}
	w.withLimit(limit, func() { writeLevel(0) })
}

// tail writes the loop after the levels. That needs the cell's true value, unless its
// body starts by overwriting the cell without regard to what it held.
func (w *writer) tail(c *countdown) {
	body := c.tail[0].Body
	ignoresValue := len(body) > 0 && body[0].Kind == hub.Set && !body[0].In.Exact()
	if !ignoresValue {
		w.remainder(int64(len(c.levels)))
	}
	w.body(c.tail)
}

// withLimit pushes the register as the limit and 0 as the count, and drops both
// after body.
func (w *writer) withLimit(limit int, body func()) {
	w.at(limit, "#-")
	w.at(counterScope(limit), "#")
	body()
	w.at(counterScope(limit), "^")
	w.at(limit, "^-")
}

// level runs body with the count in the register. Unless the level repeats,
// body must push the count again.
func (w *writer) level(limit int, repeats bool, body func()) {
	w.Put("[")
	w.at(counterScope(limit), "^")
	body()
	if repeats {
		w.unlessAtLimit(limit)
	} else {
		w.Put("!")
	}
	w.Put("]")
}

// unlessAtLimit pushes the count, and skips what follows if it equals the limit.
func (w *writer) unlessAtLimit(limit int) {
	w.at(counterScope(limit), "#")
	w.at(limit, "=?!")
}

// afterLevels runs body if the levels have not reached the limit.
func (w *writer) afterLevels(body func()) {
	w.unlessAtLimit(countScope)
	w.level(countScope, false, func() {
		body()
		w.Put("#")
	})
}

// remainder loads the limit less n, which is the cell's value after n levels.
func (w *writer) remainder(n int64) {
	w.at(countScope, "^")
	w.at(countScope, "#")
	w.subtract(n)
}
