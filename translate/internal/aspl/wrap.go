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

func (a *asplWriter) guard(by int64) { a.ifZero(func() { a.add(by) }) }

// steps adds n, with a guard for each unit. If n is positive, the cell is biased.
func (a *asplWriter) steps(n int64) {
	for range -n {
		a.guard(byteValues)
		a.add(-1)
	}
	for range n {
		a.add(1)
		a.guard(-byteValues)
	}
}

// wrap adds to a byte, modulo 256.
func (a *asplWriter) wrap(n *hub.Node) {
	switch choice := a.choices[n]; {
	case n.N < 0:
		safe := min(max(n.In.Lo, 0), -n.N)
		a.add(-safe)
		a.steps(n.N + safe)
	case choice.biased:
		a.stepsUp(n.N, n.In)
	default:
		a.unlessLow(n.In.Lo, choice.shortcuts, func() {
			a.add(-byteValues)
			a.stepsUp(n.N, n.In)
			a.add(byteValues - n.N)
		})
		a.add(n.N)
	}
}

// stepsUp adds n to a biased cell. The steps that cannot fill it need no guard.
func (a *asplWriter) stepsUp(n int64, in hub.Range) {
	safe := min(byteValues-1-min(in.Hi, byteValues-1), n)
	a.add(safe)
	a.steps(n - safe)
}

// unlessLow skips body if the cell holds one of so many values, from low upwards.
func (a *asplWriter) unlessLow(low, count int64, body func()) {
	if count == 0 {
		body()
		return
	}
	a.add(-low)
	a.ifNonzero(func() {
		a.add(low)
		a.unlessLow(low+1, count-1, body)
		a.add(-low)
	})
	a.add(low)
}

// fuses reports whether an addition's last guard can be the test of the loop after it.
func (a *asplWriter) fuses(add, loop *hub.Node) bool {
	choice := a.choices[add]
	return a.bytes && needsBias(*add) && !choice.biased && choice.shortcuts == 0 &&
		loop.Kind == hub.While && loop.In.Has(0) && !a.choices[loop].copies
}

// wrapAndTest writes the two together. A cell that wraps to 0 skips the loop.
//
//	+[body]   =>   [k,-,255][j,B]+[j,E] B: [k,+,256] L: body [j,L] + E: -
func (a *asplWriter) wrapAndTest(add, loop *hub.Node) {
	a.add(-byteValues)
	a.stepsUp(add.N-1, add.In)
	a.add(1)
	a.ifNonzero(func() {
		a.add(byteValues)
		a.entered(loop)
	})
}

func isCountLoop(n *hub.Node) bool {
	_, ok := n.Terms()
	return ok && !n.Body[0].Wraps
}

func needsGuard(n hub.Node) bool { return n.Kind == hub.Add && n.Wraps }
func needsBias(n hub.Node) bool  { return needsGuard(n) && n.N > 0 }

// byteLoop writes a While in a program of bytes.
func (a *asplWriter) byteLoop(n *hub.Node) {
	choice, entered := a.choices[n], func() { a.entered(n) }
	switch {
	case !n.In.Has(0):
		entered()
	case runsOnce(n) && n.In == (hub.Range{Lo: 0, Hi: 1}):
		a.ifOne(entered)
	case runsOnce(n) || choice.hoists != nil:
		if choice.copies {
			a.copyToZeros(n.Body[1:], choice.hoists)
		}
		a.ifNonzero(entered)
	case isCountLoop(n):
		a.countLoop(n.Body[1:])
	default:
		a.while(n.In, func() { a.body(n.Body) })
	}
}

// entered writes a While for a cell that is not 0, within the biases that it holds.
func (a *asplWriter) entered(n *hub.Node) {
	bias := func(by int64) {
		for _, offset := range a.choices[n].hoists {
			a.move(offset)
			a.add(by)
			a.move(-offset)
		}
	}
	bias(-byteValues)
	if runsOnce(n) {
		a.body(n.Body)
	} else {
		a.doWhile(func() { a.body(n.Body) })
	}
	bias(byteValues)
}

// countLoop writes a loop that takes 1 from its cell and then does a round of
// additions. The decrement comes last, where it also serves as the way in.
func (a *asplWriter) countLoop(round []hub.Node) {
	if a.canUndo(round) {
		a.extraRound(round)
		return
	}
	a.while(hub.Byte.Values(), func() {
		a.body(round)
		a.add(-1)
	})
}

// canUndo reports whether to undo a round is shorter than a jump into the loop.
// The round must also stay on the tape when the loop should not run at all.
func (a *asplWriter) canUndo(round []hub.Node) bool {
	var at, length int64
	for _, n := range round {
		if n.Kind == hub.Move {
			at += n.N
		}
		length += hub.Abs(n.N)
		if needsGuard(n) || a.shifted && at < 0 {
			return false
		}
	}
	return length < int64(jumpLength)
}

// extraRound counts with one jump: it runs one round too many, and undoes that.
//
//	[->+<]   =>   + B: >+<-[j,B] >-<
func (a *asplWriter) extraRound(round []hub.Node) {
	a.add(1)
	a.doWhile(func() {
		a.unguarded(round, 1)
		a.add(-1)
	})
	a.unguarded(round, -1)
}

// unguarded writes moves, and additions times sign.
func (a *asplWriter) unguarded(round []hub.Node, sign int64) {
	for _, n := range round {
		if n.Kind == hub.Move {
			a.move(n.N)
		} else {
			a.add(sign * n.N)
		}
	}
}

// copyToZeros runs a loop without guards if the cells at the offsets are all 0,
// since a copy of a byte cannot wrap. That leaves the count 0.
func (a *asplWriter) copyToZeros(round []hub.Node, offsets []int64) {
	if len(offsets) == 0 {
		a.countLoop(hub.Rewrite(round, func(n hub.Node) hub.Node {
			n.Wraps = false
			return n
		}))
		return
	}
	a.move(offsets[0])
	a.ifZero(func() {
		a.move(-offsets[0])
		a.copyToZeros(round, offsets[1:])
		a.move(offsets[0])
	})
	a.move(-offsets[0])
}

// repeats reports whether a loop with a known count is shortest as a [k] block.
func (a *asplWriter) repeats(n *hub.Node, count int64) bool {
	if !a.bytes || count == 0 || !isCountLoop(n) || slices.ContainsFunc(n.Body, needsGuard) {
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
func (a *asplWriter) repeat(n *hub.Node, count int64) {
	var commands strings.Builder
	for _, step := range n.Body[1:] {
		command, times := asplRun(step.Kind, step.N)
		commands.WriteString(strings.Repeat(command, int(times)))
	}
	a.block(&grammar.AsPLBlock{Kind: 'k', Argument: commands.String(), Value: count})
}
