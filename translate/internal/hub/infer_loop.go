package hub

// A visit is a loop, and the offset at which the pointer comes to it.
type visit struct {
	loop *Node
	at   int64
}

// A head holds the states in which a loop's body may start. It is kept from one
// round of an outer loop to the next, so that nested loops cost little more than
// their size.
type head struct {
	cases
	// moving says that the loop goes along the tape, and so has just one state,
	// which holds in every round.
	moving bool
}

// loop returns the states after a loop.
func (a *analysis) loop(n *Node, e *effect, s *state) (after cases) {
	entry := s
	if n.Kind == While {
		a.see(s)
		s, entry = s.split()
		after = after.add(s)
		if entry == nil {
			return after
		}
	}
	rounds := a.countRounds(e, entry)
	var ends cases
	switch {
	case e.endsOnZero:
		ends = a.run(n.Body, e.first, cases{entry})
	case a.iterates():
		ends = a.settle(n, e, entry, rounds)
	default:
		ends = a.runWithTop(n, e, entry, rounds)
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

// An induction holds the ranges of the cells to which each round of a loop adds a
// constant, where a counter bounds the rounds.
type induction struct{ during, after []known }

// countRounds works out the induction of a loop whose body starts in a state.
//
//	[-> +++ <], with 1 to 9 rounds from 0:   during: 0 to 24   after: 3 to 27
func (a *analysis) countRounds(e *effect, entry *state) (in induction) {
	rounds := entry.cell()
	if !e.countsDown() || rounds.Lo < 1 {
		return in
	}
	finished := Range{0, rounds.Hi - 1}
	if rounds.Hi == Any.Hi {
		finished.Hi = Any.Hi
	}
	room := make([]known, 2*len(e.writes))
	in.during, in.after = append(room[:0], known{entry.at, Range{1, rounds.Hi}}), room[len(e.writes):len(e.writes)]
	for _, w := range e.writes {
		if offset := entry.at + w.offset; w.steady && w.offset != 0 {
			before := entry.get(offset)
			in.during = append(in.during, known{offset, a.fit(before.Plus(finished.times(w.sum)))})
			in.after = append(in.after, known{offset, a.fit(before.Plus(rounds.times(w.sum)))})
		}
	}
	return in
}

func (in induction) start(s *state) {
	for _, c := range in.during {
		s.set(c.offset, c.Range)
	}
}

func (in induction) finish(s *state) {
	for _, c := range in.after {
		s.set(c.offset, c.Range)
	}
}

// runWithTop runs a loop's body once, from a state in which nothing is known of
// the cells that it writes. That holds in every round.
func (a *analysis) runWithTop(n *Node, e *effect, s *state, rounds induction) cases {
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

// settle runs a loop's body until the states at its head hold for the next round
// too, and returns the states at its end.
func (a *analysis) settle(n *Node, e *effect, entry *state, rounds induction) (ends cases) {
	at := entry.at
	h := a.heads[visit{n, at}]
	if h == nil {
		h = new(head)
		a.heads[visit{n, at}] = h
	}
	rounds.start(entry)
	a.enter(h, entry, e, at, nil)
	for round := 0; a.iterates(); round++ {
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
				if round < 2 {
					widen = nil
				}
				changed = a.enter(h, again, e, at, widen) || changed
			}
		}
		if !changed {
			break
		}
		// What is known may slide along the tape for many rounds more.
		if h.moving && round == 2*maxCases {
			h.cases[0].blur()
		}
	}
	return ends
}

// enter adds a state to the head of a loop that starts at an offset, and reports
// whether the head has changed.
func (a *analysis) enter(h *head, s *state, e *effect, at int64, widen func(was, now Range) Range) bool {
	if h.moving {
		s.rename(at)
	}
	for _, t := range h.cases {
		if t.at == s.at {
			return t.absorb(s, widen)
		}
	}
	h.cases = append(h.cases, s)
	if len(h.cases) > 2 {
		h.cases, h.moving = h.merged(at), true
		if one := h.cases[0]; e.shift.Exact() {
			one.blur()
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
