package lower

import "esokit/translate/internal/hub"

// control runs body as a block of the given kind on the word.
func (f *frame) control(kind hub.Kind, in hub.Range, body func()) {
	cells := f.tested()
	// A branch on a value that fits a byte need only test the lowest limb. A loop may
	// not do that, because its body may change the higher limbs.
	oneCell := len(cells) == 1 || !kind.IsLoop() && in.Within(hub.Byte.Values())
	if f.limbs != 1 {
		in = hub.Naturals
	}
	switch {
	case oneCell && (f.tests || kind == hub.While):
		f.block(kind, cells[0], in, body)
	case oneCell && kind == hub.If:
		f.ifNonzero(cells[0], body)
	case oneCell && kind == hub.IfZero:
		f.ifZero(cells[0], body)
	case oneCell:
		f.doWhile(body)
	default:
		f.controlByFlag(kind, body)
	}
}

// doWhile loops on t, which it sets again after body if the word is not 0. If the word
// is 0, the pointer misses t, and the loop ends on the cell after the word's first.
// That is then 0 in every layout.
//
//	<+[-> body [<+<]>]<
func (f *frame) doWhile(body func()) {
	f.inc(f.t)
	f.whileFlag(f.t, func() {
		body()
		f.while(0, func() {
			f.inc(f.t)
			f.slide(f.f)
		})
		f.slide(-f.f)
	})
	f.slide(f.f)
}

// controlByFlag is control for a word of several limbs.
func (f *frame) controlByFlag(kind hub.Kind, body func()) {
	word := binary{f, 0}
	test := func() {
		f.inc(f.flag)
		word.ifAllZero(0, func() { f.dec(f.flag) })
	}
	switch kind {
	case hub.IfZero:
		word.ifAllZero(0, func() { f.inc(f.flag) })
	case hub.DoWhile:
		f.inc(f.flag)
	default:
		test()
	}
	f.whileFlag(f.flag, func() {
		body()
		if kind.IsLoop() {
			test()
		}
	})
}

// drain counts the word, which is not negative, down to 0, and runs each at every step.
func (f *frame) drain(each func()) {
	f.control(hub.While, hub.Naturals, func() {
		f.increase(-1, hub.Range{Lo: 1, Hi: hub.Characters.Hi})
		each()
	})
}

// countUp adds 1 to a word that is not negative.
func (f *frame) countUp() { f.increase(1, hub.Characters) }

func (f *frame) markEdge() { f.inc(f.mark) }

// left moves to the frame before, or stays in the first. It always moves one frame
// to the left, but from the first frame, which is marked, it first goes one to the right.
func (f *frame) left() {
	f.walk(f.mark, f.stride)
	f.slide(-f.stride)
}

const (
	// framesPerRound is how far each round of a long move goes.
	framesPerRound = 8
	// minLoopMove is the fewest frames that are worth such a loop.
	minLoopMove = 8 * framesPerRound
)

func (f *frame) canLoopMove() bool { return f.t != 0 && f.machine != Integers }

// longMove makes a long move in few commands, at some cost in time.
func (f *frame) longMove(frames int64) {
	direction, size := sign(frames), hub.Abs(frames)
	for f.canLoopMove() && size >= minLoopMove && !f.full() {
		rounds := min(size/framesPerRound, 255)
		f.loopMove(rounds, direction)
		size -= rounds * framesPerRound
	}
	f.slide(cell(direction*size) * f.stride)
}

// loopMove moves in a loop, which takes its counter along.
func (f *frame) loopMove(rounds, direction int64) {
	by := cell(direction*framesPerRound) * f.stride
	f.repeat(f.t, rounds, func() {
		f.transfer(f.t, f.t+by)
		f.slide(by)
	})
}

// maxCount is the most rounds that one cell counts.
const maxCount = 250

// times runs body n times, with loops nested as deep as there are counters.
func (f *frame) times(n int64, counters []cell, body func()) {
	switch {
	case n == 1:
		body()
	case n > maxCount && len(counters) > 1:
		f.repeat(counters[0], maxCount, func() { f.times(n/maxCount, counters[1:], body) })
		f.times(n%maxCount, counters, body)
	default:
		for ; n > 0 && !f.full(); n -= maxCount {
			f.repeat(counters[0], min(n, maxCount), body)
		}
	}
}
