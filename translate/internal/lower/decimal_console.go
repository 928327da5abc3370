package lower

import (
	"strconv"

	"esokit/translate/internal/hub"
	"esokit/translate/internal/lift"
)

// writeNumber writes a word that is within in, and a newline.
func (d decimal) writeNumber(in hub.Range) {
	const maxSpelled = 999 // the largest known number that is written as text
	if in.Exact() && hub.Abs(in.Lo) <= maxSpelled {
		d.writeKnownNumber(in.Lo)
		return
	}
	char := d.trail
	d.add(char, '-')
	if in.Lo < 0 {
		d.countDown(d.sign, func() {
			d.write(char)
			d.inc(d.other)
		})
		d.transfer(d.other, d.sign)
	}
	d.addPlain(char, '0'-'-')
	d.ifZero(digit, func() { d.write(char) })
	d.writeDigits(char)
	d.print('\n', d.f, d.machine.writing())
}

// writeDigits turns all the digits into characters, writes them, and turns them back.
// The cell zero holds '0', and is left 0. Within a loop of the program, it uses a
// template that is longer and faster.
func (d decimal) writeDigits(zero cell) {
	addToAll := func(n int64) {
		d.downward(func(c cell) { d.addPlain(c, n) })
	}
	writeAll := func(offset int64) {
		d.downward(func(c cell) {
			d.addPlain(c, offset)
			d.write(c)
			d.addPlain(c, -offset)
		})
	}
	switch {
	case d.tests:
		d.clear(zero)
		writeAll('0' - 1)
	case d.loops > 0:
		d.clear(zero)
		d.repeat(d.f, 6, func() { addToAll('0' / 6) })
		writeAll(-1)
		d.repeat(d.f, 6, func() { addToAll(-'0' / 6) })
	default:
		d.dec(zero)
		d.countDown(zero, func() {
			d.inc(d.f)
			addToAll(1)
		})
		writeAll(0)
		d.countDown(d.f, func() { addToAll(-1) })
	}
}

// writeKnownNumber writes text, and does not look at the word.
func (d decimal) writeKnownNumber(n int64) {
	var last int64
	for _, char := range strconv.FormatInt(n, 10) {
		d.add(d.f, int64(char)-last)
		d.write(d.f)
		last = int64(char)
	}
	d.endKnownNumber()
}

func (d decimal) endKnownNumber() {
	d.clear(d.f)
	d.print('\n', d.f, d.machine.writing())
}

// writeChar writes a word that is within in as a character. It sums the digits
// from the highest, and each crosses the sum on the way.
//
//	| ... digit | sum | 0 | higher digits ... |
func (d decimal) writeChar(in hub.Range) {
	if in.Exact() && in.Within(hub.ASCII) {
		d.print(byte(in.Lo), d.trail, d.machine.writing())
		return
	}
	d.downward(func(c cell) {
		sum, far := c+1, c+2
		d.countDown(sum, func() { d.addPlain(far, 10) })
		d.dec(c)
		d.transfer(c, sum, far)
		d.transfer(far, c)
		d.transfer(sum, far)
		d.inc(far)
	})
	d.write(digit)
	d.clear(digit)
	d.while(digit+2, func() {
		d.transfer(digit+2, digit)
		d.slide(1)
	})
	d.walk(digit-1, -1)
}

// readNumber reads a line into a word that is 0. It compares each character with
// those that may stand around a number, in rising order, by subtracting the differences
// until it gets 0. A character that equals none of them is taken for a digit.
func (d decimal) readNumber() {
	char := d.t
	more := d.f // the line goes on
	// compare tests char against codes. The last code tested, at, has been subtracted already.
	var compare func(at int64, codes string)
	compare = func(at int64, codes string) {
		if codes == "" {
			d.addPlain(char, at-'0')
			d.appendDigit()
			d.inc(more)
			return
		}
		code := int64(codes[0])
		// What a character does is done before its test, and undone after it.
		effect := func(unit int64) {
			switch code {
			case '\n':
				d.addPlain(more, -unit)
			case '-':
				d.addPlain(d.sign, unit)
			}
		}
		effect(1)
		d.addPlain(char, at-code)
		d.while(char, func() {
			effect(-1)
			compare(code, codes[1:])
		})
	}
	d.inc(more)
	d.whileFlag(more, func() {
		d.read(char)
		d.while(char, func() {
			d.inc(more)
			compare(0, "\t\n\v\f\r +-")
		})
	})
	d.ifZero(digit, func() { d.clear(d.sign) })
}

// appendDigit multiplies by 10 and adds t. It takes f from 1 to 0.
func (d decimal) appendDigit() {
	d.keepUnlessLeadingZero(d.t)
	d.walk(d.t, 1)
	d.while(d.f, func() {
		d.transfer(d.f, d.t)
		d.slide(-1)
	})
}

func (d decimal) consolePhrases(book *phrasebook) {
	book.addOp(d.readNumber, hub.ReadNumber, 0)
	for _, loops := range [...]int{1, 0} {
		d.loops = loops
		book.addOp(func() { d.writeNumber(hub.Any) }, hub.WriteNumber, 0)
		book.addOp(func() { d.writeNumber(hub.Naturals) }, hub.WriteNumber, 0)
	}
	book.addOp(func() { d.writeChar(hub.Any) }, hub.WriteChar, 0)
	// The text of a known value follows from the word, so the phrases that build and
	// write it mean nothing. Only the last one stands for the write.
	book.addOp(func() { d.writeChar(hub.Only(0)) }, hub.WriteChar, 0)
	book.addOp(d.endKnownNumber, hub.WriteNumber, 0)
	book.add(func() { d.write(d.f) }, lift.Means())
	book.add(func() { d.addPlain(d.f, lift.X) }, lift.Means())
	book.add(func() { d.addPlain(d.f, -lift.X) }, lift.Means())
	book.add(func() { d.addPlain(d.trail, lift.X) }, lift.Means())
}
