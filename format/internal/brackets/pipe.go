package brackets

import (
	"slices"
	"strings"

	"esokit/format/internal/printer"
	"esokit/grammar"
)

type pipe struct{ flat }

func LoadPipe(f *grammar.File) printer.Program {
	return pipe{flatten(newAlphabet("#^-+:<>=;", "?!~", "[(", "])").phrased("-", "#>"), f)}
}

func (p pipe) Layout(opts printer.Options) []byte {
	loops := p.commentLoops()
	if opts.Reflow && opts.FitComments {
		// The moves "~#^" and "#~^" of a translation stay whole.
		p.phrased("-+#", "^>")
		// A block after "?!" does run, for a register of 0.
		loops = p.skipped(func(at int) bool { return strings.HasSuffix(p.text[:at], "!") && !strings.HasSuffix(p.text[:at], "?!") })
	}
	return p.flat.layout(opts, loops)
}

// commentLoops finds the blocks that hold a comment and follow a "!".
func (p pipe) commentLoops() []printer.Span {
	return p.skipped(func(at int) bool { return at > 0 && p.text[at-1] == '!' })
}

// simplify drops dead code, until there is no more.
func (p pipe) Simplify(minify bool) printer.Program {
	if minify {
		p.flat = p.withText(grammar.Pipe, string(p.Commands()))
	}
	return printer.SimplifyFully(p, pipe.simplifyOnce)
}

func (p pipe) simplifyOnce() (simpler pipe, changed bool) {
	// "#!" is code, unless a comment shares its line.
	regions := printer.OffRegions(p.text)
	if p.hasComment(p.text[:printer.LineEnd(p.text, 0)]) {
		regions = printer.Untouchable(p.text)
	}
	e := pipeEraser{flat: p.flat, marked: []byte(p.text), fixed: make([]bool, len(p.text))}
	for _, s := range append(regions, p.commentLoops()...) {
		for i := s.From; i < min(s.To, len(e.fixed)); i++ {
			e.fixed[i] = true
		}
	}
	// Each pass relies on code that another may drop, so only one has its way.
	for _, pass := range []func(){e.overwritten, e.neverRun, e.trailing} {
		pass()
		if e.found {
			return pipe{p.withText(grammar.Pipe, printer.RemoveErased(e.marked, p.isComment, ' '))}, true
		}
	}
	return p, false
}

// A pipeEraser marks the dead commands of a program.
type pipeEraser struct {
	flat
	marked []byte
	fixed  []bool
	found  bool
}

// prefixed reports whether a prefix that has not been dropped acts on an offset.
func (e *pipeEraser) prefixed(at int) bool { return at > 0 && e.classes[e.marked[at-1]] == prefixClass }

// block returns the block that opens at an offset.
func (e *pipeEraser) block(at int) block {
	i, _ := slices.BinarySearchFunc(e.blocks, at, func(b block, at int) int { return b.From - at })
	return e.blocks[i]
}

// end returns where the command or the block at an offset ends.
func (e *pipeEraser) end(at int) int {
	if e.classes[e.text[at]] == openClass {
		return e.block(at).To
	}
	return at + 1
}

// drop erases the commands of a span, unless it holds a comment, its
// punctuation, or something fixed. It reports whether it has.
func (e *pipeEraser) drop(from, to int) bool {
	if e.isPunctuation(from) || slices.Contains(e.fixed[from:to], true) || e.hasComment(e.text[from:to]) {
		return false
	}
	e.dropCommands(from, to)
	return true
}

func (e *pipeEraser) dropCommands(from, to int) {
	e.erase(e.marked[from:to])
	e.found = e.found || slices.Contains(e.marked[from:to], printer.Erased)
}

// overwritten drops changes to the register that the next command overwrites:
//
//	++-+#:^  becomes  -+#^
//
// It leaves a command that follows a prefix, and does not look past a comment,
// where "-" and ":" are mostly punctuation.
func (e *pipeEraser) overwritten() {
	unread := 0 // where the changes start that nothing has read
	for i, c := range []byte(e.text) {
		switch {
		case e.prefixed(i), e.fixed[i]:
			unread = i + 1
		case c == '-' || c == ':':
			e.dropCommands(unread, i)
			unread = i
		case c == '^' || c == '<':
			e.dropCommands(unread, i)
			unread = i + 1
		case c != '+' && c != '=' && e.classes[c] != blankClass:
			unread = i + 1
		}
	}
}

// neverRun follows the register forwards. It drops what is always skipped, a
// "?" that never skips, a "-" or ">" on 0, and what follows a halt or an endless loop:
//
//	-?(+>)+?>!+;<>  becomes  +>;
func (e *pipeEraser) neverRun() {
	const zero, positive, unknown = 0, 1, 2
	register := zero
	var entered []bool // for each open block, whether it is sure to run
	for i := 0; i < len(e.text); i++ {
		c, stops := e.text[i], false
		skips := i+1 < len(e.text) && e.classes[e.text[i+1]] >= commandClass
		switch class := e.classes[c]; {
		case class < commandClass:
		case class == openClass:
			entered = append(entered, !e.prefixed(i))
			if c == '[' || e.prefixed(i) {
				register = unknown
			}
		case class == closeClass:
			stops = c == ']' && entered[len(entered)-1] && !e.prefixed(i)
			entered, register = entered[:len(entered)-1], unknown
		case e.prefixed(i):
			register = unknown
		case c == '!' || c == '?' && register == zero:
			if skips && strings.IndexByte("?!~])", e.text[i+1]) < 0 && e.drop(i, e.end(i+1)) {
				i = e.end(i+1) - 1
			}
		case c == '?' && register == positive && skips, (c == '-' || c == '>') && register == zero:
			e.drop(i, i+1)
		case c == '-':
			register = zero
		case c == '+':
			register = positive
		case c == ';':
			stops = true
		case strings.IndexByte("^:=<", c) >= 0:
			register = unknown
		}
		for ; stops && i+1 < len(e.text) && e.classes[e.text[i+1]] != closeClass; i = e.end(i+1) - 1 {
			e.drop(i+1, e.end(i+1))
		}
	}
}

// trailing drops what follows the last command that may read, print or loop:
//
//	(<>+#)(^);  becomes  (<>)
func (e *pipeEraser) trailing() {
	for i := strings.LastIndexAny(e.text, "<>]") + 1; i < len(e.text); i++ {
		switch c := e.text[i]; {
		case c == '(' && e.drop(i, e.end(i)):
			i = e.end(i) - 1
		case c != '(' && c != ')':
			e.drop(i, i+1)
		}
	}
}
