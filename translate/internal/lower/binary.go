package lower

import (
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lift"
)

// A binary word is bytes, the lowest first, and wraps as they do. Negative
// values are in two's complement.
//
//	| flag | f | t | limb 0 | limb 1 | ... |
type binary struct {
	*frame
	base cell // of limb 0
}

func (w binary) limb(i int) cell { return w.base + cell(i) }

func (w binary) tested() (cells []cell) {
	for i := range w.limbs {
		cells = append(cells, w.limb(i))
	}
	return cells
}

func sign(n int64) int64 { return min(max(n, -1), 1) }

// byteOf returns byte i of n, counted from the lowest.
func byteOf(n int64, i int) int64 { return n >> (8 * i) & 0xff }

func (w binary) increase(n int64, in hub.Range) {
	all := in.Join(in.Plus(hub.Only(n)))
	neverCarries := all.Bounded() && all.Lo>>8 == all.Hi>>8
	if neverCarries || w.limbs == 1 && !w.anyCell {
		w.add(w.base, w.shortWay(n))
		return
	}
	unit := sign(n)
	for i := range w.limbs {
		w.times(byteOf(n*unit, i), w.scratch[:1], func() { w.ripple(i, i, unit) })
	}
}

// ripple adds 1 or -1 to limb i, and carries or borrows upward. The limbs
// from first up to i are 0 meanwhile.
func (w binary) ripple(first, i int, unit int64) {
	carry := func() {
		if i+1 < w.limbs {
			w.ifLimbZero(first, i, func() { w.ripple(first, i+1, unit) })
		}
	}
	switch {
	case w.anyCell:
		w.rippleInAnyCell(i, unit)
	case unit < 0:
		carry()
		w.wrap(w.limb(i), unit)
	default:
		w.wrap(w.limb(i), unit)
		carry()
	}
}

// ifLimbZero tests limb i. The limbs from first up to i are 0, so it can use
// them in place of t and f.
func (w binary) ifLimbZero(first, i int, body func()) {
	if !w.tests && (i >= first+2 || w.limb(first) == 0) {
		w.either(w.limb(i), nothing, body)
	} else {
		w.ifZero(w.limb(i), body)
	}
}

// ifAllZero runs body if the limbs from i up are 0, as those below i are.
func (w binary) ifAllZero(i int, body func()) {
	if i == w.limbs {
		body()
		return
	}
	w.ifLimbZero(0, i, func() { w.ifAllZero(i+1, body) })
}

// rippleInAnyCell is ripple for cells of any width. It wraps each limb by adding or
// comparing with 256, which in a cell of 8 bits is 0, and so works there too.
func (w binary) rippleInAnyCell(i int, unit int64) {
	c := w.limb(i)
	room := w.scratch[1] // how far the limb is from 256
	carry := func() {
		if i+1 < w.limbs {
			w.rippleInAnyCell(i+1, unit)
		}
	}
	if unit < 0 {
		w.ifZero(c, func() {
			w.add(c, 256)
			carry()
		})
		w.dec(c)
		return
	}
	w.inc(c)
	w.add(room, 256)
	w.countDown(c, func() {
		w.dec(room)
		w.inc(w.t)
	})
	w.inc(w.f)
	w.while(room, func() {
		w.clear(room)
		w.dec(w.f)
		w.transfer(w.t, c)
	})
	w.whileFlag(w.f, func() {
		w.clear(w.t)
		carry()
	})
}

// shortWay returns the amount nearest to 0 that adds the same to a byte, such as -6
// for 250. It does that only where the word is one cell, which wraps by itself.
func (w binary) shortWay(by int64) int64 {
	if w.limbs == 1 && !w.tests && !w.anyCell {
		return int64(int8(by))
	}
	return by
}

// store adds the difference to each limb, if the old value is known and that is
// shorter. Otherwise it clears the limbs that may not be 0, and adds the new value.
func (w binary) store(n int64, in hub.Range) {
	var dirty []cell
	var adjusting, anew int64 // the lengths of the two ways
	for i := range w.limbs {
		if in.Lo < 0 || in.Hi>>(8*i) != 0 {
			dirty = append(dirty, w.limb(i))
			anew += int64(len("[-]"))
		}
		adjusting += w.addCost(w.limb(i), w.shortWay(byteOf(n, i)-byteOf(in.Lo, i)))
		anew += w.addCost(w.limb(i), w.shortWay(byteOf(n, i)))
	}
	from := in.Lo
	// An integer cell holds the whole value, of which byteOf sees only a part.
	exceedsByte := w.machine == Integers && byteOf(from, 0) != from
	if !in.Exact() || anew < adjusting || exceedsByte {
		w.clear(dirty...)
		from = 0
	}
	for i := range w.limbs {
		w.add(w.limb(i), w.shortWay(byteOf(n, i)-byteOf(from, i)))
	}
}

func (w binary) phrases(book *phrasebook) {
	for i := range w.limbs {
		for _, unit := range [...]int64{1, -1} {
			book.add(func() { w.addPlain(w.limb(i), unit*lift.X) }, lift.Scales(hub.Add, unit<<(8*i)))
			if i+1 < w.limbs || w.anyCell {
				book.add(func() { w.ripple(i, i, unit) }, lift.Means(hub.Op(hub.Add, unit<<(8*i))))
			}
		}
		book.add(func() { w.clear(w.limb(i)) }, lift.Means(hub.Op(hub.Set, 0)))
	}
}
