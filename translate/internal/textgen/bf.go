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
	s := search{machine: machine{byteProducts()}, text: make([]rune, len(text))}
	for i, b := range text {
		s.text[i] = rune(b)
	}
	return s.run(byteFamilies(), effort.budget(len(text)))
}

// Dhstix returns commands that print text, in Brainfuck's spelling. No cell
// wraps, no loop is nested, and every loop runs at least once.
func Dhstix(text []rune, effort Effort) string {
	if len(text) == 0 {
		return ""
	}
	s := search{text: text}
	return s.run(integerFamilies(), effort.budget(len(text)))
}

// A machine prices and spells Brainfuck's commands, on bytes or on integers.
type machine struct {
	products *[256]product // nil for integers
}

func difference(from, to rune, wraps bool) int32 {
	if wraps {
		return int32(int8(to - from))
	}
	return to - from
}

func (m machine) difference(from, to rune) int32 { return difference(from, to, m.products != nil) }

func (m machine) product(n int32) product {
	if m.products != nil {
		return m.products[byte(n)]
	}
	return integerProduct(int(n))
}

// A position is the pointer, and the cells at which "[<]" and "[>]" would stop.
type position struct{ at, left, right int32 }

func (t *tape) position() position {
	p := position{t.at, int32(bits.Len32(^t.used&(2<<t.at-1))) - 1, t.at + int32(bits.TrailingZeros32(^t.used>>t.at))}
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

func (p position) way(cell int32) string {
	switch p.distance(cell) {
	case abs(cell - p.at):
		return move(int(cell - p.at))
	case scanCost + abs(cell-p.left):
		return "[<]" + move(int(cell-p.left))
	}
	return "[>]" + move(int(cell-p.right))
}

// counterFor returns the best cell that is 0 to count a product for another
// cell in, and the moves that it takes.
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
func (m machine) cleared(value rune) int32 { return int32(len("[-]")) + abs(m.difference(0, value)) }

func (m machine) price(t *tape, value rune, limit int32, prices *[tapeSize]int32) []int32 {
	p, cleared := t.position(), m.cleared(value)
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
func (m machine) spell(t tape, text []rune, cells []uint8) string {
	var code strings.Builder
	for i, value := range text {
		c, p := int32(cells[i]), t.position()
		n := m.difference(t.cells[c], value)
		counter, moves := t.counterFor(p, c)
		switch product := m.product(n); {
		case moves+int32(product.cost()) < p.distance(c)+min(abs(n), m.cleared(value)):
			there := int(c - counter)
			code.WriteString(p.way(counter) + product.loop(move(there)+add(product.each)+move(-there)) + move(there) + add(product.rest))
		case m.cleared(value) < abs(n):
			code.WriteString(p.way(c) + "[-]" + add(int(m.difference(0, value))))
		default:
			code.WriteString(p.way(c) + add(int(n)))
		}
		code.WriteByte('.')
		t.store(c, value)
	}
	return code.String()
}
