package lower

import "esokit/translate/internal/hub"

// This file has the templates that move bytes into, over and out of a ring.

// forEachFrame goes through the frames from the first, for as long as track is not 0,
// and comes back to the pointer. Each visit must end in the next frame.
func (r *ringFrame) forEachFrame(track cell, before, visit, after func()) {
	r.inc(r.pointer)
	r.toEnd(-1)
	before()
	r.while(track, visit)
	after()
	r.backFromEnd()
	r.seek(r.pointer, 1)
}

func (r *ringFrame) wipe() {
	r.forEachFrame(r.rail, nothing, func() {
		r.clear(ringByte)
		r.shift(1)
	}, nothing)
}

func (r *ringFrame) stash() {
	r.forEachFrame(r.rail, nothing, func() {
		r.clear(r.stashed)
		r.copy(ringByte, r.stashed)
		r.shift(1)
	}, nothing)
}

// unload puts the load into the ring, and moves on.
func (r *ringFrame) unload() {
	r.clear(ringByte)
	r.transfer(r.load, ringByte)
	r.step(1)
}

// deliver takes the load to the pointer, and comes back.
func (r *ringFrame) deliver(lag int64) {
	r.inc(r.source)
	r.steps(lag, -1, r.load)
	r.seek(r.pointer, 1, r.load)
	r.unload()
	r.inc(r.pointer)
	r.steps(lag, 1)
	r.seek(r.source, -1)
}

// stream pastes the input as it is read, which it can do only once.
func (r *ringFrame) stream() {
	r.emit(r.load, hub.Op(hub.ReadByte, 0))
	r.while(r.load, func() {
		r.unload()
		r.emit(r.load, hub.Op(hub.ReadByte, 0))
	})
}

// keepInput reads all the input into its track.
func (r *ringFrame) keepInput() {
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

// paste copies the input that has been kept.
func (r *ringFrame) paste(lag int64) {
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

// startPeriod sets the countdown to the next newline.
func (r *ringFrame) startPeriod(p period) {
	if p != (period{}) {
		r.addPlain(r.low, p.low)
		r.addPlain(r.high, p.high)
	}
}

// advance counts a byte, runs due if that ends a period, and goes to the next
// frame.
func (r *ringFrame) advance(p period, due func()) {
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
			r.startPeriod(p)
		})
	})
	r.shift(1, r.low, r.high)
}

func (r *ringFrame) unstash(p period, lag int64) {
	r.forEachFrame(r.rail, func() { r.startPeriod(p) }, func() {
		r.copy(r.stashed, r.load)
		r.deliver(lag)
		r.advance(p, func() {
			r.add(r.load, '\n')
			r.deliver(lag)
		})
	}, func() { r.clear(r.low, r.high) })
}

// writeRing shortens the rail from its end for as long as the bytes there are 0, and then
// writes the bytes that are still on it.
func (r *ringFrame) writeRing(p period) {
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
	r.startPeriod(p)
	r.while(r.rail, func() {
		r.emit(ringByte, hub.Op(hub.WriteByte, 0))
		r.advance(p, func() {
			r.ifNonzero(r.rail+r.stride, func() { r.print('\n', r.load, hub.WriteByte) })
		})
	})
}
