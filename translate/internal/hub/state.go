package hub

import "slices"

// maxTrackedCells bounds the cells of which inference keeps track at one time, and so
// its cost for each node.
const maxTrackedCells = 48

// A state is what is known of the tape at one point of a program.
//
// Cells are named by offsets, and the pointer is at one of them. Only distances
// between offsets mean anything: after a move by an unknown distance they name
// other cells than before.
type state struct {
	at      int64       // the pointer's offset
	pointer Range       // the pointer's distance from where the program started
	cells   []knownCell // in order of their offsets
	// A cell that is not listed is within rest if its offset is in unlisted, and
	// else it is 0. The range rest always holds 0.
	unlisted, rest Range
	// spare holds the states of this analysis that are no longer in use.
	spare *[]*state
}

// A knownCell is a cell and the values that it may hold.
type knownCell struct {
	offset int64
	Range
}

// stateOf returns the state of an interpreter's tape.
func stateOf(m *Interpreter) *state {
	s := &state{at: m.at, pointer: Only(m.at), unlisted: none, spare: new([]*state)}
	for cell := -int64(len(m.left)); cell < int64(len(m.right)); cell++ {
		if value := m.Cell(cell - m.at); value != 0 {
			s.cells = append(s.cells, knownCell{cell, Only(value)})
		}
	}
	s.limitCells(maxTrackedCells)
	return s
}

func (s *state) clone() *state {
	var t *state
	if last := len(*s.spare) - 1; last >= 0 {
		t = (*s.spare)[last]
		*s.spare = (*s.spare)[:last]
	} else {
		t = &state{cells: make([]knownCell, 0, len(s.cells)+2)}
	}
	cells := append(t.cells[:0], s.cells...)
	*t = *s
	t.cells = cells
	return t
}

// find is a binary search, written out because inference spends its time here.
func (s *state) find(offset int64) (i int, found bool) {
	for end := len(s.cells); i < end; {
		if middle := (i + end) / 2; s.cells[middle].offset < offset {
			i = middle + 1
		} else {
			end = middle
		}
	}
	return i, i < len(s.cells) && s.cells[i].offset == offset
}

func (s *state) get(offset int64) Range {
	if i, ok := s.find(offset); ok {
		return s.cells[i].Range
	}
	return s.getUnlisted(offset)
}

func (s *state) getUnlisted(offset int64) Range {
	if s.unlisted.Has(offset) {
		return s.rest
	}
	return Only(0)
}

func (s *state) set(offset int64, r Range) {
	if i, ok := s.find(offset); ok {
		s.cells[i].Range = r
	} else {
		s.cells = slices.Insert(s.cells, i, knownCell{offset, r})
		s.limitCells(maxTrackedCells)
	}
}

// limitCells takes the cells that are farthest from the pointer off the list.
func (s *state) limitCells(most int) {
	cells := s.cells
	for len(cells) > most {
		first, last := cells[0], cells[len(cells)-1]
		farthest := last
		if s.at-first.offset > last.offset-s.at {
			farthest = first
			cells = cells[1:]
		} else {
			cells = cells[:len(cells)-1]
		}
		if !farthest.Within(s.getUnlisted(farthest.offset)) {
			s.unlisted = s.unlisted.Join(Only(farthest.offset))
			s.rest = s.rest.Join(farthest.Range)
		}
	}
	if len(cells) < len(s.cells) {
		s.cells = append(s.cells[:0], cells...)
	}
}

func (s *state) cell() Range     { return s.get(s.at) }
func (s *state) setCell(r Range) { s.set(s.at, r) }

// split parts a state into the cases in which the current cell is 0 and is not.
// One that cannot arise is nil. The state itself becomes one of them.
func (s *state) split() (zero, nonzero *state) {
	switch cell := s.cell(); {
	case cell == Only(0):
		return s, nil
	case !cell.Has(0):
		return nil, s
	default:
		nonzero = s.clone()
		nonzero.setCell(cell.nonzero())
		s.setCell(Only(0))
		return s, nonzero
	}
}

