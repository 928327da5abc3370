package lower

import "esokit/internal/hub"

// control runs body as a block of the given kind on the word.
func (f *frame) control(kind hub.Kind, in hub.Range, body func()) {
	cells := f.tested()
	one := len(cells) == 1
	if f.limbs != 1 {
		in = hub.Naturals
	}
	// ifAny runs a step once for each cell of the word that is not 0.
	ifAny := func(step func()) {
		for _, c := range cells {
			f.ifNonzero(c, step)
		}
	}
	test := func() {
		ifAny(func() {
			if !one {
				f.clear(f.flag)
			}
			f.inc(f.flag)
		})
	}
	switch {
	case one && (f.tests || kind == hub.While):
		f.block(kind, cells[0], in, body)
	case one && kind == hub.If:
		f.ifNonzero(cells[0], body)
	case one && kind == hub.IfZero:
		f.ifZero(cells[0], body)
	default:
		if kind == hub.While || kind == hub.If {
			test()
		} else {
			f.inc(f.flag)
		}
		if kind == hub.IfZero {
			ifAny(func() { f.clear(f.flag) })
		}
		f.whileFlag(f.flag, func() {
			if body(); kind.IsLoop() {
				test()
			}
		})
	}
}

// drain counts the word, which is not negative, down to 0.
func (f *frame) drain(each func()) {
	f.control(hub.While, hub.Naturals, func() {
		f.increase(-1, hub.Range{Lo: 1, Hi: hub.Characters.Hi})
		each()
	})
}

// countUp adds 1 to a word that is not negative.
func (f *frame) countUp() { f.increase(1, hub.Characters) }

func (f *frame) markEdge() { f.inc(f.mark) }

// left moves to the frame before, unless this is the first.
func (f *frame) left() { f.ifZero(f.mark, func() { f.slide(-f.stride) }) }

// framesPerRound is how far each round of a long move goes.
const framesPerRound = 8

func (f *frame) canLoopMove() bool { return f.t != 0 && f.machine != Integers }

// longMove makes a long move in few commands, at some cost in time.
func (f *frame) longMove(frames int64) {
	direction, size := min(max(frames, -1), 1), hub.Abs(frames)
	for f.canLoopMove() && size >= 8*framesPerRound && !f.full() {
		rounds := min(size/framesPerRound, 255)
		f.loopMove(rounds, direction)
		size -= rounds * framesPerRound
	}
	f.slide(cell(direction*size) * f.stride)
}

// loopMove takes its counter along.
func (f *frame) loopMove(rounds, direction int64) {
	by := cell(direction*framesPerRound) * f.stride
	f.repeat(f.t, rounds, func() {
		f.transfer(f.t, f.t+by)
		f.slide(by)
	})
}

// times runs body n times, with loops nested as deep as there are counters.
func (f *frame) times(n int64, counters []cell, body func()) {
	const most = 250
	switch {
	case n == 1:
		body()
	case n > most && len(counters) > 1:
		f.repeat(counters[0], most, func() { f.times(n/most, counters[1:], body) })
		f.times(n%most, counters, body)
	default:
		for ; n > 0 && !f.full(); n -= most {
			f.repeat(counters[0], min(n, most), body)
		}
	}
}
