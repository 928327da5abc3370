package lower

import "esokit/translate/internal/hub"

// A shape is how a ring lies on the tape.
type shape uint8

const (
	noRing shape = iota
	line         // only as long as it is used, for a program that never goes around
	circle       // all of it
)

// maxLineOffset is the farthest that a program may turn along a ring that lies in a line.
const maxLineOffset = 256

// chooseShape picks a line if the pointer stays near the start of the ring, apart from
// the input. If p pastes its input, it gets the condition that there is room for that.
func chooseShape(p *hub.Program) shape {
	if !p.UsesRing() {
		return noRing
	}
	// The pointer is at offset + pastes*length, for the length of the input.
	var offset, pastes, maxOffset, maxPastes int64
	s := line
	for _, n := range p.Body {
		switch n.Kind {
		case hub.Turn:
			offset += n.N
		case hub.Rewind:
			offset, pastes = 0, 0
		case hub.Paste:
			pastes++
		}
		maxOffset = max(maxOffset, offset)
		maxPastes = max(maxPastes, pastes)
		if n.Kind == hub.Unstash || offset < 0 || offset > maxLineOffset {
			s = circle
		}
	}
	if paste := p.First(hub.Paste); paste != nil {
		room := int64(hub.RingSize)
		if s == line {
			room = (hub.RingSize - 1 - maxOffset) / maxPastes
		}
		p.Assume(hub.Condition{Kind: hub.InputFits, Pos: paste.Pos, N: room})
	}
	return s
}

// A ringFrame is a frame that holds one byte of a ring.
//
//	| stashed | input | source | pointer | rail | more | high | low | load | f | t | byte |
//
// The rail is 1 in each frame of the ring, and 0 in the frames at its two ends.
// To leave the current frame and find it again, a template marks it as pointer.
type ringFrame struct {
	*frame
	load, low, high cell // a byte on its way, and a countdown in two parts
	more            cell // for loops
	rail            cell
	pointer, source cell  // markers
	input, stashed  cell  // one byte of the input, and one of the stashed ring
	keepsInput      bool  // the input is pasted more than once
	position        int64 // of the program's pointer on the ring, if the input were empty
}

const (
	ringByte cell = 0
	// lap is the unit of the countdown's high part.
	lap = 150
)

func newRingFrame(f *frame) ringFrame {
	c := f.newCells(9)
	return ringFrame{
		frame: f,
		load:  c[0], low: c[1], high: c[2], more: c[3], rail: c[4],
		pointer: c[5], source: c[6], input: c[7], stashed: c[8],
	}
}

// start writes the code that comes before p's own.
func (r *ringFrame) start(p *hub.Program) {
	r.layRail()
	pastes := 0
	for _, n := range p.Body {
		if n.Kind == hub.Paste {
			pastes++
		}
	}
	r.keepsInput = pastes > 1
	if r.keepsInput {
		r.keepInput()
	}
}

// expand writes the code for an operation on the ring.
func (r *ringFrame) expand(n *hub.Node) {
	switch n.Kind {
	case hub.Turn:
		r.turn(n.N)
		r.position += n.N
	case hub.Rewind:
		r.position = 0
		r.toEnd(-1)
	case hub.Wipe:
		r.wipe()
	case hub.Paste:
		if r.keepsInput {
			r.paste(r.lag())
		} else {
			r.stream()
		}
	case hub.Stash:
		r.stash()
	case hub.Unstash:
		if p := periodOf(n.N); p == (period{}) {
			r.unstash(p, r.lag())
		} else {
			r.unstash(p, 0)
			r.position += hub.RingSize / n.N
		}
	default:
		r.writeRing(periodOf(n.N))
	}
}

// lag returns how far the pointer may be behind the first cell, or 0 if that is far.
// A search for the pointer starts that far back, which saves going nearly all the
// way around the ring for each byte.
func (r *ringFrame) lag() int64 {
	if lag := -r.position & (hub.RingSize - 1); lag <= 255 {
		return lag
	}
	return 0
}

// layRail lays the rail. The frame in which the program starts is the end before it.
func (r *ringFrame) layRail() {
	r.shift(1)
	r.inc(r.rail)
	if r.ring == line {
		return
	}
	// No cell counts to the size of the ring. So each trip goes to the end of the rail,
	// lays some hops of frames, and comes back to its counter.
	const trips, hops = 64, 32
	const hop = hub.RingSize / trips / hops
	r.repeat(r.high, trips, func() {
		r.toEnd(1)
		r.repeat(r.low, hops, func() {
			for i := range cell(hop) {
				r.inc(r.rail + (i+1)*r.stride)
			}
			r.shift(hop, r.low)
		})
		r.toEnd(-1)
	})
	r.toEnd(1)
	r.dec(r.rail)
	r.backFromEnd()
}

// shift goes to another frame, and takes some cells along.
func (r *ringFrame) shift(frames cell, carried ...cell) {
	for _, c := range carried {
		r.transfer(c, c+frames*r.stride)
	}
	r.slide(frames * r.stride)
}

// toEnd goes to the ring's last frame in a direction, 1 or -1.
func (r *ringFrame) toEnd(direction cell, carried ...cell) {
	r.while(r.rail, func() { r.shift(direction, carried...) })
	r.shift(-direction, carried...)
}

// backFromEnd goes to the first frame from one that may be just past the last.
func (r *ringFrame) backFromEnd() {
	r.shift(-1)
	r.toEnd(-1)
}

// step goes one frame around the ring.
func (r *ringFrame) step(direction cell, carried ...cell) {
	r.shift(direction, carried...)
	if r.ring == circle {
		r.ifZero(r.rail, func() {
			r.shift(-direction, carried...)
			r.toEnd(-direction, carried...)
		})
	} else {
		r.set(r.rail, 1)
	}
}

// turn goes n frames around the ring, in either direction.
func (r *ringFrame) turn(n int64) {
	direction, size := cell(sign(n)), hub.Abs(n)
	if size >= lap {
		r.laps(size/lap, direction)
	}
	size %= lap
	if size > 2 {
		r.steps(size, direction)
		return
	}
	for range size {
		r.step(direction)
	}
}

// steps goes n frames around the ring, in a loop.
func (r *ringFrame) steps(n int64, direction cell, carried ...cell) {
	if n > 0 {
		r.repeat(r.low, n, func() { r.step(direction, append(carried, r.low)...) })
	}
}

// laps goes n times [lap] frames around the ring.
func (r *ringFrame) laps(n int64, direction cell) {
	r.repeat(r.high, n, func() {
		r.add(r.low, lap)
		r.countDown(r.low, func() { r.step(direction, r.low, r.high) })
	})
}

// seek goes around the ring to a marker, and removes it.
func (r *ringFrame) seek(marker, direction cell, carried ...cell) {
	r.inc(r.more)
	r.whileFlag(r.more, func() {
		r.ifZero(marker, func() {
			r.step(direction, carried...)
			r.inc(r.more)
		})
	})
	r.dec(marker)
}
