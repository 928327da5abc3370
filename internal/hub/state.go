package hub

import "slices"

// maxCells bounds the cells of which inference keeps track at one time, and so
// its cost for each node.
const maxCells = 32

// A state is what is known of the tape at one point of a program. Cells are
// named by offsets, which keep their meaning until the pointer moves by an
// unknown distance.
type state struct {
	dead    bool  // the point is never reached
	at      int64 // the pointer's offset
	pointer Range // the pointer's distance from where the program started
	cells   []known
	// A cell that is not listed is anything within top if its offset is in
	// unknown, and else 0.
	unknown, top Range
}

type known struct {
	offset int64
	Range
}

func (s *state) clone() *state {
	t := *s
	t.cells = slices.Clone(s.cells)
	return &t
}

func (s *state) get(offset int64) Range {
	if s.dead {
		return none
	}
	for _, c := range s.cells {
		if c.offset == offset {
			return c.Range
		}
	}
	if s.unknown.Has(offset) {
		return s.top
	}
	return Only(0)
}

// set records a cell's range, and forgets the farthest cell if it must.
func (s *state) set(offset int64, r Range) {
	if r.Empty() {
		s.dead = true
	}
	far := 0
	for i, c := range s.cells {
		if c.offset == offset {
			s.cells[i].Range = r
			return
		}
		if Abs(c.offset-s.at) > Abs(s.cells[far].offset-s.at) {
			far = i
		}
	}
	if len(s.cells) < maxCells {
		s.cells = append(s.cells, known{offset, r})
		return
	}
	s.unknown = s.unknown.Join(Only(s.cells[far].offset))
	s.cells[far] = known{offset, r}
}

func (s *state) cell() Range     { return s.get(s.at) }
func (s *state) setCell(r Range) { s.set(s.at, r) }

// forget drops all knowledge of cells.
func (s *state) forget() { s.cells, s.unknown = s.cells[:0], Any }

// join makes s hold whatever t does too. Unless their offsets mean the same,
// it keeps only the cell under the pointer.
func (s *state) join(t *state, aligned bool) {
	switch {
	case t.dead:
	case s.dead:
		*s = *t.clone()
	case !aligned:
		cell := s.cell().Join(t.cell())
		s.forget()
		s.setCell(cell)
		s.pointer = s.pointer.Join(t.pointer)
	default:
		var both []known
		for _, c := range slices.Concat(s.cells, t.cells) {
			both = append(both, known{c.offset, s.get(c.offset).Join(t.get(c.offset))})
		}
		s.unknown = s.unknown.Join(t.unknown)
		for _, c := range both {
			s.set(c.offset, c.Range)
		}
	}
}

// An effect sums up a block's body.
type effect struct {
	shift     Range   // of the pointer
	writes    []int64 // offsets; meaningless if writesAny
	writesAny bool    // it may write any cell
	height    int     // of the loops within
}

func (e *effect) balanced() bool { return e.shift == Only(0) }

func (e *effect) write(offset int64) {
	if e.writesAny || slices.Contains(e.writes, offset) {
		return
	}
	e.writes = append(e.writes, offset)
	e.writesAny = len(e.writes) > maxCells/2
}

// drift returns how far any number of rounds can move the pointer.
func (e *effect) drift() Range {
	var r Range
	if e.shift.Lo < 0 {
		r.Lo = Any.Lo
	}
	if e.shift.Hi > 0 {
		r.Hi = Any.Hi
	}
	return r
}

// sumUp returns the effect of body, and records those of the blocks in it.
func sumUp(body []Node, effects map[*Node]*effect) *effect {
	e := &effect{}
	for i := range body {
		switch n := &body[i]; {
		case n.Kind == Move:
			e.shift = e.shift.Plus(Only(n.N))
		case n.Kind == Left:
			e.shift, e.writesAny = e.shift.Plus(Range{-n.N, 0}), true
		case n.Kind.IsBlock():
			inner := sumUp(n.Body, effects)
			effects[n] = inner
			e.writesAny = e.writesAny || inner.writesAny || !inner.balanced()
			for _, offset := range inner.writes {
				e.write(e.shift.Lo + offset)
			}
			if n.Kind.IsLoop() {
				e.shift, e.height = e.shift.Plus(inner.drift()), max(e.height, inner.height+1)
			} else {
				e.shift, e.height = e.shift.Plus(inner.shift.Join(Only(0))), max(e.height, inner.height)
			}
		case n.Kind == Add || n.Kind == Equals || n.Kind.overwrites():
			e.write(e.shift.Lo)
		}
	}
	return e
}
