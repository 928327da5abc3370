package aspl

import (
	"slices"
	"strconv"

	"esokit/format/internal/columns"
	"esokit/format/internal/printer"
	"esokit/grammar"
)

const (
	// maxIterations is how often the numbers of the jumps are recomputed before they are padded.
	maxIterations = 24
	// maxDigits is enough for a jump in any text within the output limit.
	maxDigits = len("268435456")
)

// link prints the program, minified if the width is 0, with its jumps recomputed.
//
// A jump's number depends on the lengths of the jumps before its target. So
// the program is printed again, each time with the targets where the last
// printing put them, until no target moves. The numbers only grow, so this finds the
// shortest, nearly always in a few iterations. After maxIterations, every number is
// padded to one length, which settles them at once.
//
// Comments are aligned only once the numbers have settled, because padding that a
// provisional number called for could lengthen the final ones.
//
// It also reports whether the numbers are the shortest for the lines that it has
// printed, which is in doubt only if it has wrapped one.
func (p program) link(opts printer.Options) (out []byte, shortest bool) {
	var toAlign map[int]*commentColumn
	if opts.Width > 0 && !opts.Reflow && slices.ContainsFunc(p.written, isComment) {
		toAlign = findColumns(p.written, opts)
	}
	w := writer{
		Options: opts,
		out:     make([]byte, 0, p.size()*9/8),
		starts:  make([]int32, len(p.items)+1),
		assumed: slices.Repeat([]int32{1}, len(p.items)+1),
	}
	for iteration := 1; ; iteration++ {
		w.printAligned(p)
		if printer.TooLarge(w.out) {
			return w.out, true
		}
		if w.jumpsHold(p.items) {
			if len(w.aligned) == len(toAlign) {
				padded := w.digits > 0
				return w.out, !w.wrapped || !padded && p.numbersAreShortest(w.starts)
			}
			w.aligned = toAlign
		}
		w.assumed, w.starts = w.starts, w.assumed
		if iteration == maxIterations {
			w.digits = maxDigits
		}
	}
}

// printAligned prints the program. If there are comments to align, it first prints
// it without their padding, to measure the code before them.
func (w *writer) printAligned(p program) {
	for _, c := range w.aligned {
		c.printed = 0
		c.windows = c.windows[:0]
	}
	w.print(p)
	if len(w.aligned) == 0 || printer.TooLarge(w.out) {
		return
	}
	for _, c := range w.aligned {
		if c.printed == 0 { // all the comments of a column share c
			c.printed = columns.Align(c.windows, c.source)
		}
	}
	w.print(p)
}

// jumpsHold reports whether every target was printed where its jumps assumed.
func (w *writer) jumpsHold(items []grammar.AsPLItem) bool {
	for _, item := range items {
		if isJump(item) && w.starts[item.Block.Target] != w.assumed[item.Block.Target] {
			return false
		}
	}
	return true
}

// numbersAreShortest reports whether a printing needs every digit of its jumps, given
// where its items start. It works the numbers out afresh from one digit each, with
// all other text as it stands, and sees whether they grow to the same lengths.
func (p program) numbersAreShortest(starts []int32) bool {
	var jumps []int // their indexes among the items
	for i, item := range p.items {
		if isJump(item) {
			jumps = append(jumps, i)
		}
	}
	// A target moves by the digits that the jumps before it save.
	targets := make([]int32, len(jumps)) // where each jump lands in the printing
	before := make([]int, len(jumps))    // how many jumps stand before that
	saved := make([]int32, len(jumps)+1) // saved[k] is what the first k jumps save
	for k, i := range jumps {
		item := p.items[i].Block.Target
		targets[k] = starts[item]
		before[k], _ = slices.BinarySearch(jumps, item)
		saved[k+1] = saved[k] + numberLength(targets[k]) - 1
	}
	next := make([]int32, len(saved))
	for range maxIterations {
		for k, target := range targets {
			next[k+1] = next[k] + numberLength(target) - numberLength(target-saved[before[k]])
		}
		saved, next = next, saved
		if saved[len(jumps)] == 0 {
			return true
		}
	}
	return false
}

// numberLength returns the length of the n in a [j,n] that lands on a character.
func numberLength(target int32) int32 {
	var buffer [12]byte
	return int32(len(strconv.AppendInt(buffer[:0], int64(target)-1, 10)))
}

// appendJump appends a jump to where its target is assumed to be. Where formatting
// is off it keeps the block's length, if it can.
func (w *writer) appendJump(out []byte, jump *grammar.AsPLBlock) []byte {
	n := int64(w.assumed[jump.Target]) - 1
	digits := w.digits
	if w.off && jump.Ignored == "" {
		digits = max(digits, len(jump.Text)-len("[j,]"))
	}
	out = append(out, "[j,"...)
	if n < 0 {
		out = append(out, '-')
		n = -n
		digits--
	}
	var buffer [20]byte
	number := strconv.AppendInt(buffer[:0], n, 10)
	for range digits - len(number) {
		out = append(out, '0')
	}
	out = append(out, number...)
	return append(out, ']')
}
