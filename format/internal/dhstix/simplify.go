package dhstix

import (
	"slices"
	"strings"

	"esokit/format/internal/deadcode"
	"esokit/format/internal/printer"
	"esokit/grammar"
)

// simplify cancels groups and drops dead code, until there is no more.
func (p dhstix) Simplify(minify bool) printer.Program {
	if minify {
		p = dhstix(p.Commands())
	}
	return printer.SimplifyFully(p, dhstix.simplifyOnce)
}

func (p dhstix) simplifyOnce() (simpler dhstix, changed bool) {
	text := []byte(p)
	if !p.cancel(text) && !p.eraseDead(text) {
		return p, false
	}
	rest := printer.RemoveErased(text, func(c byte) bool { return c > ' ' && c != '|' && c != '[' && c != ']' }, '\t')
	if strings.HasPrefix(rest, "#!") && !strings.HasPrefix(string(p), "#!") {
		rest = "\t" + rest // it is a comment, and no "#!" line
	}
	return dhstix(rest), true
}

// cancel erases an add and a subtract, and a move right and then left, and
// reports whether there are any. Left and then right do not cancel: at cell 0
// they end on cell 1.
func (p dhstix) cancel(text []byte) (found bool) {
	fixed := printer.Cursor(p.fixed())
	var kept []grammar.DhstixGroup
	for g := range groupsOf(string(p)) {
		switch last := len(kept) - 1; {
		case fixed.Touches(printer.Span{int(g.Start), int(g.End)}):
			kept = kept[:0]
		case last >= 0 && dhstixUndoes(kept[last].Code, g.Code):
			eraseGroup(text, kept[last])
			eraseGroup(text, g)
			kept, found = kept[:last], true
		default:
			kept = append(kept, g)
		}
	}
	return found
}

var dhstixOps = map[grammar.DhstixCode]deadcode.Op{
	grammar.DhstixAdd: {Kind: deadcode.OpAdd, N: 1}, grammar.DhstixSubtract: {Kind: deadcode.OpAdd, N: -1},
	grammar.DhstixRight: {Kind: deadcode.OpMove, N: 1}, grammar.DhstixLeft: {Kind: deadcode.OpMove, N: -1},
	grammar.DhstixRead: {Kind: deadcode.OpRead}, grammar.DhstixPrintNumber: {Kind: deadcode.OpPrint}, grammar.DhstixPrintChar: {Kind: deadcode.OpPrint},
}

// eraseDead erases dead code, and reports whether there is any.
func (p dhstix) eraseDead(text []byte) bool {
	groups, fixed := slices.Collect(groupsOf(string(p))), printer.Cursor(p.fixed())
	isMark := func(g grammar.DhstixGroup) bool { return g.Code == grammar.DhstixLoopMark }
	var tape deadcode.TapeProgram
	least, exact := int32(0), true // the pointer is on this cell, or else further right
	for i, g := range groups {
		o, known := dhstixOps[g.Code]
		switch {
		case isMark(g) && len(tape.Open) > 0:
			o.Kind = deadcode.OpEnd
		case isMark(g):
			length := slices.IndexFunc(groups[i+1:], isMark)
			if length < 0 {
				continue
			}
			var at, lowest int32
			for _, inner := range groups[i+1:][:length] {
				if move := dhstixOps[inner.Code]; move.Kind == deadcode.OpMove {
					at += move.N
					lowest = min(lowest, at)
				}
			}
			o.Kind, exact = deadcode.OpDo, exact && at == 0 && least+lowest >= 0
			if at < 0 {
				least = 0
			}
		case !known:
			continue
		case o.Kind == deadcode.OpMove && least+o.N >= 0:
			least += o.N
		case o.Kind == deadcode.OpMove && exact: // it stays on cell 0
			o.N = 0
		case o.Kind == deadcode.OpMove:
			o.Kind = deadcode.OpStray
		}
		o.From, o.To, o.Fixed = int32(i), int32(i+1), fixed.Touches(printer.Span{int(g.Start), int(g.End)})
		tape.Add(o)
	}
	dead := tape.DeadOps()
	for _, o := range dead {
		for _, g := range groups[o.From:o.To] {
			eraseGroup(text, g)
		}
	}
	return len(dead) > 0
}

func dhstixUndoes(a, b grammar.DhstixCode) bool {
	return a == grammar.DhstixAdd && b == grammar.DhstixSubtract ||
		a == grammar.DhstixSubtract && b == grammar.DhstixAdd ||
		a == grammar.DhstixRight && b == grammar.DhstixLeft
}

// eraseGroup marks a group and its brackets for [removeErased].
func eraseGroup(text []byte, g grammar.DhstixGroup) {
	for i := g.Start; i < g.End; i++ {
		if isDhstixCode(rune(text[i])) {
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
