package brackets

import (
	"bytes"
	"math"
	"strings"

	"esokit/format/internal/columns"
	"esokit/format/internal/printer"
)

// This file lays out commented lines for [Options.FitComments].

const (
	// commentGap is the least distance from code to a comment that is moved.
	commentGap = 2
	// maxPunctuation is the most commands between two words of one comment.
	maxPunctuation = 2
)

// A sideComment is a line of code that ends in a comment.
type sideComment struct {
	margin              int
	line, code, comment string
	// The comment may start in any column from first to last. It was written at written.
	first, last, written int
	// beforeInput says that the program's input follows the comment.
	beforeInput bool
}

func (s sideComment) fits() bool { return s.first <= s.last }

// A fitter holds commented lines back until it knows their neighbours.
type fitter struct {
	*liner
	beside []sideComment
	before int      // the depth before those
	prose  []string // lines without code
}

// printedWidth returns the columns that a part of the text takes.
func (l *liner) printedWidth(text string) int {
	return columns.After(0, string(spell(l.alphabet, nil, text)), l.TabWidth)
}

// add takes a line with a comment. In a comment loop, commands are punctuation.
func (f *fitter) add(line string, inLoop, beforeInput bool) {
	text := printer.Trim(line)
	end := f.codeEnd(text)
	if end == 0 {
		f.flushBeside()
		f.prose = append(f.prose, printer.TrimEnd(line))
		return
	}
	f.flushProse()
	margin := f.margin(f.depth - f.leadingClosers(text))
	if code, comment := text[:end], printer.Trim(text[end:]); !f.hasComment(code) && !inLoop {
		width := f.printedWidth(comment)
		written := margin + f.printedWidth(text) - width
		if len(f.beside) == 0 {
			f.before = f.depth
		}
		f.beside = append(f.beside, sideComment{margin, text, code, comment, min(margin+f.printedWidth(code)+commentGap, written), f.Width - width, written, beforeInput})
		f.follow(code)
		return
	}
	f.flushBeside()
	switch {
	case margin+f.printedWidth(text) <= f.Width:
		f.keep(margin, text)
	case inLoop:
		f.wrap(margin, text)
	default:
		f.separate(text, beforeInput)
	}
}

func (f *fitter) flush() {
	f.flushBeside()
	f.flushProse()
}

// flushBeside puts a comment above its code if it does not fit beside it. Where
// that is so for half of the lines, all go above, because a mixture is hard to read.
func (f *fitter) flushBeside() {
	lines, wide := f.beside, 0
	for _, s := range lines {
		f.depth = f.before
		if !s.fits() {
			wide++
		}
	}
	for allAbove := 2*wide >= len(lines); len(lines) > 0; {
		n := 1
		if allAbove || !lines[0].fits() {
			f.separate(lines[0].line, lines[0].beforeInput)
		} else {
			n = f.align(lines)
		}
		lines = lines[n:]
	}
	f.beside = f.beside[:0]
}

// align prints as many lines as can have their comments in one column, and returns
// how many. They keep their own column if it fits, and else get the nearest.
func (f *fitter) align(lines []sideComment) (n int) {
	first, last, kept := 0, f.Width, true
	for ; n < len(lines) && max(first, lines[n].first) <= min(last, lines[n].last); n++ {
		first, last, kept = max(first, lines[n].first), min(last, lines[n].last), kept && lines[n].written == lines[0].written
	}
	// A comment alone has no column to keep once its code is spelt another way.
	if kept && lines[0].written <= last && (n > 1 || f.spellings == nil) {
		first = lines[0].written
	}
	for _, s := range lines[:n] {
		f.keep(s.margin, s.code+strings.Repeat(" ", max(first-s.margin-f.printedWidth(s.code), 0))+s.comment)
	}
	return n
}

// flushProse indents lines of comment as one, so that a diagram keeps its shape. As in
// [tidier.indentProse], the leftmost goes to the margin, and the lines from one that
// points at those above only go along.
func (f *fitter) flushProse() {
	indent := func(line string) int { return columns.After(0, printer.LeadingBlanks(line), f.TabWidth) }
	left, leftmost, points := math.MaxInt, math.MaxInt, false
	for i, line := range f.prose {
		leftmost = min(leftmost, indent(line))
		points = points || i > 0 && startsWithPointer(printer.Trim(line))
		if !points {
			left = leftmost
		}
	}
	shift := max(f.margin(f.depth)-left, -leftmost)
	for _, line := range f.prose {
		f.keep(indent(line)+shift, printer.Trim(line))
	}
	f.prose = f.prose[:0]
}

// separate is [fitter.split], except that the "!" before a program's input, and the
// comment that it ends, go below the code.
func (f *fitter) separate(line string, beforeInput bool) {
	if !beforeInput {
		f.split(line)
		return
	}
	end := f.codeEnd(line)
	if code := line[:end]; f.hasComment(code) {
		f.split(code)
	} else {
		f.fill(code)
	}
	f.keep(f.margin(f.depth), printer.Trim(line[end:]))
}

