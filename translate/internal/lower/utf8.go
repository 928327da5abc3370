package lower

const (
	limbSize     = 64   // UTF-8 carries six bits in a byte
	continuation = 0x80 // what marks each byte after the first
)

// utf8Cells hold a code point on its way to or from UTF-8.
//
//	| spare 3..0 | limbs 3..0 | z | y | x |
//
// The limbs hold it in base 64, the lowest first. After encode they hold its bytes: the
// last in limb 0, and 0 in the limbs that it does not need.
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
	// atLeast sets follow to bytes if a limb holds at least some value.
	atLeast := func(limb int, least, bytes int64) {
		u.copy(u.limbs[limb], u.y)
		if least > 1 {
			u.subtractOrZero(u.y, least-1, u.z)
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

	u.ifZero(follow, func() { u.countDown(u.limbs[1], func() { u.addPlain(u.limbs[0], limbSize) }) })
	leads := [...]int64{0, 0xc0, 0xe0, 0xf0}
	// mark makes limb i the first byte in place of the one below it, if more follow.
	var mark func(i int)
	mark = func(i int) {
		u.countDown(follow, func() {
			u.add(u.limbs[i-1], continuation-leads[i-1])
			u.add(u.limbs[i], leads[i])
			if i < 3 {
				mark(i + 1)
			}
		})
	}
	mark(1)
}

// ifLeadByte decodes the first byte of a character, which must be both in value and
// in x. It clears x. If the byte is not ASCII, it leaves the bits of the code point in
// value, and the number of bytes still to come in follow.
//
//	0xe2   =>   value 2, follow 2
func (u utf8Cells) ifLeadByte(value, follow cell) {
	u.subtractOrZero(u.x, 0xc0-1, u.y)
	// 32 values start a character of two bytes, the next 16 one of three, and the
	// next 8 one of four.
	var lead func(span int64)
	lead = func(span int64) {
		u.while(u.x, func() {
			u.inc(follow)
			u.clear(value)
			u.copy(u.x, value)
			u.dec(value)
			if span > 8 {
				u.subtractOrZero(u.x, span, u.y)
				lead(span / 2)
			} else {
				u.clear(u.x)
			}
		})
	}
	lead(32)
}
