package lower

import "esokit/translate/internal/hub"

// This file has the templates that move bytes into, over and out of a ring.

// forEachFrame goes through the frames from the first, for as long as track is not 0,
// and comes back to the pointer. Each visit must end in the next frame.
func (r *tracks) forEachFrame(track cell, before, visit, after func()) {
	r.inc(r.pointer)
	r.toEnd(-1)
	before()
	r.while(track, visit)
	after()
	r.backFromEnd()
	r.seek(r.pointer, 1)
}

func (r *tracks) wipe() {
	r.forEachFrame(r.rail, nothing, func() {
		r.clear(ringByte)
		r.shift(1)
	}, nothing)
}

func (r *tracks) stash() {
	r.forEachFrame(r.rail, nothing, func() {
		r.clear(r.stashed)
		r.copy(ringByte, r.stashed)
		r.shift(1)
	}, nothing)
}

// unload puts the load into the ring, and moves on.
func (r *tracks) unload() {
	r.clear(ringByte)
	r.transfer(r.load, ringByte)
	r.step(1)
}

// deliver takes the load to the pointer, and comes back.
func (r *tracks) deliver(lag int64) {
	r.inc(r.source)
	r.steps(lag, -1, r.load)
	r.seek(r.pointer, 1, r.load)
	r.unload()
	r.inc(r.pointer)
	r.steps(lag, 1)
	r.seek(r.source, -1)
}

// stream pastes the input as it is read, which it can do only once.
func (r *tracks) stream() {
	r.emit(r.load, hub.Op(hub.ReadByte, 0))
	r.while(r.load, func() {
		r.unload()
		r.emit(r.load, hub.Op(hub.ReadByte, 0))
	})
}

// keepInput reads all the input into its track.
func (r *tracks) keepInput() {
	r.emit(r.input, hub.Op(hub.ReadByte, 0))
	r.while(r.input, func() {
		r.shift(1)
		if r.ring == line {
			r.inc(r.rail)
		}
		r.emit(r.input, hub.Op(hub.ReadByte, 0))
	})
	r.backFromEnd()
}

func (r *tracks) paste(lag int64) {
	r.forEachFrame(r.input, nothing, func() {
		r.copy(r.input, r.load)
		r.deliver(lag)
		r.shift(1)
	}, nothing)
}

// A period is low + (high-1)*lap bytes, with neither part 0. The zero value
// means no newlines.
type period struct{ low, high int64 }

func periodOf(n int64) period {
	if n <= 1 || n > hub.RingSize {
		return period{}
	}
	return period{(n-1)%lap + 1, (n-1)/lap + 1}
}

func (p period) bytes() int64 { return p.low + (p.high-1)*lap }

func (r *tracks) wind(p period) {
	if p != (period{}) {
		r.addPlain(r.low, p.low)
		r.addPlain(r.high, p.high)
	}
}

// advance counts a byte, runs due if that ends a period, and goes to the next
// frame.
func (r *tracks) advance(p period, due func()) {
	if p == (period{}) {
		r.shift(1)
		return
	}
	r.dec(r.low)
	r.ifZero(r.low, func() {
		r.dec(r.high)
		r.ifNonzero(r.high, func() { r.add(r.low, lap) })
		r.ifZero(r.high, func() {
			due()
			r.wind(p)
		})
	})
	r.shift(1, r.low, r.high)
}

func (r *tracks) unstash(p period, lag int64) {
	r.forEachFrame(r.rail, func() { r.wind(p) }, func() {
		r.copy(r.stashed, r.load)
		r.deliver(lag)
		r.advance(p, func() {
			r.add(r.load, '\n')
			r.deliver(lag)
		})
	}, func() { r.clear(r.low, r.high) })
}

// dump takes up the rail from its end as far as the bytes are 0, and writes
// what is left.
func (r *tracks) dump(p period) {
	r.toEnd(1)
	r.inc(r.more)
	r.whileFlag(r.more, func() {
		r.ifZero(ringByte, func() {
			r.ifNonzero(r.rail, func() {
				r.dec(r.rail)
				r.shift(-1)
				r.inc(r.more)
			})
		})
	})
	r.toEnd(-1)
	r.wind(p)
	r.while(r.rail, func() {
		r.emit(ringByte, hub.Op(hub.WriteByte, 0))
		r.advance(p, func() {
			r.ifNonzero(r.rail+r.stride, func() { r.print('\n', r.load, hub.WriteByte) })
		})
	})
}
