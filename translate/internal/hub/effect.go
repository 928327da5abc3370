package hub

import "slices"

// An effect says what one run of a body may do, whatever the cells hold.
type effect struct {
	shift      Range   // of the pointer
	writes     []write // meaningless if writesAny
	writesAny  bool    // it may write any cell
	endsOnZero bool    // it leaves the pointer on a cell that is 0

	// first is the effect of the first block in the body, and next that of the
	// block after this one. So the effects form a tree of the same shape as the
	// blocks. A map from nodes to effects would outgrow the processor's caches.
	first, next *effect
}

// A write is a cell that a body may change.
type write struct {
	offset int64 // from where the body starts
	// steady says that each run of the body just adds sum to the cell.
	steady bool
	sum    int64
}

// balanced reports whether the body ends on the cell at which it starts.
func (e *effect) balanced() bool { return e.shift == Only(0) }

func (e *effect) find(offset int64) *write {
	if i := slices.IndexFunc(e.writes, func(w write) bool { return w.offset == offset }); i >= 0 {
		return &e.writes[i]
	}
	return nil
}

func (e *effect) write(w write) {
	if e.writesAny {
		return
	}
	if old := e.find(w.offset); old != nil {
		sum, fits := add(old.sum, w.sum)
		old.sum = sum
		old.steady = old.steady && w.steady && fits
		return
	}
	e.writes = append(e.writes, w)
	e.writesAny = len(e.writes) > maxTrackedCells
}

// countsDown reports whether each run of the body takes just 1 from the cell at
// which it starts and ends.
func (e *effect) countsDown() bool {
	counter := e.find(0)
	return e.balanced() && !e.writesAny && counter != nil && counter.steady && counter.sum == -1
}

// drift returns how far any number of rounds can move the pointer.
func (e *effect) drift() Range { return widenTo(Any, Only(0), e.shift).Join(Only(0)) }

// summarize returns the effect of body, linked to those of the blocks in it.
func summarize(body []Node) *effect {
	e := &effect{}
	link := &e.first
	var zeros []int64 // the offsets from the pointer of some cells that are 0
	forgetZero := func(offset int64) {
		zeros = slices.DeleteFunc(zeros, func(zero int64) bool { return zero == offset })
	}
	for i := range body {
		n := &body[i]
		switch {
		case n.Kind == Move:
			e.shift = e.shift.Plus(Only(n.N))
			for k := range zeros {
				zeros[k] -= n.N
			}
		case n.Kind == Left:
			e.shift = e.shift.Plus(Range{-n.N, 0})
			e.writesAny = true
			zeros = nil
		case n.Kind.IsBlock():
			inner := summarize(n.Body)
			*link = inner
			link = &inner.next
			if inner.writesAny || !inner.balanced() {
				e.writesAny = true
				zeros = nil
			}
			for _, w := range inner.writes {
				e.write(write{offset: e.shift.Lo + w.offset})
				forgetZero(w.offset)
			}
			if n.Kind.IsLoop() && !inner.endsOnZero {
				e.shift = e.shift.Plus(inner.drift())
			} else {
				e.shift = e.shift.Plus(inner.shift.Join(Only(0)))
			}
		case n.Kind == Add || n.Kind == Equals || n.Kind.Overwrites():
			e.write(write{offset: e.shift.Lo, steady: n.Kind == Add, sum: n.N})
			forgetZero(0)
		}
		if n.leavesZero() {
			forgetZero(0)
			if len(zeros) == maxTrackedCells {
				zeros = zeros[1:]
			}
			zeros = append(zeros, 0)
		}
	}
	e.endsOnZero = slices.Contains(zeros, 0)
	return e
}
