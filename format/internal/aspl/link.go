package aspl

import (
	"slices"
	"strconv"

	"esokit/format/internal/printer"
	"esokit/grammar"
)

// patience is how many rounds the numbers of the jumps get to settle.
const patience = 24

// link prints the program, minified if the width is 0, with its jumps recomputed.
//
// A jump's number depends on the lengths of the jumps before its target. So
// the program is printed again, each time with the places that the last
// printing gave, until they hold. They only grow, so this finds the shortest
// numbers, nearly always in a few rounds. Should it go on, every number is
// padded to one length, which settles them at once.
//
// Comments are aligned only once the numbers hold, because padding that a
// provisional number called for could lengthen the final ones.
//
// It also reports whether the numbers are the shortest for the lines that it has
// printed, which is in doubt only if it has wrapped one.
func (p aspl) link(opts printer.Options) (out []byte, shortest bool) {
	const widest = len("268435456")
	var columns map[int]*commentColumn
	if opts.Width > 0 && !opts.Reflow && slices.ContainsFunc(p.written, isAsPLComment) {
		columns = commentColumns(p.written, opts.TabWidth)
	}
	w := asplWriter{out: make([]byte, 0, p.size()*9/8), places: make([]int32, len(p.items)+1)}
	assumed := slices.Repeat([]int32{1}, len(w.places))
	var aligned map[int]*commentColumn
	digits := 0
	write := func() {
		w = asplWriter{Options: opts, out: w.out[:0], places: w.places, assumed: assumed, digits: digits, finalNewline: p.newline, aligned: aligned}
		w.program(p.items)
	}
	for round := 1; ; round++ {
		if len(aligned) > 0 {
			for _, c := range aligned {
				c.column, c.ends = 0, c.ends[:0]
			}
			write()
			if printer.Full(w.out) {
				return w.out, true
			}
			for _, c := range aligned {
				if c.column == 0 {
					c.settle()
				}
			}
		}
		write()
		holds := !slices.ContainsFunc(p.items, func(item grammar.AsPLItem) bool {
			return isJump(item) && w.places[item.Block.Target] != assumed[item.Block.Target]
		})
		switch {
		case printer.Full(w.out):
			return w.out, true
		case holds && len(aligned) == len(columns):
			return w.out, !w.wrapped || digits == 0 && p.numbersAreShortest(w.places)
		case holds:
			aligned = columns
		}
		assumed, w.places = w.places, assumed
		if round == patience {
			digits = widest
		}
	}
}

// numbersAreShortest reports whether a printing needs every digit of its jumps, given
// the places of its items. It works the numbers out afresh from one digit each, with
// all other text as it stands.
func (p aspl) numbersAreShortest(places []int32) bool {
	length := func(place int32) int32 {
		var room [12]byte
		return int32(len(strconv.AppendInt(room[:0], int64(place)-1, 10)))
	}
	var jumps []int // their indexes among the items
	for i, item := range p.items {
		if isJump(item) {
			jumps = append(jumps, i)
		}
	}
	// A target moves by the digits that the jumps before it save.
	targets, before := make([]int32, len(jumps)), make([]int, len(jumps))
	saved := make([]int32, len(jumps)+1) // by the first so many jumps
	for k, i := range jumps {
		target := p.items[i].Block.Target
		targets[k] = places[target]
		before[k], _ = slices.BinarySearch(jumps, target)
		saved[k+1] = saved[k] + length(targets[k]) - 1
	}
	next := make([]int32, len(saved))
	for range patience {
		for k, place := range targets {
			next[k+1] = next[k] + length(place) - length(place-saved[before[k]])
		}
		saved, next = next, saved
		if saved[len(jumps)] == 0 {
			return true
		}
	}
	return false
}