// forgetOffsets keeps the range of the current cell, and one range for all the others.
func (s *state) forgetOffsets() {
	cell := s.cell()
	s.limitCells(0)
	s.unlisted = Any
	s.setCell(cell)
}

// forget drops all that is known, except that every cell is within top.
func (s *state) forget(top Range) {
	s.cells = s.cells[:0]
	s.unlisted = Any
	s.rest = top
}

// rename gives the pointer another offset, and each cell the offset to match.
func (s *state) rename(at int64) {
	by := at - s.at
	if by == 0 {
		return
	}
	for i := range s.cells {
		s.cells[i].offset += by
	}
	s.at = at
	s.unlisted = s.unlisted.Plus(Only(by))
}

// A widening takes a range that has grown from was to now further still, so that
// iteration comes to an end.
type widening func(was, now Range) Range

// absorb joins t into s, and reports whether that changed s. The two must have the
// pointer at the same offset. Widen may be nil.
func (s *state) absorb(t *state, widen widening) (changed bool) {
	grow := func(was, now Range, widen widening) Range {
		if now.Within(was) {
			return was
		}
		changed = true
		if widen != nil {
			now = widen(was, now)
		}
		return was.Join(now)
	}
	cells := make([]knownCell, 0, 2*maxTrackedCells)
	ours, theirs := s.cells, t.cells // merged in order of their offsets
	for len(ours)+len(theirs) > 0 {
		var was knownCell
		var now Range
		switch {
		case len(theirs) == 0 || len(ours) > 0 && ours[0].offset < theirs[0].offset:
			was, now = ours[0], t.getUnlisted(ours[0].offset)
			ours = ours[1:]
		case len(ours) == 0 || theirs[0].offset < ours[0].offset:
			offset := theirs[0].offset
			was, now = knownCell{offset, s.getUnlisted(offset)}, theirs[0].Range
			theirs = theirs[1:]
			if now.Within(was.Range) && t.unlisted.Within(s.unlisted) && t.rest.Within(s.rest) {
				continue // listing the cell would say nothing new
			}
		default:
			was, now = ours[0], theirs[0].Range
			ours, theirs = ours[1:], theirs[1:]
		}
		cells = append(cells, knownCell{was.offset, grow(was.Range, now, widen)})
	}
	s.cells = append(s.cells[:0], cells...)
	s.rest = grow(s.rest, t.rest, widen)

	var widenOffsets widening
	if widen != nil {
		widenOffsets = func(was, now Range) Range { return widenTo(Any, was, now) }
	}
	s.unlisted = grow(s.unlisted, t.unlisted, widenOffsets)
	s.pointer = grow(s.pointer, t.pointer, widenOffsets)
	s.limitCells(maxTrackedCells)
	return changed
}

// widenTo moves each bound that has grown from was to now on to that bound of limit.
//
//	limit 0..255, was 3..5, now 3..6   =>   3..255
func widenTo(limit, was, now Range) Range {
	if now.Lo < was.Lo {
		now.Lo = min(now.Lo, limit.Lo)
	}
	if now.Hi > was.Hi {
		now.Hi = max(now.Hi, limit.Hi)
	}
	return now
}

// maxCases bounds the states at one point of a program.
const maxCases = 5

// cases holds the states that a point of a program may be reached in, one for
// each offset of the pointer. Brainfuck writes if-else with a loop that moves the
// pointer, as in "[>-]>[>]", and its paths meet again only later. Keeping them
// apart until then keeps all that is known.
type cases []*state

// add returns c with one state more, or with none if that is nil. The caller must
// not use the state again.
func (c cases) add(s *state) cases {
	if s == nil {
		return c
	}
	for _, t := range c {
		if t.at == s.at {
			t.absorb(s, nil)
			*s.spare = append(*s.spare, s)
			return c
		}
	}
	c = append(c, s)
	if len(c) > maxCases {
		return c.merged(c[0].at)
	}
	return c
}

// merged joins all the states into one, whose pointer is at an offset.
func (c cases) merged(at int64) (one cases) {
	for _, s := range c {
		s.rename(at)
		one = one.add(s)
	}
	return one
}
