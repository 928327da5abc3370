package pipe

import (
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// Pipe can only add 1, and compare for equality. To subtract, a template fills
// a fresh stack until it is as long as the value, pops some entries, and loads
// the length. That takes six steps for each unit of the value.

// fillToValue pushes until the stack's length equals the top of the next stack out.
const fillToValue = "[#:~=?!]"

// set stores n in a register that is within in.
func (w *writer) set(n int64, in hub.Range) {
	anew := func(w *writer) {
		w.Put("-")
		w.add(n)
	}
	adjust := func(w *writer) { w.add(n - in.Lo) }
	switch {
	case n == 0xff && w.usesByteScope:
		w.atByteScope(":")
	case in.Exact() && (in.Lo <= n || in.Lo <= 0xff): // subtracting from more would be slow
		w.shorter(adjust, anew)
	default:
		anew(w)
	}
}

// shorter spells one of two short templates, the first in a tie.
func (w *writer) shorter(a, b func(*writer)) {
	if w.measure(b) < w.measure(a) {
		a = b
	}
	a(w)
}

// measure returns the size of a template.
func (w *writer) measure(template func(*writer)) int {
	if w.trial == nil {
		w.trial = new(writer)
	}
	*w.trial = writer{Speller: lang.Speller{Measuring: true}, trial: w.trial.trial}
	template(w.trial)
	return w.trial.Size
}

// addWrapping adds n to the register, modulo 256.
func (w *writer) addWrapping(n int64) {
	switch {
	case n == -1:
		w.decrement()
	case n < 0:
		w.subtractWrapping(-n)
	case n <= maxIncrements:
		w.increment(n)
	default:
		w.times(n, func() { w.increment(1) })
	}
}

// add adds n to the register. The result must not be negative.
func (w *writer) add(n int64) {
	switch {
	case n < 0:
		w.subtract(-n)
	case n > 0:
		times, each, rest := hub.Factor(n)
		const loopLength = int64(len("#(+[~^~#^?])^"))
		if times+each+rest+loopLength > n {
			w.Repeat("+", n)
			return
		}
		w.times(times, func() { w.Repeat("+", each) })
		w.Repeat("+", rest)
	}
}

// subtract takes n from a value that is at least n.
func (w *writer) subtract(n int64) {
	w.Put("#(" + fillToValue + "~^")
	w.Repeat("^", n)
	w.Put(":)")
}

// maxIncrements is the most increments that are written out, not looped.
const maxIncrements = 3

// increment adds 1 modulo 256, n times. It pushes each sum on a fresh stack and pops it
// again. If the sum is 256 it pops twice, and the empty stack gives 0.
func (w *writer) increment(n int64) {
	w.scoped(func() {
		for range n {
			w.Put("+#")
			w.atByteScope("=?^^")
		}
	})
}

// decrement takes 1 modulo 256. It pushes the difference and then 255, and pops
// the 255 away unless the value was 0.
func (w *writer) decrement() {
	w.Put("#")
	w.scoped(func() {
		w.Put("?" + fillToValue + "^:#")
		w.atByteScope(":#~^?^^")
	})
}

// subtractWrapping takes n modulo 256, for an n above 1. Before each pop, it
// refills the stack to 256 entries if that is empty.
func (w *writer) subtractWrapping(n int64) {
	w.Put("#")
	w.scoped(func() {
		w.Put("?" + fillToValue + "~^")
		w.rounds(n, func() {
			w.Put("~:?![~#~:")
			w.atByteScope("=?!]~^")
		})
		w.Put(":")
	})
}

// atByteScope sends a command to the byte scope, which must then be filled.
func (w *writer) atByteScope(command string) {
	w.usesByteScope = true
	w.at(byteScope, command)
}

// times runs body on the register n times, for an n above 1.
func (w *writer) times(n int64, body func()) {
	w.Put("#")
	w.rounds(n, func() {
		w.Put("~^")
		body()
		w.Put("~#")
	})
	w.Put("^")
}

// rounds runs body n times, for an n above 1. It counts with a fresh stack, and
// does not keep the register.
func (w *writer) rounds(n int64, body func()) {
	w.scoped(func() {
		w.Put("+")
		w.Repeat("#", n-1)
		w.Put("[")
		body()
		w.Put("^?]")
	})
}
