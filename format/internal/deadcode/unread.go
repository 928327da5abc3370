package deadcode

import (
	"slices"

	"esokit/internal/tape"
)

// dropUnread goes backwards, and drops changes to cells that nothing reads
// before they are overwritten or the program ends. It also drops moves at the end:
//
//	,++[-].>+[->+<]  becomes  ,[-].
func (p *Program) dropUnread() {
	l := livenessPass{Program: p, unread: tape.Cells[bool]{Rest: true}}
	atEnd := true // no command that stays comes after this one
	for i := int32(len(p.ops) - 1); i >= 0; i-- {
		o := &p.ops[i]
		switch o.Kind {
		case Add, Store:
			if l.unread.Get(0) {
				drop(p.extent(i))
			} else if o.Kind == Store {
				l.unread.Set(0, true)
			}
		case Move:
			l.unread.Pointer -= o.N
			if atEnd {
				drop(p.extent(i))
			}
		case UnknownMove:
			if atEnd {
				drop(p.extent(i))
			} else {
				l.unread.Forget()
			}
		case Read:
			l.unread.Set(0, true)
		case Print:
			l.unread.Set(0, false)
		case Opaque, Jump:
			l.unread.Forget()
		case While, Do:
			l.markReads(i)
		case End:
			if l.onlyClears(o.N) {
				i = o.N
				l.reduceToClear(i)
			} else {
				l.markReads(o.N)
			}
		}
		atEnd = atEnd && (o.dead || o.Kind == Label)
	}
}

// A livenessPass holds what [Program.dropUnread] knows after an op.
type livenessPass struct {
	*Program
	unread tape.Cells[bool]
}

// markReads notes the cells that a loop may read.
func (l *livenessPass) markReads(loop int32) {
	round := l.rounds[loop]
	if round == nil {
		l.unread.Forget()
		return
	}
	l.unread.Set(0, false)
	for _, c := range round.Cells() {
		if c.Read {
			l.unread.Set(c.Offset, false)
		}
	}
}

// onlyClears reports whether a loop may be changed, is sure to end, and does nothing
// that matters later except to leave its own cell 0.
func (l *livenessPass) onlyClears(loop int32) bool {
	round := l.rounds[loop]
	if round == nil || !round.IsLinear() {
		return false
	}
	// With an odd step, a cell that wraps is sure to reach 0.
	ends := l.Wraps && round.At(0).Amount%2 != 0
	changesReadCell := slices.ContainsFunc(round.Cells(), func(c tape.Cell) bool { return c.Offset != 0 && !l.unread.Get(c.Offset) })
	return ends && !changesReadCell && !anyFixed(l.extent(loop))
}

// reduceToClear takes a loop that only clears its cell. It drops what the loop adds to
// other cells, or the whole loop if its own cell is not read either:
//
//	[->+<]  becomes  [-><]
func (l *livenessPass) reduceToClear(loop int32) {
	if l.unread.Get(0) {
		drop(l.extent(loop))
		return
	}
	offset := int32(0)
	for i := loop + 1; i < l.ops[loop].N; i++ {
		if l.ops[i].Kind == Move {
			offset += l.ops[i].N
		} else if offset != 0 {
			drop(l.extent(i))
		}
	}
	l.unread.Set(0, true)
}
