package dhstix

import (
	"slices"
	"strings"

	"esokit/format/internal/deadcode"
	"esokit/format/internal/printer"
	"esokit/grammar"
	"esokit/internal/tape"
)

// Simplify cancels groups and drops dead code, until there is no more.
func (p program) Simplify(minify bool) printer.Program {
	if minify {
		p = program(p.Commands())
	}
	return printer.SimplifyFully(p, program.simplifyOnce)
}

func (p program) simplifyOnce() (simpler program, changed bool) {
	text := []byte(p)
	changed = p.cancel(text)
	if !changed {
		changed = p.eraseDead(text)
	}
	if !changed {
		return p, false
	}
	inWord := func(c byte) bool { return c > ' ' && c != '|' && c != '[' && c != ']' }
	rest := printer.RemoveErased(text, inWord, '\t')
	if strings.HasPrefix(rest, "#!") && !strings.HasPrefix(string(p), "#!") {
		rest = "\t" + rest // it is a comment, and no "#!" line
	}
	return program(rest), true
}

// cancel erases the groups that undo each other from a copy of the text, and
// reports whether there are any.
func (p program) cancel(text []byte) (found bool) {
	protected := printer.Cursor(p.protected())
	var pending []grammar.DhstixGroup // the groups that may yet cancel
	for g := range groupsOf(string(p)) {
		switch last := len(pending) - 1; {
		case protected.Overlaps(int(g.Start), int(g.End)):
			pending = pending[:0]
		case last >= 0 && undoes(pending[last].Code, g.Code):
			eraseGroup(text, pending[last])
			eraseGroup(text, g)
			pending = pending[:last]
			found = true
		default:
			pending = append(pending, g)
		}
	}
	return found
}

// undoes reports whether b undoes a. Left and then right do not cancel: from cell 0
// they end on cell 1.
func undoes(a, b grammar.DhstixCode) bool {
	return a == grammar.DhstixAdd && b == grammar.DhstixSubtract ||
		a == grammar.DhstixSubtract && b == grammar.DhstixAdd ||
		a == grammar.DhstixRight && b == grammar.DhstixLeft
}

var groupOps = map[grammar.DhstixCode]deadcode.Op{
	grammar.DhstixAdd:         {Kind: deadcode.Add, N: 1},
	grammar.DhstixSubtract:    {Kind: deadcode.Add, N: -1},
	grammar.DhstixRight:       {Kind: deadcode.Move, N: 1},
	grammar.DhstixLeft:        {Kind: deadcode.Move, N: -1},
	grammar.DhstixRead:        {Kind: deadcode.Read},
	grammar.DhstixPrintNumber: {Kind: deadcode.Print},
	grammar.DhstixPrintChar:   {Kind: deadcode.Print},
}

// eraseDead erases dead code from a copy of the text, and reports whether there is any.
func (p program) eraseDead(text []byte) bool {
	groups := slices.Collect(groupsOf(string(p)))
	protected := printer.Cursor(p.protected())
	var ops deadcode.Program
	pointer := pointerBound{exact: true}
	inLoop := false
	for i, g := range groups {
		o, known := groupOps[g.Code]
		switch {
		case isLoopMark(g) && inLoop:
			o.Kind = deadcode.End
			inLoop = false
		case isLoopMark(g):
			length := slices.IndexFunc(groups[i+1:], isLoopMark)
			if length < 0 { // a mark with no partner does nothing
				continue
			}
			o.Kind = deadcode.Do
			inLoop = true
			pointer.enterLoop(groups[i+1:][:length])
		case !known:
			continue
		case o.Kind == deadcode.Move:
			o = pointer.move(o)
		}
		o.From, o.To = int32(i), int32(i+1)
		o.Fixed = protected.Overlaps(int(g.Start), int(g.End))
		ops.Append(o)
	}
	dead := ops.DeadOps()
	for _, o := range dead {
		for _, g := range groups[o.From:o.To] {
			eraseGroup(text, g)
		}
	}
	return len(dead) > 0
}

func isLoopMark(g grammar.DhstixGroup) bool { return g.Code == grammar.DhstixLoopMark }

// A pointerBound says how far left the pointer can be. That matters because a move
// left from cell 0 does nothing.
type pointerBound struct {
	least int32 // the pointer is on this cell, or else further right
	exact bool  // it is on this cell
}

// move follows a move, and returns what the move is known to do.
func (b *pointerBound) move(o deadcode.Op) deadcode.Op {
	switch {
	case b.least+o.N >= 0:
		b.least += o.N
	case b.exact: // it stays on cell 0
		o.N = 0
	default:
		o.Kind = deadcode.UnknownMove
	}
	return o
}

// enterLoop weakens the bound, so that it holds at the start of every round.
func (b *pointerBound) enterLoop(body []grammar.DhstixGroup) {
	var round tape.Effect
	for _, g := range body {
		if o := groupOps[g.Code]; o.Kind == deadcode.Move {
			round.Move(o.N)
		}
	}
	b.exact = b.exact && round.Shift == 0 && b.least+round.Lowest >= 0
	if round.Shift < 0 {
		b.least = 0
	}
}

// eraseGroup marks a group and its brackets for [printer.RemoveErased].
func eraseGroup(text []byte, g grammar.DhstixGroup) {
	for i := g.Start; i < g.End; i++ {
		if isCode(rune(text[i])) {
			text[i] = printer.Erased
		}
	}
	if g.Start > 0 && text[g.Start-1] == '[' {
		text[g.Start-1] = printer.Erased
	}
	if int(g.End) < len(text) && text[g.End] == ']' {
		text[g.End] = printer.Erased
	}
}
