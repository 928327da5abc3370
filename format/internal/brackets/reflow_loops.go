package brackets

import (
	"strings"

	"esokit/format/internal/printer"
)

// This file keeps comment loops within the width, for the option FitComments.

// isolateLoops puts line breaks between comment loops and the code around them, on
// lines that are too wide. It returns the new text, and the loops in that.
func (w *writer) isolateLoops(text string, loops []printer.Span) (string, []printer.Span) {
	if len(loops) == 0 {
		return text, nil
	}
	var (
		out    strings.Builder
		copied int          // how much of the text is in out
		line   printer.Span // the current line, from its last new break on
		wide   bool         // that line is too wide
		// depth is how many loops are open at the offset depthAt.
		depth, depthAt int
	)
	// breakAt copies the text up to an offset, and adds a line break if that is in the
	// middle of a wide line. It returns the length of the copy.
	breakAt := func(at int) int {
		if at >= line.To {
			line = printer.LineAt(text, at)
			depth += w.netDepth(text[depthAt:line.From])
			depthAt = line.From
			wide = w.isTooWide(text[line.From:line.To], depth)
		}
		out.WriteString(text[copied:at])
		copied = at
		if wide && printer.Trim(text[line.From:at]) != "" && printer.Trim(text[at:line.To]) != "" {
			out.WriteByte('\n')
			line.From = at
		}
		return out.Len()
	}
	moved := make([]printer.Span, len(loops))
	for i, loop := range loops {
		start := loop.From // of the loop's prefixes, which stay with it
		for start > copied && w.isPrefix(text[start-1]) {
			start--
		}
		shift := breakAt(start) - start
		moved[i] = printer.Span{From: loop.From + shift, To: loop.To + shift}
		breakAt(loop.To)
	}
	return out.String() + text[copied:], moved
}

// isTooWide reports whether a line that starts at a depth is too wide, either as it
// is written or at its margin.
func (w *writer) isTooWide(line string, depth int) bool {
	text := printer.Trim(line)
	indented := w.Margin(depth-w.leadingClosers(text)) + w.printedWidth(text)
	return max(w.printedWidth(printer.TrimEnd(line)), indented) > w.Width
}

// wrapLoopLine prints a line of a comment loop. If that holds a command and is too
// wide, it is broken between words, or else between commands.
func (w *writer) wrapLoopLine(margin int, line string) {
	if w.codeEnd(line) == 0 || margin+w.printedWidth(line) <= w.Width {
		w.printLine(margin, line)
		return
	}
	indent := printer.LeadingBlanks(line)
	margin = min(margin+w.ColumnAfter(0, indent), w.Width/2)
	line = line[len(indent):]
	for line != "" && !printer.TooLarge(w.Out) {
		end := w.wrapPoint(line, w.Width-margin)
		w.printLine(margin, printer.TrimEnd(line[:end]))
		line = printer.Trim(line[end:])
	}
}

// wrapPoint returns the end of as much of a line as fits in room.
func (a *alphabet) wrapPoint(line string, room int) int {
	lastBlank, lastCommand := 0, 0
	for i := range len(line) {
		c := line[i]
		switch {
		case a.classes[c] == blankClass:
			lastBlank = i
		case i > 0 && a.isCode(c) && !a.isPrefix(line[i-1]):
			lastCommand = i
		}
		room -= int(a.widths[c])
		if a.separated && i > 0 && a.isCode(c) && a.isComment(line[i-1]) {
			room-- // for the space that parts the two
		}
		switch {
		case room >= 0:
		case lastBlank > 0:
			return lastBlank
		case lastCommand > 0:
			return lastCommand
		}
	}
	return len(line)
}
