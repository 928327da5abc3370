package lower

import (
	"esokit/internal/hub"
	"esokit/internal/hub/lift"
)

// decimalSizes are the numbers of digits that a word may have: enough for a
// byte, for 32 bits and for 64.
var decimalSizes = [...]int{3, 10, 19}

// A decimal word is a sign and digits, the lowest first. A cell holds its digit
// plus 1, and 0 past the highest digit, so the number 0 has no digits and a
// walk over them is a plain loop. The next frame starts with a cell that is 0.
//
//	| sign | guard | f | t | carry | 8 | 1 | 5 | 0 | ... |      -407, if sign is 1
//
// A carry ripples without any room between digits: each digit in turn crosses
// the three cells before it, which thereby travel up the number, and then all
// are moved back. The guard stops that last walk.
type decimal struct {
	*frame
	carry, sign cell
}

// digit is the lowest digit, or the current one during a walk.
const digit cell = 0

func newDecimal(f *frame) decimal {
	d := decimal{frame: f, carry: f.take()}
	f.t, f.f = f.take(), f.take()
	f.take()
	d.sign = f.take()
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
	step := d.stepper(n > 0, in.Lo >= 0 && in.Lo+min(n, 0) >= 0)
	d.times(hub.Abs(n), d.scratch, step)
}

// stepper returns the template that adds or subtracts 1.
func (d decimal) stepper(up, natural bool) func() {
	switch {
	case up && natural:
		return d.grow
	case natural:
		return d.shrink
	case up:
		return func() {
			d.ifZero(d.sign, d.grow)
			d.ifNonzero(d.sign, func() {
				d.shrink()
				d.dropSignOfZero()
			})
		}
	}
	return func() {
		d.ifZero(digit, func() { d.inc(d.sign) })
		d.ifNonzero(d.sign, d.grow)
		d.ifZero(d.sign, d.shrink)
	}
}

func (d decimal) dropSignOfZero() { d.ifZero(digit, func() { d.clear(d.sign) }) }

// grow adds 1 to the digits.
func (d decimal) grow() {
	room, out := d.t, d.f // how far the digit is from 9, and where it goes
	d.inc(d.carry)
	d.whileFlag(d.carry, func() {
		d.addPlain(room, 9)
		d.while(digit, func() {
			d.dec(digit)
			d.countDown(digit, func() { d.dec(room) })
		})
		d.inc(digit) // the next carry
		d.inc(out)
		d.while(room, func() {
			d.dec(digit)
			d.addPlain(out, 10)
			d.countDown(room, func() { d.dec(out) })
		})
		d.slide(1)
	})
	d.moveBack()
}

// shrink takes 1 from the digits, which are not 0.
func (d decimal) shrink() {
	borrow, out := d.t, d.f
	d.inc(d.carry)
	d.whileFlag(d.carry, func() {
		d.dec(digit)
		d.inc(borrow)
		d.while(digit, func() {
			d.dec(borrow)
			d.transfer(digit, out)
		})
		d.whileFlag(borrow, func() {
			d.addPlain(out, 10)
			d.inc(digit) // the next carry
		})
		d.slide(1)
	})
	// The last digit moves back by itself, and is dropped if it is a leading 0.
	last, home, keep := d.f-1, d.carry, d.f
	d.dec(last)
	d.countDown(last, func() {
		d.inc(home)
		d.inc(keep)
	})
	d.copy(digit, keep)
	d.while(keep, func() {
		d.clear(keep)
		d.inc(home)
	})
	d.slide(-1)
	d.moveBack()
}

func (d decimal) moveBack() {
	d.while(d.f-1, func() {
		d.transfer(d.f-1, d.carry)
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
	if in != hub.Only(0) {
		d.erase()
	}
	if in.Lo < 0 {
		d.clear(d.sign)
	}
	if n < 0 {
		d.inc(d.sign)
	}
	for c := digit; n != 0; c, n = c+1, n/10 {
		d.addPlain(c, hub.Abs(n%10)+1)
	}
}

func (d decimal) phrases(book *phrasebook) {
	for _, natural := range [...]bool{true, false} {
		book.add(d.stepper(true, natural), lift.Means(hub.Op(hub.Add, 1)))
		book.add(d.stepper(false, natural), lift.Means(hub.Op(hub.Add, -1)))
	}
	book.add(d.erase, lift.Means(hub.Op(hub.Set, 0)))
	book.add(func() { d.clear(d.sign) }, lift.Means())
	// A stored number is its sign, if negative, and then its digits upward.
	var sign, next int64 = 1, 1
	book.add(func() { d.inc(d.sign) }, func(_, _ int64, _ []hub.Node) []hub.Node {
		next = -1
		return nil
	})
	for i := range d.digits {
		book.add(func() { d.addPlain(cell(i), lift.X) }, func(x, _ int64, _ []hub.Node) []hub.Node {
			if i == 0 {
				sign, next = next, 1
			}
			return []hub.Node{hub.Op(hub.Add, sign*(x-1)*pow10(i))}
		})
	}
}

func (d decimal) writeNumber() {
	d.ifNonzero(d.sign, func() { d.print('-', d.carry, d.writing()) })
	d.ifZero(digit, func() { d.print('0', d.carry, d.writing()) })
	d.downward(func(c cell) {
		d.addPlain(c, '0'-1)
		d.write(c)
		d.addPlain(c, 1-'0')
	})
	d.print('\n', d.carry, d.writing())
}

// readNumber reads a line into a word that is 0. It tells characters apart by
// subtracting in steps, and passes over all but "-" and digits.
func (d decimal) readNumber() {
	char, more, counter := d.scratch[0], d.scratch[1], d.scratch[2]
	// skipTo goes on only with a character from code up, which it leaves as
	// its distance from code.
	at := int64(0)
	skipTo := func(code int64, then func()) {
		d.subtractOrZero(char, code-at-1, counter)
		d.ifNonzero(char, func() {
			d.dec(char)
			at = code
			then()
		})
	}
	d.inc(more)
	d.whileFlag(more, func() {
		d.read(char)
		d.ifNonzero(char, func() { d.inc(more) })
		skipTo('\n', func() {
			d.ifZero(char, func() { d.dec(more) })
			skipTo('-', func() {
				d.ifZero(char, func() { d.set(d.sign, 1) })
				skipTo('0', func() { d.appendDigit(char, counter) })
			})
		})
	})
	d.dropSignOfZero()
}

// appendDigit multiplies by 10 and adds value, which it leaves 0.
func (d decimal) appendDigit(value, counts cell) {
	d.copy(value, counts)
	d.copy(digit, counts)
	d.while(counts, func() {
		d.clear(counts)
		d.downward(func(c cell) { d.transfer(c, c+1) })
		d.transfer(value, digit)
		d.inc(digit)
	})
}
