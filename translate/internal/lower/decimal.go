package lower

import (
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lift"
)

// decimalSizes are the numbers of digits that a word may have: enough for a
// byte, for 32 bits and for 64.
var decimalSizes = [...]int{3, 10, 19}

// A decimal word is a sign and digits, the lowest first. A cell holds its digit
// plus 1, and 0 past the highest digit, so the number 0 has no digits and a
// walk over them is a plain loop. The next frame starts with two cells of 0.
//
//	| counter | 0 | other | sign | trail | f | t | 8 | 1 | 5 | 0 | ... |      -407, if sign is 1
//
// A carry needs no room between digits. All the digits that it passes end up
// the same, so it clears them, and they serve as t and f for the next digit.
// It leaves a trail of 1s behind it, and fills the digits in on its way back.
// The sign's cell is 0 meanwhile, which ends the trail.
type decimal struct {
	*frame
	trail cell // where the trail of a carry starts
	sign  cell // 1 if the number is negative
	other cell // the flag of a fork on the sign
}

// digit is the lowest digit, or the current one during a walk.
const digit cell = 0

func newDecimal(f *frame) decimal {
	d := decimal{frame: f}
	d.t = f.newCell()
	d.f = f.newCell()
	d.trail = f.newCell()
	d.sign = f.newCell()
	d.other = f.newCell()
	f.newCell() // where a fork on the sign lands
	return d
}

func pow10(n int) int64 {
	if n == 0 {
		return 1
	}
	return 10 * pow10(n-1)
}

func (d decimal) tested() []cell { return []cell{digit} }

func (d decimal) increase(n int64, in hub.Range) {
	natural := in.Lo >= 0 && in.Lo+min(n, 0) >= 0
	d.times(hub.Abs(n), d.scratch, d.stepper(sign(n), natural))
}

// stepper returns the template that adds a unit, 1 or -1. If natural is set, the value
// is never negative, and the template ignores the sign.
func (d decimal) stepper(unit int64, natural bool) func() {
	up := unit > 0
	switch {
	case up && natural:
		return d.grow
	case natural:
		return d.shrink
	case up:
		return func() {
			d.bySign(func() {
				d.shrink()
				d.ifNonzero(digit, func() { d.inc(d.sign) })
			}, d.grow)
		}
	}
	return func() {
		d.ifZero(digit, func() { d.inc(d.sign) })
		d.bySign(func() {
			d.grow()
			d.inc(d.sign)
		}, d.shrink)
	}
}

// bySign runs one of two steps with the sign's cell at 0. The step for a
// negative number must put the sign back.
func (d decimal) bySign(negative, natural func()) {
	d.inc(d.other)
	d.fork(d.sign, func() {
		d.clear(d.sign)
		negative()
		d.dec(d.other)
	}, func() {
		d.dec(d.other)
		natural()
	})
}

// grow adds 1 to the digits.
func (d decimal) grow() {
	room := d.t // how far the digit is from 9
	d.inc(room)
	d.while(room, func() {
		d.inc(d.trail)
		d.addPlain(room, 8)
		d.while(digit, func() {
			d.dec(digit)
			d.countDown(digit, func() { d.dec(room) })
		})
		d.inc(digit) // the next carry
		d.while(room, func() {
			d.addPlain(digit, 10)
			d.countDown(room, func() { d.dec(digit) })
			d.slide(-1)
		})
		d.slide(1)
	})
	d.fillIn(0)
}

// shrink takes 1 from the digits, which are not 0.
func (d decimal) shrink() {
	d.inc(d.f)
	d.countDown(d.f, func() {
		d.inc(d.trail)
		d.inc(d.t)
		d.dec(digit)
		d.while(digit, func() {
			d.dec(digit)
			d.keepUnlessLeadingZero(digit)
			d.slide(-1)
		})
		d.slide(1)
	})
	d.fillIn(9)
}

// keepUnlessLeadingZero turns the value in c into a digit, unless it is 0 and
// no digit stands above it. It takes the two cells before c from 0, 1 to 0, 0.
func (d decimal) keepUnlessLeadingZero(c cell) {
	d.fork(c, func() {
		d.inc(c)
		d.dec(c - 1)
	}, func() {
		d.dec(c - 1)
		d.inc(c)
		// This leaves the pointer before c if there is a digit above, and else on c.
		d.while(c+1, func() { d.slide(-2) })
		d.countDown(c, func() { d.slide(-2) })
		d.slide(2)
	})
}

// fillIn follows the trail back, and gives a value to the digits that it passes.
func (d decimal) fillIn(value int64) {
	d.dec(d.trail)
	d.countDown(d.trail-1, func() {
		d.addPlain(digit-1, value+1)
		d.slide(-1)
	})
}

// downward visits the digits from the highest.
func (d decimal) downward(visit func(cell)) {
	d.walk(digit, 1)
	d.while(digit-1, func() {
		visit(digit - 1)
		d.slide(-1)
	})
}

func (d decimal) erase() { d.downward(func(c cell) { d.clear(c) }) }

func (d decimal) store(n int64, in hub.Range) {
	switch {
	case in == hub.Only(0):
	case in.Within(hub.Range{Lo: -9, Hi: 9}):
		d.clear(digit)
	default:
		d.erase()
	}
	if in.Lo < 0 {
		d.clear(d.sign)
	}
	if n < 0 {
		d.inc(d.sign)
	}
	for c := digit; n != 0; c++ {
		d.addPlain(c, hub.Abs(n%10)+1)
		n /= 10
	}
}

func (d decimal) phrases(book *phrasebook) {
	for _, natural := range [...]bool{true, false} {
		book.addOp(d.stepper(1, natural), hub.Add, 1)
		book.addOp(d.stepper(-1, natural), hub.Add, -1)
	}
	book.addOp(d.erase, hub.Set, 0)
	book.addOp(func() { d.clear(digit) }, hub.Set, 0)
	book.add(func() { d.clear(d.sign) }, lift.Means())
	// A stored number is its sign, if negative, and then its digits upward. The sign
	// is read as an Add of 0, and each digit as one Add, so a digit can look back to it.
	book.addOp(func() { d.inc(d.sign) }, hub.Add, 0)
	for i := range d.digits {
		book.add(func() { d.addPlain(cell(i), lift.X) }, func(x, _ int64, before []hub.Node) []hub.Node {
			n := (x - 1) * pow10(i)
			if at := len(before) - 1 - i; at >= 0 && before[at].Kind == hub.Add && before[at].N == 0 {
				n = -n
			}
			return []hub.Node{hub.Op(hub.Add, n)}
		})
	}
	d.consolePhrases(book)
}
