package frames

import "esokit/internal/hub"

const (
	limbSize     = 64   // UTF-8 carries six bits in a byte
	continuation = 0x80 // what marks each byte after the first
)

// utf8Cells is the room for a code point on its way to or from UTF-8.
//
//	| spare 3..0 | limbs 3..0 | z | y | x |
//
// The limbs hold it in base 64, and after encode its bytes: the last in
// limb 0, and 0 in the limbs that it does not need.
type utf8Cells struct {
	*builder
	x, y, z      cell
	limbs, spare []cell
}

// split fills the limbs with the number of times that count calls back.
func (u utf8Cells) split(count func(each func())) {
	room := u.spare[:3] // how far each limb is from overflowing
	for _, c := range room {
		u.add(c, limbSize)
	}
	var tick func(i int)
	tick = func(i int) {
		if i == len(room) {
			u.inc(u.limbs[i])
			return
		}
		u.dec(room[i])
		u.ifZero(room[i], func() {
			u.add(room[i], limbSize)
			tick(i + 1)
		})
	}
	count(func() { tick(0) })
	for i, c := range room {
		u.add(u.limbs[i], limbSize)
		u.countDown(c, func() { u.dec(u.limbs[i]) })
	}
}

// join runs each as many times as the limbs say, and leaves them 0.
func (u utf8Cells) join(limbs []cell, each func()) {
	top := len(limbs) - 1
	if top == 0 {
		u.countDown(limbs[0], each)
		return
	}
	u.inc(limbs[top])
	u.countDown(limbs[top], func() {
		u.join(limbs[:top], each)
		u.add(limbs[top-1], limbSize)
	})
	u.clear(limbs[top-1])
}

// encode turns the limbs into bytes.
func (u utf8Cells) encode() {
	follow := u.x // how many bytes follow the first
	atLeast := func(limb int, least, bytes int64) {
		u.copy(u.limbs[limb], u.y)
		if least > 1 {
			u.monus(u.y, least-1, u.z)
		}
		u.while(u.y, func() {
			u.clear(u.y)
			u.set(follow, bytes)
		})
	}
	atLeast(1, 0x80/limbSize, 1)
	atLeast(1, 0x800/limbSize, 2)
	atLeast(2, 1, 2)
	atLeast(2, 0x10000/limbSize/limbSize, 3)
	atLeast(3, 1, 3)

	u.ifZero(follow, func() { u.countDown(u.limbs[1], func() { u.tally(u.limbs[0], limbSize) }) })
	leads := [...]int64{0, 0xc0, 0xe0, 0xf0}
	var mark func(i int)
	mark = func(i int) {
		u.countDown(follow, func() {
			u.add(u.limbs[i-1], continuation-leads[i-1])
			if u.add(u.limbs[i], leads[i]); i < 3 {
				mark(i + 1)
			}
		})
	}
	mark(1)
}

// ifLeadByte looks at a byte that is both in value and in x, which it clears.
// If that is not ASCII, it leaves only its payload in value, and the number of
// bytes that must come in follow.
func (u utf8Cells) ifLeadByte(value, follow cell) {
	u.monus(u.x, 0xc0-1, u.y)
	var lead func(span int64)
	lead = func(span int64) {
		u.while(u.x, func() {
			u.inc(follow)
			u.clear(value)
			u.copy(u.x, value)
			if u.dec(value); span > 8 {
				u.monus(u.x, span, u.y)
				lead(span / 2)
			} else {
				u.clear(u.x)
			}
		})
	}
	lead(32)
}

// A transcoder lets a program that reads and writes bytes run on a console of
// characters. Each cell becomes a frame. One frame at a time holds the state,
// which stays where it is until a block's body ends at another cell than it
// began, and then follows the pointer.
//
//	| cell | t | x | y | z | point | follow | limbs 0..3 | spare 0..2 |
type transcoder struct {
	utf8Cells
	point, follow cell   // the character being written, and the bytes it lacks
	state         []cell // those two, and the bytes yet to be read
	stride, here  cell   // a frame's size, and the program's cell
}

// transcode rewrites p, and reports whether it grew too large.
func transcode(p *hub.Program) (full bool) {
	t := transcoder{utf8Cells: utf8Cells{builder: &builder{tests: true, t: 1}, x: 2, y: 3, z: 4}, point: 5, follow: 6, stride: 7}
	t.state = []cell{t.point, t.follow}
	if p.First(hub.ReadByte) != nil {
		t.limbs, t.spare, t.stride = []cell{7, 8, 9, 10}, []cell{11, 12, 13}, 14
		t.state = append(t.state, t.limbs...)
	}
	t.body(p.Body)
	if p.Body = t.nodes; p.Span.Bounded() {
		p.Span.Hi = (p.Span.Hi+1)*int64(t.stride) - 1
	}
	return t.full()
}

func (t *transcoder) body(nodes []hub.Node) {
	for i := 0; i < len(nodes) && !t.full(); i++ {
		n := nodes[i]
		switch t.pos = n.Pos; {
		case n.Kind == hub.Move:
			t.here += cell(n.N) * t.stride
		case n.Kind.IsBlock():
			start := t.here
			t.block(n.Kind, start, n.In, func() {
				t.body(n.Body)
				if by := t.here - start; by != 0 {
					for _, c := range t.state {
						t.pour(c, c+by)
					}
					t.slide(by)
					t.here = start
				}
			})
		case n.Kind == hub.ReadByte:
			t.readByte()
		case n.Kind == hub.WriteByte && !n.In.Within(hub.ASCII):
			t.writeByte()
		default:
			t.emit(t.here, n)
		}
	}
}

func (t *transcoder) readByte() {
	t.ifZero(t.limbs[0], func() {
		t.emit(t.x, hub.Op(hub.ReadChar, 0))
		t.split(func(each func()) { t.countDown(t.x, each) })
		t.encode()
	})
	for i := 3; i >= 0; i-- {
		t.ifZero(t.x, func() { t.pour(t.limbs[i], t.x) })
	}
	t.clear(t.here)
	t.pour(t.x, t.here)
}

func (t *transcoder) writeByte() {
	t.copy(t.here, t.x)
	t.inc(t.z) // for "else"
	t.ifNonzero(t.follow, func() {
		t.clear(t.z)
		t.dec(t.follow)
		t.monus(t.x, continuation, t.y)
		t.countDown(t.point, func() { t.tally(t.x, limbSize) })
		t.pour(t.x, t.point)
	})
	t.whileFlag(t.z, func() {
		t.copy(t.x, t.point)
		t.ifLeadByte(t.point, t.follow)
	})
	t.ifZero(t.follow, func() {
		t.emit(t.point, hub.Op(hub.WriteChar, 0))
		t.clear(t.point)
	})
}
