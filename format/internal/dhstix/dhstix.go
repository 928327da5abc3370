// Package dhstix prints dhstix.
//
// Every "|" and space is code, and five of them make a group. Each group is printed
// in brackets, so that no editor trims a space from it, and only tabs indent or pad.
//
// It may use grammar, internal/tape and the packages that format's printers share.
package dhstix

import (
	"iter"
	"strings"

	"esokit/format/internal/printer"
	"esokit/grammar"
)

// A program is its text.
type program string

// Load takes a normalized file in dhstix.
func Load(f *grammar.File) printer.Program { return program(f.Tree.(*grammar.DhstixTree).Text) }

const (
	groupSize  = 5
	groupWidth = len("[|| ||]") // as it is printed
)

func groupsOf(text string) iter.Seq[grammar.DhstixGroup] {
	return (&grammar.DhstixTree{Text: text}).Groups()
}

// isSplit reports whether a comment or a line end stands within a group.
func isSplit(g grammar.DhstixGroup) bool { return g.End-g.Start > groupSize }

func isCode(r rune) bool { return r == '|' || r == ' ' }

// codeLength is 1 for the characters that are code. With it, Commands needs no branch.
var codeLength = [256]uint8{'|': 1, ' ': 1}

func (p program) Commands() []byte {
	code := make([]byte, len(p)+1)
	n := 0
	for _, c := range []byte(p) {
		code[n] = c
		n += int(codeLength[c])
	}
	return code[:n]
}

func (p program) Minify() []byte {
	if code := p.Commands(); len(code) > 0 {
		return append(code, '\n')
	}
	return nil
}

func (p program) Layout(opts printer.Options) []byte {
	t := table{Options: opts, perRow: groupsIn(opts.Width)}
	t.Out = make([]byte, 0, 2*len(p))
	layOut := t.tidy
	if opts.Reflow {
		layOut = t.reflow
	}
	text := string(p)
	at := 0
	for _, region := range p.protected() {
		layOut(text[at:region.From])
		t.CopyLines(text[region.From:region.To])
		at = region.To
	}
	layOut(text[at:])
	return t.Out
}

// groupsIn returns how many groups go on a row of so many columns.
func groupsIn(width int) int { return max(width/groupWidth, 1) }

// wholeLines parts a text at each line end that stands between two groups. It yields
// each part, and how many lines that has: several, if a line end cuts a group.
func wholeLines(text string) iter.Seq2[printer.Span, int] {
	return func(yield func(printer.Span, int) bool) {
		var part printer.Span
		lines, code := 0, 0
		for line := range strings.Lines(text) {
			part.To += len(line)
			lines++
			code += strings.Count(line, "|") + strings.Count(line, " ")
			if code%groupSize != 0 {
				continue
			}
			if !yield(part, lines) {
				return
			}
			part.From = part.To
			lines = 0
		}
	}
}

// protected finds the lines that stay as they are. If a group spans several lines
// and one of them is protected, all are.
func (p program) protected() []printer.Span {
	regions := printer.Cursor(printer.Protected(string(p)))
	var grown []printer.Span
	for part := range wholeLines(string(p)) {
		if len(regions) == 0 {
			break
		}
		if regions.Overlaps(part.From, part.To) {
			grown = append(grown, part)
		}
	}
	return printer.Merge(grown)
}

// commentIn trims text that holds no code. It returns "" if the text is only layout:
// brackets and white space.
func commentIn(text string) string {
	for i := range len(text) {
		if c := text[i]; c != '[' && c != ']' && !printer.IsSpace(c) {
			return printer.Trim(text)
		}
	}
	return ""
}

// appendGroup appends a group in its brackets.
func appendGroup(out []byte, code grammar.DhstixCode) []byte {
	out = append(out, '[')
	out = code.Append(out)
	return append(out, ']')
}
