package engine

import "esokit/internal/engine/ir"

// maxSlack bounds how far the window opens ahead of need.
const maxSlack = 4096

// tape is memory that grows both ways. All fields but limit are indexes in cells.
//
//	| zeros, at least ir.Margin | window                     | zeros, at least ir.Margin |
//	                             lo     first ..p.. last   hi
//
// Code may use the window without checks, and the window never holds more cells
// than the limit. first and last are the outermost cells that the program is
// known to have visited. Compiled code does not report its visits, so a cell
// beyond them that it leaves zero may not be counted. A cell that was never
// visited is never counted.
type tape[C ir.Cell] struct {
	cells       []C
	p           int
	first, last int
	lo, hi      int
	limit       int
}

func newTape[C ir.Cell](limit int) tape[C] {
	const start = ir.Margin + 64
	return tape[C]{
		cells: make([]C, 2*start+256),
		p:     start, first: start, last: start, lo: start, hi: start,
		limit: limit,
	}
}

// visit counts the cell at p as used, and makes sure that it exists.
func (t *tape[C]) visit() error {
	t.first, t.last = min(t.first, t.p), max(t.last, t.p)
	if fits := t.reserve(t.first-t.p, t.last-t.p); !fits {
		return ErrTapeLimit
	}
	return nil
}

// countMargins counts the cells outside the window that a strided loop has written.
func (t *tape[C]) countMargins() {
	for i := 1; i <= ir.Margin; i++ {
		if t.cells[t.lo-i] != 0 {
			t.first = min(t.first, t.lo-i)
		}
		if t.cells[t.hi+i] != 0 {
			t.last = max(t.last, t.hi+i)
		}
	}
}

// reserve opens the window to the cells p+from to p+to, and reports whether the
// limit allows that.
func (t *tape[C]) reserve(from, to int) bool {
	if t.lo <= t.p+from && t.p+to <= t.hi {
		return true
	}
	return t.widen(t.p+from, t.p+to)
}

// widen opens the window to the indexes from and to, and somewhat further. It
// reports whether the limit allows that.
func (t *tape[C]) widen(from, to int) bool {
	room := func() int { return t.limit - (max(t.hi, to) - min(t.lo, from) + 1) }
	if room() < 0 {
		t.narrow()
		if room() < 0 {
			return false
		}
	}
	slack := min(room()/2, maxSlack, t.hi-t.lo+16)
	if from < t.lo {
		t.lo = from - slack
	}
	if to > t.hi {
		t.hi = to + slack
	}
	t.allocate()
	return true
}

// narrow gives back the parts of the window that show no sign of use.
func (t *tape[C]) narrow() {
	for t.lo < min(t.first, t.hi) && t.cells[t.lo] == 0 {
		t.lo++
	}
	for t.hi > max(t.last, t.lo) && t.cells[t.hi] == 0 {
		t.hi--
	}
}

// allocate makes cells cover the window and its margins.
func (t *tape[C]) allocate() {
	left, right := max(0, ir.Margin-t.lo), max(0, t.hi+ir.Margin+1-len(t.cells))
	if left == 0 && right == 0 {
		return
	}
	// Doubling keeps growth linear, but the limit caps what can ever be needed.
	spare := min(len(t.cells), t.limit-(t.hi-t.lo))
	if left > 0 {
		left += spare
	}
	if right > 0 {
		right += spare
	}
	cells := make([]C, left+len(t.cells)+right)
	copy(cells[left:], t.cells)
	t.cells = cells
	t.p += left
	t.first += left
	t.last += left
	t.lo += left
	t.hi += left
}
