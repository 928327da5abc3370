package format

import (
	"slices"
	"strings"

	"esokit/grammar"
)

// simplify cancels groups and drops dead code, until there is no more.
func (p dhstix) simplify(minify bool) program {
	if minify {
		p = dhstix(p.commands())
	}
	return simplifyFully(p, dhstix.simplifyOnce)
}

func (p dhstix) simplifyOnce() (simpler dhstix, changed bool) {
	text := []byte(p)
	if !p.cancel(text) && !p.eraseDead(text) {
		return p, false
	}
	rest := removeErased(text, func(c byte) bool { return c > ' ' && c != '|' && c != '[' && c != ']' }, '\t')
	if strings.HasPrefix(rest, "#!") && !strings.HasPrefix(string(p), "#!") {
		rest = "\t" + rest // it is a comment, and no "#!" line
	}
	return dhstix(rest), true
}

// cancel erases an add and a subtract, and a move right and then left, and
// reports whether there are any. Left and then right do not cancel: at cell 0
// they end on cell 1.
func (p dhstix) cancel(text []byte) (found bool) {
	fixed := cursor(p.fixed())
	var kept []grammar.DhstixGroup
	for g := range groupsOf(string(p)) {
		switch last := len(kept) - 1; {
		case fixed.touches(span{int(g.Start), int(g.End)}):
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

var dhstixOps = map[grammar.DhstixCode]op{
	grammar.DhstixAdd: {kind: opAdd, n: 1}, grammar.DhstixSubtract: {kind: opAdd, n: -1},
	grammar.DhstixRight: {kind: opMove, n: 1}, grammar.DhstixLeft: {kind: opMove, n: -1},
	grammar.DhstixRead: {kind: opRead}, grammar.DhstixPrintNumber: {kind: opPrint}, grammar.DhstixPrintChar: {kind: opPrint},
}

// eraseDead erases dead code, and reports whether there is any.
func (p dhstix) eraseDead(text []byte) bool {
	groups, fixed := slices.Collect(groupsOf(string(p))), cursor(p.fixed())
	isMark := func(g grammar.DhstixGroup) bool { return g.Code == grammar.DhstixLoopMark }
	var tape tapeProgram
	least, exact := int32(0), true // the pointer is on this cell, or else further right
	for i, g := range groups {
		o, known := dhstixOps[g.Code]
		switch {
		case isMark(g) && len(tape.open) > 0:
			o.kind = opEnd
		case isMark(g):
			length := slices.IndexFunc(groups[i+1:], isMark)
			if length < 0 {
				continue
			}
			var at, lowest int32
			for _, inner := range groups[i+1:][:length] {
				if move := dhstixOps[inner.Code]; move.kind == opMove {
					at += move.n
					lowest = min(lowest, at)
				}
			}
			o.kind, exact = opDo, exact && at == 0 && least+lowest >= 0
			if at < 0 {
				least = 0
			}
		case !known:
			continue
		case o.kind == opMove && least+o.n >= 0:
			least += o.n
		case o.kind == opMove && exact: // it stays on cell 0
			o.n = 0
		case o.kind == opMove:
			o.kind = opStray
		}
		o.from, o.to, o.fixed = int32(i), int32(i+1), fixed.touches(span{int(g.Start), int(g.End)})
		tape.add(o)
	}
	dead := tape.deadOps()
	for _, o := range dead {
		for _, g := range groups[o.from:o.to] {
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
			text[i] = erased
		}
	}
	if g.Start > 0 && text[g.Start-1] == '[' {
		text[g.Start-1] = erased
	}
	if int(g.End) < len(text) && text[g.End] == ']' {
		text[g.End] = erased
	}
}
