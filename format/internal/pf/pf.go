// Package pf prints pythonf--k, which has one instruction or one loop on each line.
//
// It may use grammar, internal/tape and the packages that format's printers share.
package pf

import (
	"unicode"
	"unicode/utf8"

	"esokit/format/internal/printer"
	"esokit/grammar"
)

// A program is its lines. An instruction whose Op is 0 is a comment, or blank.
type program []grammar.PFLine

// Load takes a normalized file in pythonf--k.
func Load(f *grammar.File) printer.Program { return program(f.Tree.(*grammar.PFTree).Lines) }

// A style says how much of an instruction's spelling is kept.
type style struct {
	minify bool
	// widths[n] is how many of the program's numbers are n bytes wide, padding included.
	// A count stops at 2. It is nil if no padding is kept.
	widths []uint8
}

// offLines reports for each line whether formatting is off.
func (p program) offLines() []bool {
	lines := make([]bool, len(p))
	off := false
	for i, line := range p {
		wasOff := off
		if in := line.Instruction; in != nil && in.Op == 0 {
			off = printer.OffAfter(in.Text, off)
		}
		lines[i] = wasOff || off
	}
	return lines
}

func (p program) Layout(opts printer.Options) []byte {
	var page printer.Page
	var s style
	if !opts.Reflow {
		s.widths = p.numberWidths()
	}
	off := p.offLines()
	for i, line := range p {
		blank := line.Loop == nil && printer.Trim(line.Instruction.Text) == ""
		if blank && !off[i] {
			page.EndParagraph()
			continue
		}
		page.BeginLine(0)
		switch {
		case off[i]:
			page.Out = appendAsWritten(page.Out, line)
		case line.Loop != nil:
			page.Out = s.appendLoop(page.Out, line.Loop)
		default:
			page.Out = s.appendInstruction(page.Out, line.Instruction)
		}
		page.EndLine()
	}
	return page.Out
}

func (p program) Commands() []byte { return p.Minify() }

func (p program) Minify() []byte {
	s := style{minify: true}
	var out []byte
	for _, line := range p {
		out = printer.Grow(out)
		start := len(out)
		if line.Loop != nil {
			out = s.appendLoop(out, line.Loop)
		} else if line.Instruction.Op != 0 {
			out = s.appendInstruction(out, line.Instruction)
		}
		if len(out) > start {
			out = append(out, '\n')
		}
	}
	return out
}

func appendAsWritten(out []byte, line grammar.PFLine) []byte {
	if line.Loop == nil {
		return append(out, line.Instruction.Text...)
	}
	out = append(out, "~("...)
	bodyEnd := 0
	for _, in := range line.Loop.Body {
		out = append(out, in.Text...)
		out = append(out, ';')
		bodyEnd = in.Offset + len(in.Text)
	}
	count := line.Loop.Count
	if count.Offset != bodyEnd+len(";") { // the author wrote no last ";"
		out = out[:len(out)-1]
	}
	return append(out, count.Text...)
}

// appendLoop drops parts that are only white space. It drops a last ";" too,
// except after a ")", which the author's interpreter would strip.
func (s style) appendLoop(out []byte, loop *grammar.PFLoop) []byte {
	start := len(out)
	out = append(out, "~("...)
	parts := 0
	for i := range loop.Body {
		in := &loop.Body[i]
		if in.Op == 0 && (s.minify || printer.Trim(in.Text) == "") {
			continue
		}
		if parts > 0 {
			out = append(out, ';')
		}
		out = s.appendInstruction(out, in)
		parts++
	}
	switch {
	case parts == 0 && s.minify:
		return out[:start]
	case parts == 0: // a body cannot be empty
		out = append(out, ' ')
	case out[len(out)-1] == ')':
		out = append(out, ';')
	}
	out = append(out, "):"...)
	return s.appendNumber(out, loop.Count.N, writtenCount(loop))
}

func (s style) appendInstruction(out []byte, in *grammar.PFInstruction) []byte {
	switch in.Op {
	case '_', '$':
		return append(out, in.Text...)
	case '!', '/', '\\':
		if s.minify {
			return append(out, in.Op)
		}
		return append(out, printer.TrimEnd(in.Text)...) // what follows the command is a comment
	case 0:
		return append(out, printer.TrimEnd(in.Text)...) // its indentation is what keeps a line from running
	}
	out = append(out, in.Op)
	switch {
	case in.Round:
		return append(out, '$')
	case in.N == 1 && (s.minify || len(in.Text) == 1):
		return out
	case in.Op == '^' && isVisibleCharacter(in.Text[1:], rune(in.N)):
		return append(out, in.Text[1:]...)
	}
	return s.appendNumber(out, in.N, writtenArgument(in))
}

// isVisibleCharacter reports whether text is just r. It leaves out white space,
// which an editor would trim, and digits, which are read as a number.
func isVisibleCharacter(text string, r rune) bool {
	first, size := utf8.DecodeRuneInString(text)
	return first == r && size == len(text) && unicode.IsGraphic(r) && !unicode.IsSpace(r) && !unicode.IsDigit(r)
}
