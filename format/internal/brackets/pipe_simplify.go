package brackets

import (
	"slices"
	"strings"

	"esokit/format/internal/printer"
	"esokit/grammar"
)

// Simplify drops dead code, until there is no more.
func (p pipe) Simplify(minify bool) printer.Program {
	if minify {
		p.flat = p.withText(grammar.Pipe, string(p.Commands()))
	}
	return printer.SimplifyFully(p, pipe.simplifyOnce)
}

func (p pipe) simplifyOnce() (simpler pipe, changed bool) {
	// "#" and "!" are commands, so a first line that starts with them is protected as a
	// "#!" line only if it also holds a comment.
	regions := printer.OffRegions(p.text)
	if firstLine, _, _ := strings.Cut(p.text, "\n"); p.hasComment(firstLine) {
		regions = printer.Protected(p.text)
	}
	e := pipeEraser{flat: p.flat, marked: []byte(p.text), fixed: make([]bool, len(p.text))}
	for _, s := range append(regions, p.commentLoops()...) {
		for i := s.From; i < s.To; i++ {
			e.fixed[i] = true
		}
	}
	// Each pass relies on code that another may drop, so the program is read afresh
	// as soon as one drops anything.
	for _, pass := range []func(){e.dropOverwritten, e.dropNeverRun, e.dropTrailing} {
		pass()
		if e.found {
			return pipe{p.withText(grammar.Pipe, printer.RemoveErased(e.marked, p.isComment, ' '))}, true
		}
	}
	return p, false
}

// A pipeEraser erases the dead commands of a program from a copy of its text.
type pipeEraser struct {
	flat
	marked []byte // that copy
	fixed  []bool // for each byte, whether it must stay
	found  bool   // something has been erased
}

// prefixed reports whether a prefix that has not been erased acts on an offset.
func (e *pipeEraser) prefixed(at int) bool { return at > 0 && e.isPrefix(e.marked[at-1]) }

// end returns where the command or the block at an offset ends.
func (e *pipeEraser) end(at int) int {
	if e.classes[e.text[at]] != openClass {
		return at + 1
	}
	i, _ := slices.BinarySearchFunc(e.blocks, at, func(b block, at int) int { return b.From - at })
	return e.blocks[i].To
}

// tryErase erases the commands of a span, unless it holds a comment, its
// punctuation, or something fixed. It reports whether it has.
func (e *pipeEraser) tryErase(from, to int) bool {
	if e.isPunctuation(from) || slices.Contains(e.fixed[from:to], true) || e.hasComment(e.text[from:to]) {
		return false
	}
	e.erase(from, to)
	return true
}

func (e *pipeEraser) erase(from, to int) {
	e.eraseCommands(e.marked[from:to])
	e.found = e.found || slices.Contains(e.marked[from:to], printer.Erased)
}

// dropOverwritten drops changes to the register that the next command overwrites:
//
//	++-+#:^  becomes  -+#^
//
// It leaves a command that follows a prefix, and does not look past a comment,
// where "-" and ":" are mostly punctuation.
func (e *pipeEraser) dropOverwritten() {
	unread := 0 // where the changes start that nothing has read
	for i, c := range []byte(e.text) {
		switch {
		case e.prefixed(i), e.fixed[i]:
			unread = i + 1
		case c == '-' || c == ':':
			e.erase(unread, i)
			unread = i
		case c == '^' || c == '<':
			e.erase(unread, i)
			unread = i + 1
		case c != '+' && c != '=' && e.classes[c] != blankClass:
			unread = i + 1
		}
	}
}

// dropNeverRun follows the register forwards. It drops what is always skipped, a
// "?" that never skips, a "-" or ">" on 0, and what follows a halt or an endless loop:
//
//	-?(+>)+?>!+;<>  becomes  +>;
func (e *pipeEraser) dropNeverRun() {
	const (
		zero = iota
		positive
		unknown
	)
	register := zero
	var entered []bool // for each open block, whether it is sure to run
	for i := 0; i < len(e.text); {
		c := e.text[i]
		next := i + 1
		touchesCode := next < len(e.text) && e.isCode(e.text[next])
		switch {
		case !e.isCode(c):
		case e.classes[c] == openClass:
			entered = append(entered, !e.prefixed(i))
			if c == '[' || e.prefixed(i) {
				register = unknown
			}
		case e.classes[c] == closeClass:
			endless := c == ']' && entered[len(entered)-1] && !e.prefixed(i)
			if endless {
				next = e.dropRestOfBlock(next)
			}
			entered = entered[:len(entered)-1]
			register = unknown
		case e.prefixed(i):
			register = unknown
		case c == '!', c == '?' && register == zero:
			if touchesCode {
				next = e.dropSkipped(i)
			}
		case c == '?' && register == positive && touchesCode:
			e.tryErase(i, next)
		case (c == '-' || c == '>') && register == zero:
			e.tryErase(i, next)
		case c == '-':
			register = zero
		case c == '+':
			register = positive
		case c == ';':
			next = e.dropRestOfBlock(next)
		case strings.IndexByte("^:=<", c) >= 0:
			register = unknown
		}
		i = next
	}
}

// dropSkipped drops a prefix that always skips, with the command or block that it
// skips, if it can. It returns the offset at which to go on.
func (e *pipeEraser) dropSkipped(prefix int) int {
	skipped := prefix + 1
	if c := e.text[skipped]; e.isPrefix(c) || e.classes[c] == closeClass {
		return skipped
	}
	end := e.end(skipped)
	if dropped := e.tryErase(prefix, end); !dropped {
		return skipped
	}
	return end
}

// dropRestOfBlock drops what it can from an offset up to the end of the block around
// it, and returns that end.
func (e *pipeEraser) dropRestOfBlock(at int) int {
	for ; at < len(e.text) && e.classes[e.text[at]] != closeClass; at = e.end(at) {
		e.tryErase(at, e.end(at))
	}
	return at
}

// dropTrailing drops what follows the last command that may read, print or loop:
//
//	(<>+#)(^);  becomes  (<>)
func (e *pipeEraser) dropTrailing() {
	for i := strings.LastIndexAny(e.text, "<>]") + 1; i < len(e.text); {
		next := i + 1
		if e.text[i] != ')' {
			// If a scope must stay, its commands are tried one by one.
			if dropped := e.tryErase(i, e.end(i)); dropped {
				next = e.end(i)
			}
		}
		i = next
	}
}