// split gives each comment of a line a line of its own, above its code. That is
// the code before the comment, unless the line starts with a comment.
func (f *fitter) split(line string) {
	trailing := !f.isComment(line[0])
	for line != "" && !printer.Full(f.Out) {
		start := f.commentStart(line, 0)
		if f.isDebugMark(line[start:]) {
			f.fill(line[:start])
			f.keep(f.margin(f.depth), "#")
			line = line[start+1:]
			continue
		}
		if start == len(line) { // only code follows a "#"
			f.fill(line)
			return
		}
		end := f.commentEnd(line, start)
		next := f.commentStart(line, end)
		if trailing && next < len(line) {
			next = end
		}
		var words, code []byte
		for _, c := range []byte(line[:next]) {
			if f.classes[c] < commandClass {
				words, code = append(words, c), append(code, ' ')
			} else {
				words, code = append(words, ' '), append(code, c)
			}
		}
		f.keep(f.margin(f.depth), string(bytes.Join(bytes.FieldsFunc(words, func(r rune) bool { return r <= ' ' }), []byte(" "))))
		f.fill(string(code))
		line = line[next:]
	}
}

// isDebugMark reports whether text starts with a "#" that has no words after it.
// Interpreters show the memory there, so it must keep its place among the commands.
func (a *alphabet) isDebugMark(text string) bool {
	rest, found := strings.CutPrefix(text, "#")
	return found && (printer.Trim(rest) == "" || !a.isComment(printer.Trim(rest)[0]))
}

func (a *alphabet) commentStart(line string, from int) int {
	for from < len(line) && !a.isComment(line[from]) {
		from++
	}
	return from
}

// commentEnd finds the end of a comment, which may hold punctuation.
func (a *alphabet) commentEnd(line string, start int) (end int) {
	for i, commands := start, 0; i < len(line) && commands <= maxPunctuation; i++ {
		if a.isComment(line[i]) {
			end, commands = i+1, 0
		} else if a.classes[line[i]] >= commandClass {
			commands++
		}
	}
	return end
}

// isolate puts line breaks between comment loops and the code round them, where a
// line is too wide as it is written or at its margin. It returns the new text, and the
// loops in that.
func (l *liner) isolate(text string, loops []printer.Span) (string, []printer.Span) {
	if len(loops) == 0 {
		return text, nil
	}
	var out strings.Builder
	var line printer.Span
	wide, copied := false, 0
	depth, followed := 0, 0 // the depth at an offset
	// breakAt copies the text up to an offset, and returns that offset in the copy.
	breakAt := func(at int) int {
		if at >= line.To {
			line = printer.Span{printer.LineStart(text, at), printer.LineEnd(text, at)}
			depth, followed = depth+l.netDepth(text[followed:line.From]), line.From
			written := printer.TrimEnd(text[line.From:line.To])
			indented := l.margin(depth-l.leadingClosers(printer.Trim(written))) + l.printedWidth(printer.Trim(written))
			wide = max(l.printedWidth(written), indented) > l.Width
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
		start := loop.From
		for start > copied && l.classes[text[start-1]] == prefixClass {
			start--
		}
		moved[i].From = breakAt(start) + loop.From - start
		moved[i].To = moved[i].From + loop.To - loop.From
		breakAt(loop.To)
	}
	return out.String() + text[copied:], moved
}

// wrap prints a line of a comment loop, broken between words if it is too wide.
// Commands are broken too, where no line holds them.
func (l *liner) wrap(margin int, line string) {
	if l.codeEnd(line) == 0 || margin+l.printedWidth(line) <= l.Width {
		l.keep(margin, line)
		return
	}
	indent := printer.LeadingBlanks(line)
	margin, line = min(margin+columns.After(0, indent, l.TabWidth), l.Width/2), line[len(indent):]
	for line != "" && !printer.Full(l.Out) {
		end := l.wrapPoint(line, l.Width-margin)
		l.keep(margin, printer.TrimEnd(line[:end]))
		line = printer.Trim(line[end:])
	}
}

// wrapPoint returns the end of as much of a line as fits in room.
func (a *alphabet) wrapPoint(line string, room int) int {
	blank, command := 0, 0 // the last places for a break, the better kind first
	for i := range len(line) {
		class := a.classes[line[i]]
		switch {
		case class == blankClass:
			blank = i
		case i > 0 && class >= commandClass && a.classes[line[i-1]] != prefixClass:
			command = i
		}
		room -= int(a.widths[line[i]])
		if a.separated && i > 0 && class >= commandClass && a.isComment(line[i-1]) {
			room--
		}
		if room < 0 && blank > 0 {
			return blank
		} else if room < 0 && command > 0 {
			return command
		}
	}
	return len(line)
}
