package aspl

import (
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

// guard adds by, which is 256 or -256, if the cell is 0.
func (w *writer) guard(by int64) { w.ifZero(func() { w.add(by) }) }

// guardedSteps adds n, with a guard for each unit. If n is positive, the cell is biased.
func (w *writer) guardedSteps(n int64) {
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
		w.guardedSteps(n.N + safe)
	case choice.biased:
		w.stepsUp(n.N, n.In)
	default:
		w.unlessLow(n.In.Lo, choice.shortcuts, func() {
			w.add(-byteValues)
			w.stepsUp(n.N, n.In)
			w.add(byteValues - n.N) // the sum is made below, for the shortcuts too
		})
		w.add(n.N)
	}
}

// stepsUp adds n to a biased cell. The steps that cannot fill it need no guard.
func (w *writer) stepsUp(n int64, in hub.Range) {
	safe := min(byteValues-1-min(in.Hi, byteValues-1), n)
	w.add(safe)
	w.guardedSteps(n - safe)
}

// unlessLow writes shortcuts: it skips body if the cell holds one of count values, from
// low upwards.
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

// wrapAndTest writes such an addition and its loop together. A cell that wraps to 0
// skips the loop.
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

func needsGuard(n hub.Node) bool { return n.Kind == hub.Add && n.Wraps }
func needsBias(n hub.Node) bool  { return needsGuard(n) && n.N > 0 }
