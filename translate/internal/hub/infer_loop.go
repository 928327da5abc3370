package hub

// A loopEntry is a loop, and the offset at which the pointer comes to it.
type loopEntry struct {
	loop *Node
	at   int64
}

// A loopHead holds the states in which a loop's body may start. It is kept while
// an outer loop is iterated, so that nested loops cost little more than their size.
type loopHead struct {
	cases
	// moving says that the loop goes along the tape. The head then has just one
	// state, in which offsets are relative to where the current round starts.
	moving bool
}

// loop returns the states after a loop.
func (a *analysis) loop(n *Node, e *effect, s *state) (after cases) {
	entry := s
	if n.Kind == While {
		a.see(s)
		var skipped *state
		skipped, entry = s.split()
		after = after.add(skipped)
		if entry == nil {
			return after
		}
	}
	rounds := a.findInduction(e, entry)
	var ends cases
	switch {
	case e.endsOnZero:
		ends = a.run(n.Body, e.first, cases{entry})
	case a.iterates():
		ends = a.iterate(n, e, entry, rounds)
	default:
		ends = a.runOnce(n, e, entry, rounds)
	}
	for _, end := range ends {
		a.see(end)
		n.Once = n.Once && end.cell() == Only(0)
		if end.cell().Has(0) {
			end.setCell(Only(0))
			rounds.finish(end)
			after = after.add(end)
		}
	}
	return after
}

// An induction holds the ranges of a loop's induction variables: its counter, and the
// cells to which each round adds a constant. During is for the start of any round, and
// after is for the end of the last. Both are empty if the loop has no counter.
type induction struct{ during, after []knownCell }

// findInduction works out the induction of a loop whose body starts in a state.
//
//	[-> +++ <], with 1 to 9 rounds from 0:   during: 0 to 24   after: 3 to 27
func (a *analysis) findInduction(e *effect, entry *state) (in induction) {
	rounds := entry.cell()
	if !e.countsDown() || rounds.Lo < 1 {
		return in
	}
	finished := Range{0, rounds.Hi - 1} // the rounds before the current one
	if rounds.Hi == Any.Hi {
		finished.Hi = Any.Hi
	}
	most := len(e.writes)
	both := make([]knownCell, 2*most) // one allocation for the two lists
	in.during = append(both[:0], knownCell{entry.at, Range{1, rounds.Hi}})
	in.after = both[most:most]
	for _, w := range e.writes {
		if offset := entry.at + w.offset; w.steady && w.offset != 0 {
			before := entry.get(offset)
			in.during = append(in.during, knownCell{offset, a.fit(before.Plus(finished.times(w.sum)))})
			in.after = append(in.after, knownCell{offset, a.fit(before.Plus(rounds.times(w.sum)))})
		}
	}
	return in
}

// start gives the induction variables their ranges for the start of a round.
func (in induction) start(s *state) {
	for _, c := range in.during {
		s.set(c.offset, c.Range)
	}
}

// finish gives the induction variables their ranges for the end of the loop.
func (in induction) finish(s *state) {
	for _, c := range in.after {
		s.set(c.offset, c.Range)
	}
}

// runOnce runs a loop's body once, from a state in which nothing is known of
// the cells that it writes. That holds in every round.
func (a *analysis) runOnce(n *Node, e *effect, s *state, rounds induction) cases {
	first := s.cell()
	if e.writesAny || !e.balanced() {
		s.forget(a.top)
		s.pointer = s.pointer.Plus(e.drift())
	} else {
		for _, w := range e.writes {
			s.set(s.at+w.offset, a.top)
		}
	}
	if !first.Has(0) || n.Kind == While {
		s.setCell(s.cell().nonzero())
	}
	rounds.start(s)
	at := s.at
	return a.run(n.Body, e.first, cases{s}).merged(at)
}

// iterate runs a loop's body until the states at its head hold for the next round
// too, and returns the states at its end.
func (a *analysis) iterate(n *Node, e *effect, entry *state, rounds induction) (ends cases) {
	at := entry.at
	h := a.heads[loopEntry{n, at}]
	if h == nil {
		h = new(loopHead)
		a.heads[loopEntry{n, at}] = h
	}
	rounds.start(entry)
	a.enter(h, entry, e, at, nil)
	const exactIterations = 2 // before ranges are widened
	for iteration := 0; a.iterates(); iteration++ {
		var starts cases
		for _, s := range h.cases {
			starts = append(starts, s.clone())
		}
		ends = a.run(n.Body, e.first, starts)
		if h.moving {
			ends = ends.merged(at)
		}
		changed := false
		for _, end := range ends {
			if cell := end.cell().nonzero(); !cell.Empty() {
				again := end.clone()
				again.setCell(cell)
				rounds.start(again)
				widen := a.widen
				if iteration < exactIterations {
					widen = nil
				}
				if a.enter(h, again, e, at, widen) {
					changed = true
				}
			}
		}
		if !changed {
			break
		}
		// In a loop that moves, each iteration may shift what is known by a cell, and so
		// change the head for ever. Forgetting the offsets ends that.
		if h.moving && iteration == 2*maxCases {
			h.cases[0].forgetOffsets()
		}
	}
	return ends
}

// enter adds a state to the head of a loop that starts at an offset, and reports
// whether the head has changed.
func (a *analysis) enter(h *loopHead, s *state, e *effect, at int64, widen widening) bool {
	if h.moving {
		s.rename(at)
	}
	for _, t := range h.cases {
		if t.at == s.at {
			return t.absorb(s, widen)
		}
	}
	h.cases = append(h.cases, s)
	if len(h.cases) > 2 { // a loop that starts at three offsets is taken to move along the tape
		h.cases = h.merged(at)
		h.moving = true
		one := h.cases[0]
		if e.shift.Exact() {
			one.forgetOffsets()
			one.pointer = one.pointer.Plus(e.drift())
		}
	}
	return true
}

// widen guesses where a bound that keeps moving will stop.
func (a *analysis) widen(was, now Range) Range {
	limit := a.top
	if now.Lo >= 0 {
		limit.Lo = min(now.Lo, 1)
	}
	return widenTo(limit, was, now)
}
