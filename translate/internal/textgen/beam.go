package textgen

import (
	"math/bits"
	"slices"
)

// tapeSize bounds the cells that a program uses. The last is always 0.
const tapeSize = 24

// A tape is the memory at some point of a program.
type tape struct {
	cells [tapeSize]rune
	used  uint32 // a bit for each cell that is not 0
	at    int32
}

// store moves to a cell and sets it.
func (t *tape) store(cell int32, value rune) {
	t.at = cell
	t.cells[cell] = value
	t.used &^= 1 << cell
	if value != 0 {
		t.used |= 1 << cell
	}
}

// end returns the first cell from which all are 0.
func (t *tape) end() int32 { return int32(bits.Len32(t.used)) }

// never is a cost or a distance that rules a choice out.
const never = 1 << 24

// A pricer sets prices[c] to the length of the code that prints value from cell
// c, and returns the part of prices that it has set. A price above limit need
// not be exact.
type pricer func(t *tape, value rune, limit int32, prices *[tapeSize]int32) []int32

// A state is a tape that the search has reached, and the cost of getting there.
type state struct {
	tape
	hash uint64 // of the cells
	cost int32
}

// A choice extends a state of the beam by printing from a cell.
type choice struct {
	parent uint16
	cell   uint8
}

// slack is how much dearer than the best a state may be, and stay in the beam.
const slack = 24

// maxWidth is the widest beam.
const maxWidth = 1 << 12

// A beam searches for the cheapest cell for each character. It keeps its
// buffers from one search to the next.
type beam struct {
	states, next []state
	buckets      [slack + 1][]choice // by cost, modulo their number
	seen         []uint64            // a hash table that forgets on a collision
	history      []choice
	starts       []int32 // where each character's choices start in history
	prices       [tapeSize]int32
}

// hashKeys has an odd multiplier for each cell.
var hashKeys = func() (keys [tapeSize]uint64) {
	r := newRandom()
	for i := range keys {
		keys[i] = r.Uint64() | 1
	}
	return keys
}()

// search returns the length of the shortest code that it finds, keeping width
// states after each character.
func (b *beam) search(start tape, text []rune, width int, price pricer) int {
	width = min(max(width, 1), maxWidth)
	size := 4 << bits.Len(uint(width))
	b.seen = slices.Grow(b.seen[:0], size)[:size]
	b.states = append(b.states[:0], state{tape: start, hash: 1})
	b.history = b.history[:0]
	b.starts = b.starts[:0]
	total := 0
	for _, value := range text {
		best := b.expand(value, width, price)
		b.keep(value, width, best)
		total += int(best)
	}
	return total
}

// expand sorts the choices for a character into buckets by their cost, and returns
// the least cost. It takes no choice above a limit. The limit is at most slack above
// the least cost, and falls while the cheaper buckets hold twice the width.
func (b *beam) expand(value rune, width int, price pricer) (best int32) {
	best = never
	limit := int32(never)
	count := 0 // choices in all buckets
	for i := range b.states {
		s := &b.states[i]
		if s.cost > limit {
			break
		}
		prices := price(&s.tape, value, limit-s.cost, &b.prices)
		if least := s.cost + slices.Min(prices); least < best {
			// Drop the choices that are now more than slack above the least cost.
			for cost := max(best, least+slack+1); cost <= limit && best != never; cost++ {
				count -= b.empty(cost)
			}
			best = least
			limit = min(limit, least+slack)
		}
		for cell, p := range prices {
			if cost := s.cost + p; cost <= limit {
				bucket := b.bucket(cost)
				*bucket = append(*bucket, choice{uint16(i), uint8(cell)})
				count++
			}
		}
		for limit > best && count-len(*b.bucket(limit)) >= 2*width {
			count -= b.empty(limit)
			limit--
		}
	}
	return best
}

func (b *beam) bucket(cost int32) *[]choice { return &b.buckets[uint32(cost)%(slack+1)] }

// empty empties a bucket, and returns how many choices it held.
func (b *beam) empty(cost int32) int {
	bucket := b.bucket(cost)
	n := len(*bucket)
	*bucket = (*bucket)[:0]
	return n
}

// keep makes the next states from the cheapest choices that differ in their
// result. Their costs count from the best one.
func (b *beam) keep(value rune, width int, best int32) {
	clear(b.seen)
	shift := 65 - bits.Len(uint(len(b.seen))) // leaves the top bits of a key, as an index of seen
	b.next = b.next[:0]
	b.starts = append(b.starts, int32(len(b.history)))
	for extra := range int32(slack + 1) {
		for _, c := range *b.bucket(best + extra) {
			if len(b.next) == width {
				break
			}
			parent := &b.states[c.parent]
			hash := parent.hash + hashKeys[c.cell]*uint64(value-parent.cells[c.cell])
			key := hash + bits.ReverseBytes64(hashKeys[c.cell])
			if slot := &b.seen[key>>shift]; *slot != key {
				*slot = key
				b.next = append(b.next, *parent)
				b.history = append(b.history, c)
				s := &b.next[len(b.next)-1]
				s.hash = hash
				s.cost = extra
				s.store(int32(c.cell), value)
			}
		}
		b.empty(best + extra)
	}
	b.states, b.next = b.next, b.states
}

// path returns the cell that the last search chose for each character.
func (b *beam) path() []uint8 {
	cells := make([]uint8, len(b.starts))
	var index uint16
	for i, start := range slices.Backward(b.starts) {
		c := b.history[start+int32(index)]
		cells[i] = c.cell
		index = c.parent
	}
	return cells
}
