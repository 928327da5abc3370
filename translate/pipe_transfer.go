package translate

import "esokit/internal/hub"

// A transfer is a loop that only adds multiples of its cell to others, such as
// [->>+>+<<<]. The pointer makes the trip once: the value is pushed on the count
// stack once for each target, and each target pops it.
type transferTarget struct {
	offset, factor int64
	wraps          bool
	zero           bool // it holds 0 and the factor is 1, so the value is just stored
}

const (
	// minTripPerSum is the least number of moves that a round must make, for
	// each target that needs a sum, to pay for the longer template.
	minTripPerSum = 6
	// maxDetour is the most moves that a transfer wastes on a value of 0, rather
	// than test for it and lose the short cut from the last target.
	maxDetour = 10
)

// transferTargets returns nil if n is no transfer, or is better written as a loop.
func (w *pipeWriter) transferTargets(n *hub.Node) (targets []transferTarget) {
	terms, ok := n.Terms()
	if !ok || len(n.Body) != 2*len(terms)+2 {
		return nil
	}
	var sums int64
	for i, term := range terms {
		t := transferTarget{offset: term.Offset, factor: term.N, wraps: n.Body[2*i+2].Wraps}
		if t.factor < 1 || t.factor > 1 && t.wraps || t.factor > maxFactor {
			return nil
		}
		if t.zero = t.factor == 1 && w.zeros.before(n, t.offset) && (!t.wraps || n.In.Hi <= 0xff); !t.zero {
			sums++
		}
		targets = append(targets, t)
	}
	if len(targets) == 0 || trip(targets, 0) < sums*minTripPerSum {
		return nil
	}
	return targets
}

// maxFactor is the most "+" that a target takes in a row.
const maxFactor = 32

// trip returns the number of moves that visit the targets and end at an offset.
func trip(targets []transferTarget, end int64) (moves int64) {
	var at int64
	for _, t := range targets {
		moves, at = moves+hub.Abs(t.offset-at), t.offset
	}
	return moves + hub.Abs(end-at)
}

// transfer writes the loop n, which a Move by next follows, and returns the
// offset at which it leaves the pointer.
func (w *pipeWriter) transfer(n *hub.Node, targets []transferTarget, next int64) (at int64) {
	guarded := n.In.Has(0) && trip(targets, next)-hub.Abs(next) > maxDetour
	w.unlessZero(guarded, func() {
		for range targets {
			w.at(countScope, "#")
		}
		w.put("-")
		for _, t := range targets {
			w.move(t.offset - at)
			w.receive(t)
			at = t.offset
		}
		if guarded || next == 0 {
			w.move(-at)
			at = 0
		}
	})
	return at
}

// receive pops a value from the count stack, and adds a multiple of it to the register.
func (w *pipeWriter) receive(t transferTarget) {
	switch {
	case t.zero:
		w.at(countScope, "^")
	case t.factor > 1:
		w.put("#")
		w.scoped(func() { w.sum(t) })
		w.put("^")
	default: // the sum replaces the value, unless the register is 0
		w.put("?")
		w.scoped(func() {
			w.put("~#")
			w.sum(t)
			w.put("~^")
			w.at(countScope, "#")
		})
		w.at(countScope, "^")
	}
}

// sum pops a value from the count stack, and adds the factor that often to the
// top of the next stack out. It counts by filling its own stack with the value
// plus 1, until the length equals that.
func (w *pipeWriter) sum(t transferTarget) {
	w.at(countScope, "^?[+#[~^")
	w.repeat("+", t.factor)
	if w.put("~#"); t.wraps {
		w.atByteScope("=?[~^-~#!]")
	}
	w.put("^##:=?!]!]")
}
