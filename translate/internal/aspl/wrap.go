package aspl

import (
	"slices"
	"strings"

	"esokit/grammar"
	"esokit/translate/internal/hub"
)

// AsPL's cells do not wrap, and it can only test them for 0. So a byte is kept
// in range by guards, each of which adds 256 or -256 to a cell that is 0.
//
// Going down, a guard stands before each step. Going up, the cell is biased: 256
// is taken off first, so that a full cell shows as 0, and put back afterwards.
// That costs 512 steps, so the templates avoid it or share it where they can.
const byteValues = 256

// jumpLength is the usual number of characters in a jump.
const jumpLength = len("[j,1234]")

func (w *writer) guard(by int64) { w.ifZero(func() { w.add(by) }) }

// steps adds n, with a guard for each unit. If n is positive, the cell is biased.
func (w *writer) steps(n int64) {
	for range -n {
		w.guard(byteValues)
		w.add(-1)
	}
	for range n {
		w.add(1)
		w.guard(-byteValues)
	}
}

// wrap adds to a byte, modulo 256.
func (w *writer) wrap(n *hub.Node) {
	switch choice := w.choices[n]; {
	case n.N < 0:
		safe := min(max(n.In.Lo, 0), -n.N)
		w.add(-safe)
		w.steps(n.N + safe)
	case choice.biased:
		w.stepsUp(n.N, n.In)
	default:
		w.unlessLow(n.In.Lo, choice.shortcuts, func() {
			w.add(-byteValues)
			w.stepsUp(n.N, n.In)
			w.add(byteValues - n.N)
		})
		w.add(n.N)
	}
}

// stepsUp adds n to a biased cell. The steps that cannot fill it need no guard.
func (w *writer) stepsUp(n int64, in hub.Range) {
	safe := min(byteValues-1-min(in.Hi, byteValues-1), n)
	w.add(safe)
	w.steps(n - safe)
}

// unlessLow skips body if the cell holds one of so many values, from low upwards.
func (w *writer) unlessLow(low, count int64, body func()) {
	if count == 0 {
		body()
		return
	}
	w.add(-low)
	w.ifNonzero(func() {
		w.add(low)
		w.unlessLow(low+1, count-1, body)
		w.add(-low)
	})
	w.add(low)
}

// fuses reports whether an addition's last guard can be the test of the loop after it.
func (w *writer) fuses(add, loop *hub.Node) bool {
	choice := w.choices[add]
	return w.bytes && needsBias(*add) && !choice.biased && choice.shortcuts == 0 &&
		loop.Kind == hub.While && loop.In.Has(0) && !w.choices[loop].copies
}

// wrapAndTest writes the two together. A cell that wraps to 0 skips the loop.
//
//	+[body]   =>   [k,-,255][j,B]+[j,E] B: [k,+,256] L: body [j,L] + E: -
func (w *writer) wrapAndTest(add, loop *hub.Node) {
	w.add(-byteValues)
	w.stepsUp(add.N-1, add.In)
	w.add(1)
	w.ifNonzero(func() {
		w.add(byteValues)
		w.entered(loop)
	})
}

func isCountLoop(n *hub.Node) bool {
	_, ok := n.Terms()
	return ok && !n.Body[0].Wraps
}

func needsGuard(n hub.Node) bool { return n.Kind == hub.Add && n.Wraps }
func needsBias(n hub.Node) bool  { return needsGuard(n) && n.N > 0 }

// byteLoop writes a While in a program of bytes.
func (w *writer) byteLoop(n *hub.Node) {
	choice, entered := w.choices[n], func() { w.entered(n) }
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

// entered writes a While for a cell that is not 0, within the biases that it holds.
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

// canUndo reports whether to undo a round is shorter than a jump into the loop.
// The round must also stay on the tape when the loop should not run at all.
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
	saved := int64(0) // by the [k] blocks that a loop can hold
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
