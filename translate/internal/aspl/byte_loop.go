package aspl

import (
	"slices"
	"strings"

	"esokit/grammar"
	"esokit/translate/internal/hub"
)

// isCountLoop reports whether a node is a count loop whose decrement needs no guard.
func isCountLoop(n *hub.Node) bool {
	_, ok := n.Terms()
	return ok && !n.Body[0].Wraps
}

// byteLoop writes a While in a program of bytes.
func (w *writer) byteLoop(n *hub.Node) {
	choice := w.choices[n]
	entered := func() { w.entered(n) }
	switch {
	case !n.In.Has(0):
		entered()
	case n.RunsOnce() && n.In == (hub.Range{Lo: 0, Hi: 1}):
		w.ifOne(entered)
	case n.RunsOnce() || choice.hoists != nil:
		if choice.copies {
			w.copyToZeros(n.Body[1:], choice.hoists)
		}
		w.ifNonzero(entered)
	case isCountLoop(n):
		w.countLoop(n.Body[1:])
	default:
		w.while(n.In, func() { w.body(n.Body) })
	}
}

// entered writes a While for a cell that is not 0. It biases the cells that the plan
// names before the loop, and takes their biases off after it.
func (w *writer) entered(n *hub.Node) {
	bias := func(by int64) {
		for _, offset := range w.choices[n].hoists {
			w.move(offset)
			w.add(by)
			w.move(-offset)
		}
	}
	bias(-byteValues)
	if n.RunsOnce() {
		w.body(n.Body)
	} else {
		w.doWhile(func() { w.body(n.Body) })
	}
	bias(byteValues)
}

// countLoop writes a loop that takes 1 from its cell and then does a round of
// additions. The decrement comes last, where it also serves as the way in.
func (w *writer) countLoop(round []hub.Node) {
	if w.canUndo(round) {
		w.extraRound(round)
		return
	}
	w.while(hub.Byte.Values(), func() {
		w.body(round)
		w.add(-1)
	})
}

// canUndo reports whether undoing a round is shorter than a jump into the loop. The
// extra round runs even for a count of 0, so it must not be able to leave the tape.
func (w *writer) canUndo(round []hub.Node) bool {
	var at, length int64
	for _, n := range round {
		if n.Kind == hub.Move {
			at += n.N
		}
		length += hub.Abs(n.N)
		if needsGuard(n) || w.shifted && at < 0 {
			return false
		}
	}
	return length < int64(jumpLength)
}

// extraRound counts with one jump: it runs one round too many, and undoes that.
//
//	[->+<]   =>   + B: >+<-[j,B] >-<
func (w *writer) extraRound(round []hub.Node) {
	w.add(1)
	w.doWhile(func() {
		w.unguarded(round, 1)
		w.add(-1)
	})
	w.unguarded(round, -1)
}

// unguarded writes moves, and additions times sign.
func (w *writer) unguarded(round []hub.Node, sign int64) {
	for _, n := range round {
		if n.Kind == hub.Move {
			w.move(n.N)
		} else {
			w.add(sign * n.N)
		}
	}
}

// copyToZeros runs a loop without guards if the cells at the offsets are all 0,
// since a copy of a byte cannot wrap. That leaves the count 0.
func (w *writer) copyToZeros(round []hub.Node, offsets []int64) {
	if len(offsets) == 0 {
		w.countLoop(hub.Rewrite(round, func(n hub.Node) hub.Node {
			n.Wraps = false
			return n
		}))
		return
	}
	w.move(offsets[0])
	w.ifZero(func() {
		w.move(-offsets[0])
		w.copyToZeros(round, offsets[1:])
		w.move(offsets[0])
	})
	w.move(-offsets[0])
}

// repeats reports whether a loop with a known count is shortest as a [k] block.
func (w *writer) repeats(n *hub.Node, count int64) bool {
	if !w.bytes || count == 0 || !isCountLoop(n) || slices.ContainsFunc(n.Body, needsGuard) {
		return false
	}
	// A loop can hold [k] blocks for its long runs, and a [k] block cannot.
	var saved int64
	for _, step := range n.Body {
		saved += max(hub.Abs(step.N)-maxPlainRun, 0)
	}
	return saved <= int64(jumpLength)
}

// repeat writes a count loop as a [k] block.
//
//	++++[->++<]   =>   [k,>++<,4]
func (w *writer) repeat(n *hub.Node, count int64) {
	var commands strings.Builder
	for _, step := range n.Body[1:] {
		command, times := runOf(step.Kind, step.N)
		commands.WriteString(strings.Repeat(command, int(times)))
	}
	w.block(&grammar.AsPLBlock{Kind: 'k', Argument: commands.String(), Value: count})
}
