package lower

import "esokit/translate/internal/hub"

// A shape is how a ring lies on the tape.
type shape uint8

const (
	noRing shape = iota
	line         // only as long as it is used, for a program that never goes round
	circle       // all of it
)

// chooseShape also says how much input the shape has room for.
func chooseShape(p *hub.Program) shape {
	if p.Find(func(n *hub.Node) bool { return n.Kind.OnRing() }) == nil {
		return noRing
	}
	paste := p.First(hub.Paste)
	// The pointer is at a + k*length, for the length of the input.
	var a, k, farthest, most int64
	s := line
	for _, n := range p.Body {
		switch n.Kind {
		case hub.Turn:
			a += n.N
		case hub.Rewind:
			a, k = 0, 0
		case hub.Paste:
			k++
		}
		farthest, most = max(farthest, a), max(most, k)
		if n.Kind == hub.Unstash || a < 0 || a > 256 {
			s = circle
		}
	}
	if paste != nil {
		room := int64(hub.RingSize)
		if s == line {
			room = (hub.RingSize - 1 - farthest) / most
		}
		p.Assume(hub.Condition{Kind: hub.InputFits, Pos: paste.Pos, N: room})
	}
	return s
}

// tracks are the cells of a frame that holds one byte of a ring.
//
//	| stashed | input | source | pointer | rail | more | high | low | load | f | t | byte |
//
// The rail is 1 in each frame of the ring, and 0 in the frames at its two ends.
// To leave the current frame and find it again, a template marks it as pointer.
type tracks struct {
	*frame
	load, low, high cell // a byte on its way, and a countdown in two parts
	more            cell // for loops
	rail            cell
	pointer, source cell // markers
	input, stashed  cell
	keepsInput      bool
	place           int64 // the pointer's cell, less the lengths of the input
}

const (
	ringByte cell = 0
	// lap is the unit of the countdown's high part.
	lap = 150
)

func newTracks(f *frame) tracks {
	c := f.takeMany(9)
	return tracks{frame: f, load: c[0], low: c[1], high: c[2], more: c[3], rail: c[4], pointer: c[5], source: c[6], input: c[7], stashed: c[8]}
}

func (r *tracks) start(p *hub.Program) {
	r.lay()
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

func (r *tracks) lower(n *hub.Node) {
	switch n.Kind {
	case hub.Turn:
		r.turn(n.N)
		r.place += n.N
	case hub.Rewind:
		r.place = 0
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
			r.place += hub.RingSize / n.N
		}
	default:
		r.dump(periodOf(n.N))
	}
}

// lag returns how far the pointer may be behind the first cell, if that is not
// far. To look there first saves going nearly all the way round for each byte.
func (r *tracks) lag() int64 {
	if lag := -r.place & (hub.RingSize - 1); lag <= 255 {
		return lag
	}
	return 0
}

// lay lays the rail. The frame in which the program starts is the end before it.
func (r *tracks) lay() {
	r.shift(1)
	r.inc(r.rail)
	if r.ring == line {
		return
	}
	const trips, hops, hop = 64, 32, hub.RingSize / 64 / 32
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
func (r *tracks) shift(frames cell, carried ...cell) {
	for _, c := range carried {
		r.transfer(c, c+frames*r.stride)
	}
	r.slide(frames * r.stride)
}

// toEnd goes to the ring's last frame in a direction, 1 or -1.
func (r *tracks) toEnd(direction cell, carried ...cell) {
	r.while(r.rail, func() { r.shift(direction, carried...) })
	r.shift(-direction, carried...)
}

// backFromEnd goes to the first frame from one that may be just past the last.
func (r *tracks) backFromEnd() {
	r.shift(-1)
	r.toEnd(-1)
}

// step goes one frame round the ring.
func (r *tracks) step(direction cell, carried ...cell) {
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

func (r *tracks) turn(n int64) {
	direction, size := cell(min(max(n, -1), 1)), hub.Abs(n)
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

func (r *tracks) steps(n int64, direction cell, carried ...cell) {
	if n > 0 {
		r.repeat(r.low, n, func() { r.step(direction, append(carried, r.low)...) })
	}
}

func (r *tracks) laps(n int64, direction cell) {
	r.repeat(r.high, n, func() {
		r.add(r.low, lap)
		r.countDown(r.low, func() { r.step(direction, r.low, r.high) })
	})
}

// seek goes round the ring to a marker, and removes it.
func (r *tracks) seek(marker, direction cell, carried ...cell) {
	r.inc(r.more)
	r.whileFlag(r.more, func() {
		r.ifZero(marker, func() {
			r.step(direction, carried...)
			r.inc(r.more)
		})
	})
	r.dec(marker)
}
