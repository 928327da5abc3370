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
		body, inner := n.Body, []hub.Node(nil)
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
	found := c
	return &found
}

// addLevel adds body as a level, if it is one.
func (c *countdown) addLevel(body []hub.Node) bool {
	decrement, budget, reach := -1, maxLevelNodes, c.reach
	var walk func(body []hub.Node, start int64) bool
	walk = func(body []hub.Node, start int64) bool {
		at := start
		for i := range body {
			n := &body[i]
			budget--
			switch {
			case budget < 0:
				return false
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
	c.levels, c.reach = append(c.levels, countdownLevel{body[:decrement], body[decrement+1:]}), reach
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
	var from func(i int)
	from = func(i int) {
		last := i == len(c.levels)-1
		w.level(limit, last && c.tail == nil, func() {
			w.body(c.levels[i].before)
			w.Put("+")
			w.body(c.levels[i].after)
			if !last {
				w.unlessAtLimit(limit)
				from(i + 1)
			} else if c.tail != nil {
				w.afterLevels(func() { w.tail(c) })
			}
		})
	}
	w.withLimit(limit, func() { from(0) })
}

func (w *writer) tail(c *countdown) {
	if body := c.tail[0].Body; len(body) == 0 || body[0].Kind != hub.Set || body[0].In.Exact() {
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
