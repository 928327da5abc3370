package brackets

import (
	"slices"
	"strings"

	"esokit/format/internal/deadcode"
	"esokit/format/internal/printer"
	"esokit/grammar"
)

// Simplify cancels commands and drops dead code, until there is no more:
//
//	[-]++-><.[-][>]  becomes  +.
func (p bf) Simplify(minify bool) printer.Program {
	if minify {
		p.flat = p.withText(grammar.BF, string(p.Commands()))
	}
	return printer.SimplifyFully(p, bf.simplifyOnce)
}

func (p bf) simplifyOnce() (simpler bf, changed bool) {
	text := []byte(p.text)
	loops := p.commentLoops()
	changed = p.cancel(text, loops)
	if !changed {
		changed = p.eraseDead(text, loops)
	}
	if !changed {
		return p, false
	}
	return bf{p.withText(grammar.BF, printer.RemoveErased(text, p.isComment, ' '))}, true
}

// cancel erases the commands that undo each other from a copy of the text, and
// reports whether any do.
func (p bf) cancel(text []byte, commentLoops []printer.Span) (found bool) {
	fixed := printer.Cursor(printer.Merge(slices.Concat(printer.Protected(p.text), commentLoops)))
	var pending []int32 // the commands that may yet cancel
	for i, c := range text {
		switch last := len(pending) - 1; {
		case !p.isCode(c):
		case fixed.Overlaps(i, i+1), strings.IndexByte("+-<>", c) < 0:
			pending = pending[:0]
		case last >= 0 && printer.Undoes(text[pending[last]], c):
			text[pending[last]] = printer.Erased
			text[i] = printer.Erased
			pending = pending[:last]
			found = true
		default:
			pending = append(pending, int32(i))
		}
	}
	return found
}

var bfOps = [256]deadcode.Op{
	'+': {Kind: deadcode.Add, N: 1},
	'-': {Kind: deadcode.Add, N: -1},
	'>': {Kind: deadcode.Move, N: 1},
	'<': {Kind: deadcode.Move, N: -1},
	',': {Kind: deadcode.ReadOrKeep},
	'.': {Kind: deadcode.Print},
	'[': {Kind: deadcode.While},
	']': {Kind: deadcode.End},
}

// eraseDead erases dead code from a copy of the text, and reports whether there is
// any. It leaves the comment loops, and a command that is a comment's punctuation.
func (p bf) eraseDead(text []byte, commentLoops []printer.Span) bool {
	spans := slices.Concat(printer.Protected(p.text), commentLoops, p.closersBefore(commentLoops))
	fixed := printer.Cursor(printer.Merge(spans))
	tape := deadcode.Program{Wraps: true}
	for i, c := range text {
		if p.isCode(c) {
			o := bfOps[c]
			o.From, o.To = int32(i), int32(i+1)
			o.Fixed = fixed.Overlaps(i, i+1) || !p.respelt() && p.isPunctuation(i)
			tape.Append(o)
		}
	}
	dead := tape.DeadOps()
	for _, o := range dead {
		p.eraseCommands(text[o.From:o.To])
	}
	return len(dead) > 0
}

// closersBefore finds the "]" of each loop that holds a comment and has a comment
// loop straight after it, as "[one]" does in ">[one][two][three]". Without that "]",
// "[two]" would be no comment loop, and each repeat of simplifying would erase the
// brackets of one more.
func (p bf) closersBefore(commentLoops []printer.Span) (closers []printer.Span) {
	ends := map[int]bool{} // of the commands before comment loops
	for _, loop := range commentLoops {
		ends[p.codeEnd(p.text[:loop.From])] = true
	}
	for _, b := range p.blocks {
		if b.commented && ends[b.To] {
			closers = append(closers, printer.Span{From: b.To - 1, To: b.To})
		}
	}
	return closers
}

// isPunctuation reports whether the command at an offset reads as part of a
// comment, as in "well-known, too.".
func (f flat) isPunctuation(at int) bool {
	return at > 0 && f.isComment(f.text[at-1]) && strings.IndexByte(".,-:;!?", f.text[at]) >= 0
}

// eraseCommands marks the commands of text for [printer.RemoveErased].
func (a *alphabet) eraseCommands(text []byte) {
	for i, c := range text {
		if a.isCode(c) {
			text[i] = printer.Erased
		}
	}
}
