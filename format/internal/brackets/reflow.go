package brackets

import (
	"strings"

	"esokit/format/internal/printer"
	"esokit/internal/limit"
)

// A liner lays out a flat text afresh. It sorts the lines into four kinds:
//
//   - those that are off, or in a comment loop of several lines, stay as they are;
//   - blank ones part paragraphs;
//   - those with a comment keep their code, and are indented;
//   - the others are gathered into paragraphs, which are filled afresh.
type liner struct {
	*alphabet
	printer.Options
	printer.Page
	depth int
	// keepGaps says that fill leaves the white space between commands in place.
	keepGaps bool

	// These are reused from paragraph to paragraph.
	code []byte
	open []opening
}

// reflow lays the program out, given its comment loops, and whether its input follows it.
func (f flat) reflow(opts printer.Options, commentLoops []printer.Span, hasInput bool) []byte {
	l := liner{alphabet: f.alphabet, Options: opts}
	size := f.size(f.text)
	if opts.FitComments {
		f.text, commentLoops = l.isolate(f.text, commentLoops)
	}
	l.Out = make([]byte, 0, min(size+size/2, limit.Output)+1024)
	off, loops := printer.Cursor(printer.OffRegions(f.text)), printer.Cursor(commentLoops)
	paragraph, at := 0, 0
	fit := fitter{liner: &l}
	for line := range strings.Lines(f.text) {
		here := printer.Span{at, at + len(line)}
		at = here.To
		isOff := off.Touches(here)
		ahead := loops
		hasLoop := ahead.Touches(here)
		inLoop := loops.Crosses(here, strings.HasSuffix(line, "\n"))
		text := printer.Trim(line)
		if !isOff && !inLoop && text != "" && !l.hasComment(text) {
			continue
		}
		if paragraph < here.From || isOff || inLoop || text == "" {
			fit.flush()
		}
		l.fill(f.text[paragraph:here.From])
		paragraph = here.To
		switch {
		case isOff:
			l.keep(0, strings.TrimSuffix(line, "\n"))
		case opts.FitComments && here.From == 0 && strings.HasPrefix(line, "#!"):
			l.keep(0, text)
		case inLoop && opts.FitComments:
			l.wrap(0, printer.TrimEnd(line))
		case inLoop:
			l.keep(0, printer.TrimEnd(line))
		case text == "":
			l.Blank = true
		case opts.FitComments:
			fit.add(line, hasLoop, hasInput && here.To == len(f.text))
		default:
			l.keep(l.margin(l.depth-l.leadingClosers(text)), text)
		}
		if printer.Full(l.Out) {
			return l.Out
		}
	}
	fit.flush()
	l.fill(f.text[paragraph:])
	return l.Out
}

// margin returns the indentation at a depth.
func (l *liner) margin(depth int) int {
	return int(min(int64(depth)*int64(l.Indent), int64(l.Width/2)))
}

func (l *liner) leadingClosers(line string) (n int) {
	for _, c := range []byte(line) {
		switch l.classes[c] {
		case closeClass:
			n++
		case prefixClass:
		default:
			return n
		}
	}
	return n
}

// keep prints a line without rearranging it.
func (l *liner) keep(margin int, line string) {
	l.Begin(margin)
	l.Out = spell(l.alphabet, l.Out, line)
	l.End()
	l.follow(line)
}

// follow keeps the depth up to date.
func (l *liner) follow(line string) { l.depth += l.netDepth(line) }

// netDepth returns how many more loops a text opens than it closes.
func (a *alphabet) netDepth(text string) (n int) {
	for i := range len(text) {
		switch a.classes[text[i]] {
		case openClass:
			n++
		case closeClass:
			n--
		}
	}
	return n
}
