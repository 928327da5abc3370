package textgen

import (
	"math/bits"
	"strings"
)

// Brainfuck returns commands that print text. They need 8-bit cells that wrap,
// and never move left of the first cell.
func Brainfuck(text []byte, effort Effort) string {
	if len(text) == 0 {
		return ""
	}
	s := search{speller: speller{byteProducts()}, text: make([]rune, len(text))}
	for i, b := range text {
		s.text[i] = rune(b)
	}
	return s.run(byteShapes(), effort.budget(len(text)))
}

// Dhstix returns commands that print text, in Brainfuck's spelling. No cell
// wraps, no loop is nested, and every loop runs at least once.
func Dhstix(text []rune, effort Effort) string {
	if len(text) == 0 {
		return ""
	}
	s := search{text: text}
	return s.run(integerShapes(), effort.budget(len(text)))
}

// A speller prices and spells Brainfuck's commands, on bytes or on integers.
type speller struct {
	products *[256]product // nil for integers
}

// difference returns what to add to a cell to get from one value to another.
func difference(from, to rune, wraps bool) int32 {
	if wraps {
		return int32(int8(to - from))
	}
	return to - from
}

func (m speller) difference(from, to rune) int32 { return difference(from, to, m.products != nil) }

func (m speller) product(n int32) product {
	if m.products != nil {
		return m.products[byte(n)]
	}
	return integerProduct(int(n))
}

// A position is the pointer, and the cells at which "[<]" and "[>]" would stop.
type position struct{ at, left, right int32 }

func (t *tape) position() position {
	zeros := ^t.used
	p := position{
		at:    t.at,
		left:  int32(bits.Len32(zeros&(2<<t.at-1))) - 1,
		right: t.at + int32(bits.TrailingZeros32(zeros>>t.at)),
	}
	if p.left < 0 {
		p.left = -never
	}
	return p
}

const scanCost = int32(len("[<]"))

// distance returns the length of the shortest way to a cell.
func (p position) distance(cell int32) int32 {
	return min(abs(cell-p.at), scanCost+min(abs(cell-p.left), abs(cell-p.right)))
}

// moveTo returns the shortest code that moves to a cell.
func (p position) moveTo(cell int32) string {
	switch p.distance(cell) {
	case abs(cell - p.at):
		return move(int(cell - p.at))
	case scanCost + abs(cell-p.left):
		return "[<]" + move(int(cell-p.left))
	}
	return "[>]" + move(int(cell-p.right))
}

// counterFor chooses the counter of a loop that adds a product to a cell. It must
// be another cell, and 0. It also returns how many moves the loop then takes.
func (t *tape) counterFor(p position, cell int32) (best, moves int32) {
	moves = never
	for _, c := range [...]int32{p.left, p.right, cell + 1} {
		if c >= 0 && c != cell && t.cells[c] == 0 {
			if n := p.distance(c) + 3*abs(c-cell); n < moves {
				best, moves = c, n
			}
		}
	}
	return best, moves
}

// leastProduct is less than the length of any product that is worth writing.
const leastProduct = 12

// cleared returns the cost of "[-]" and of counting from 0 to value.
func (m speller) cleared(value rune) int32 { return int32(len("[-]")) + abs(m.difference(0, value)) }

// price is the [pricer] for a tape that has been seeded. It prices the three ways
// in which [speller.spell] can set a cell: count, clear and count, or multiply.
func (m speller) price(t *tape, value rune, limit int32, prices *[tapeSize]int32) []int32 {
	p := t.position()
	cleared := m.cleared(value)
	row := prices[:min(max(t.end(), t.at)+2, tapeSize-1)]
	for c := range int32(len(row)) {
		n := m.difference(t.cells[c], value)
		price := p.distance(c) + min(abs(n), cleared)
		if limit > leastProduct && price > leastProduct {
			if _, moves := t.counterFor(p, c); moves+leastProduct-3 < min(price, limit) {
				price = min(price, moves+int32(m.product(n).cost()))
			}
		}
		row[c] = price + 1
	}
	return row
}

// spell writes the code that prints each character from its cell.
func (m speller) spell(t tape, text []rune, cells []uint8) string {
	var code strings.Builder
	for i, value := range text {
		c := int32(cells[i])
		p := t.position()
		n := m.difference(t.cells[c], value)
		counter, moves := t.counterFor(p, c)
		product := m.product(n)
		switch {
		case moves+int32(product.cost()) < p.distance(c)+min(abs(n), m.cleared(value)):
			there := int(c - counter)
			code.WriteString(p.moveTo(counter) + product.loop(move(there)+add(product.each)+move(-there)) + move(there) + add(product.rest))
		case m.cleared(value) < abs(n):
			code.WriteString(p.moveTo(c) + "[-]" + add(int(m.difference(0, value))))
		default:
			code.WriteString(p.moveTo(c) + add(int(n)))
		}
		code.WriteByte('.')
		t.store(c, value)
	}
	return code.String()
}
