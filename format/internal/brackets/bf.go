package brackets

import (
	"slices"
	"strings"

	"esokit/format/internal/deadcode"
	"esokit/format/internal/printer"
	"esokit/grammar"
)

func bfAlphabet() *alphabet { return newAlphabet("><+-.,", "", "[", "]").phrased("><", ".") }

type bf struct{ flat }

func LoadBF(f *grammar.File) printer.Program {
	if f.Language() != grammar.BF {
		return loadRespelling(f)
	}
	return bf{flatten(bfAlphabet(), f)}
}

func (p bf) Layout(opts printer.Options) []byte { return p.flat.layout(opts, p.commentLoops()) }

// commentLoops finds the loops that hold a comment and never run, because they
// come first or straight after another loop.
func (p bf) commentLoops() []printer.Span {
	return p.skipped(func(at int) bool {
		end := p.codeEnd(p.text[:at])
		return end == 0 || p.text[end-1] == ']'
	})
}

// simplify cancels commands and drops dead code, until there is no more:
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
	if !p.cancel(text, printer.Merge(append(printer.Untouchable(p.text), loops...))) && !p.eraseDead(text, loops) {
		return p, false
	}
	return bf{p.withText(grammar.BF, printer.RemoveErased(text, p.isComment, ' '))}, true
}

// cancel erases the commands that undo each other, and reports whether any do.
func (p bf) cancel(text []byte, fixed printer.Cursor) (found bool) {
	var pending []int32 // the commands that may yet cancel
	for i, c := range text {
		switch last := len(pending) - 1; {
		case p.classes[c] < commandClass:
		case fixed.Touches(printer.Span{i, i + 1}), strings.IndexByte("+-<>", c) < 0:
			pending = pending[:0]
		case last >= 0 && printer.Undoes(text[pending[last]], c):
			text[pending[last]], text[i], pending, found = printer.Erased, printer.Erased, pending[:last], true
		default:
			pending = append(pending, int32(i))
		}
	}
	return found
}

var bfOps = [256]deadcode.Op{
	'+': {Kind: deadcode.OpAdd, N: 1}, '-': {Kind: deadcode.OpAdd, N: -1}, '>': {Kind: deadcode.OpMove, N: 1}, '<': {Kind: deadcode.OpMove, N: -1},
	',': {Kind: deadcode.OpUpdate}, '.': {Kind: deadcode.OpPrint}, '[': {Kind: deadcode.OpWhile}, ']': {Kind: deadcode.OpEnd},
}

// eraseDead erases dead code, and reports whether there is any. It leaves the
// comment loops, and a command that is a comment's punctuation.
func (p bf) eraseDead(text []byte, commentLoops []printer.Span) bool {
	fixed := printer.Cursor(printer.Merge(slices.Concat(printer.Untouchable(p.text), commentLoops, p.guards(commentLoops))))
	tape := deadcode.TapeProgram{Wraps: true}
	for i, c := range text {
		if p.classes[c] >= commandClass {
			o := bfOps[c]
			o.From, o.To = int32(i), int32(i+1)
			o.Fixed = fixed.Touches(printer.Span{i, i + 1}) || p.spellings == nil && p.isPunctuation(i)
			tape.Add(o)
		}
	}
	dead := tape.DeadOps()
	for _, o := range dead {
		p.erase(text[o.From:o.To])
	}
	return len(dead) > 0
}

// guards finds the "]" of each loop that holds a comment and has a
// comment loop straight after it, as in ">[one][two][three]". Without that "]" the
// next would be no comment loop, and the row would be taken apart, a loop a round.
func (p bf) guards(commentLoops []printer.Span) (guards []printer.Span) {
	guarded := map[int]bool{} // the ends of the commands before comment loops
	for _, loop := range commentLoops {
		guarded[p.codeEnd(p.text[:loop.From])] = true
	}
	for _, b := range p.blocks {
		if b.commented && guarded[b.To] {
			guards = append(guards, printer.Span{b.To - 1, b.To})
		}
	}
	return guards
}

// isPunctuation reports whether the command at an offset reads as part of a
// comment, as in "well-known, too.".
func (f flat) isPunctuation(at int) bool {
	return at > 0 && f.isComment(f.text[at-1]) && strings.IndexByte(".,-:;!?", f.text[at]) >= 0
}

// erase marks the commands of text for [removeErased].
func (a *alphabet) erase(text []byte) {
	for i, c := range text {
		if a.classes[c] >= commandClass {
			text[i] = printer.Erased
		}
	}
}
