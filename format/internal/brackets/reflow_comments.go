package brackets

import (
	"bytes"
	"math"
	"slices"
	"strings"

	"esokit/format/internal/columns"
	"esokit/format/internal/printer"
)

const (
	// commentGap is the least distance from code to a comment that is moved.
	commentGap = 2
	// maxPunctuation is the most commands between two words of one comment.
	maxPunctuation = 2
)

// A fitter lays out the lines that have a comment, for the option FitComments. It holds
// them back until it knows their neighbours: either lines of code that end in a
// comment, or lines of comment alone.
type fitter struct {
	*writer
	beside      []sideComment
	windows     []columns.Window // one for each of beside
	depthBefore int              // the depth at the start of beside
	prose       []string
}

// A sideComment is a line of code that ends in a comment.
type sideComment struct {
	line, code, comment string
	margin              int
	column              int  // where the comment starts, if the line is only indented
	beforeInput         bool // the program's input follows the comment
}

// add takes a line with a comment. hasLoop says that it holds a comment loop, and
// beforeInput that the program's input follows it.
func (f *fitter) add(line string, hasLoop, beforeInput bool) {
	text := printer.Trim(line)
	end := f.codeEnd(text)
	if end == 0 {
		f.flushBeside()
		f.prose = append(f.prose, printer.TrimEnd(line))
		return
	}
	f.flushProse()
	margin := f.lineMargin(text)
	if code := text[:end]; !f.hasComment(code) && !hasLoop {
		f.addBeside(sideComment{line: text, code: code, comment: printer.Trim(text[end:]), margin: margin, beforeInput: beforeInput})
		return
	}
	f.flushBeside()
	switch {
	case margin+f.printedWidth(text) <= f.Width:
		f.printLine(margin, text)
	case hasLoop:
		f.wrapLoopLine(margin, text)
	default:
		f.raiseComments(text, beforeInput)
	}
}

func (f *fitter) addBeside(s sideComment) {
	if len(f.beside) == 0 {
		f.depthBefore = f.depth
	}
	f.depth += f.netDepth(s.code)
	width := f.printedWidth(s.comment)
	s.column = s.margin + f.printedWidth(s.line) - width
	f.beside = append(f.beside, s)
	f.windows = append(f.windows, columns.Window{
		First: min(s.margin+f.printedWidth(s.code)+commentGap, s.column),
		Last:  f.Width - width,
	})
}

func (f *fitter) flush() {
	f.flushBeside()
	f.flushProse()
}

// flushBeside prints the lines that end in a comment, in the groups that [columns.Fit] makes.
func (f *fitter) flushBeside() {
	if len(f.beside) == 0 {
		return
	}
	f.depth = f.depthBefore // printing follows the depth through them again
	for g := range columns.Fit(f.windows) {
		lines := f.beside[g.From:g.To]
		if g.Above {
			f.raiseComments(lines[0].line, lines[0].beforeInput)
			continue
		}
		column := columns.Align(f.windows[g.From:g.To], f.ownColumn(lines))
		for _, s := range lines {
			padding := max(column-s.margin-f.printedWidth(s.code), 0)
			f.printLine(s.margin, s.code+strings.Repeat(" ", padding)+s.comment)
		}
	}
	f.beside = f.beside[:0]
	f.windows = f.windows[:0]
}

// ownColumn returns the column that the comments of some lines already share, or else 0.
// A comment alone has no column to keep once its code is spelt another way.
func (f *fitter) ownColumn(lines []sideComment) int {
	column := lines[0].column
	differs := func(s sideComment) bool { return s.column != column }
	if slices.ContainsFunc(lines, differs) || len(lines) == 1 && f.respelt() {
		return 0
	}
	return column
}

// flushProse indents lines of comment as one, so that a diagram keeps its columns. As in
// [tidier.moveProse], the leftmost goes to the margin. A line that points at those
// above it, and any after that, only move along.
func (f *fitter) flushProse() {
	indent := func(line string) int { return f.ColumnAfter(0, printer.LeadingBlanks(line)) }
	anchor := math.MaxInt   // the indentation that goes to the margin
	leftmost := math.MaxInt // the least of all
	points := false
	for i, line := range f.prose {
		leftmost = min(leftmost, indent(line))
		points = points || i > 0 && startsWithPointer(printer.Trim(line))
		if !points {
			anchor = leftmost
		}
	}
	shift := max(f.Margin(f.depth)-anchor, -leftmost)
	for _, line := range f.prose {
		f.printLine(indent(line)+shift, printer.Trim(line))
	}
	f.prose = f.prose[:0]
}

// raiseComments is [fitter.splitLine], except that the "!" before a program's input,
// and the comment that it ends, go below the code.
func (f *fitter) raiseComments(line string, beforeInput bool) {
	if !beforeInput {
		f.splitLine(line)
		return
	}
	end := f.codeEnd(line)
	if code := line[:end]; f.hasComment(code) {
		f.splitLine(code)
	} else {
		f.fill(code)
	}
	f.printLine(f.Margin(f.depth), printer.Trim(line[end:]))
}

// splitLine gives each comment of a line a line of its own, above the code that it is
// about. In "+++ add >> move" that is the code before it. In a line that starts with a
// comment, such as "add +++ move >>", it is the code after it.
func (f *fitter) splitLine(line string) {
	codeFirst := !f.isComment(line[0])
	for line != "" && !printer.TooLarge(f.Out) {
		start := f.commentStart(line, 0)
		if f.isDebugMark(line[start:]) {
			f.fill(line[:start])
			f.printLine(f.Margin(f.depth), "#")
			line = line[start+1:]
			continue
		}
		if start == len(line) { // only code follows a "#"
			f.fill(line)
			return
		}
		end := f.commentEnd(line, start)
		// The code after a comment goes with it, unless a later comment is about that code.
		if next := f.commentStart(line, end); !codeFirst || next == len(line) {
			end = next
		}
		words, code := f.unmix(line[:end])
		f.printLine(f.Margin(f.depth), words)
		f.fill(code)
		line = line[end:]
	}
}

// unmix returns the words of a text, with one space between them, and its code,
// with spaces in place of all else.
func (a *alphabet) unmix(text string) (words, code string) {
	onlyWords, onlyCode := []byte(text), []byte(text)
	for i := range len(text) {
		if a.isCode(text[i]) {
			onlyWords[i] = ' '
		} else {
			onlyCode[i] = ' '
		}
	}
	fields := bytes.FieldsFunc(onlyWords, func(r rune) bool { return r <= ' ' })
	return string(bytes.Join(fields, []byte(" "))), string(onlyCode)
}

// isDebugMark reports whether text starts with a "#" that has no words after it.
// Interpreters show the memory there, so it must keep its place among the commands.
func (a *alphabet) isDebugMark(text string) bool {
	rest, found := strings.CutPrefix(text, "#")
	if !found {
		return false
	}
	rest = printer.TrimStart(rest)
	return rest == "" || !a.isComment(rest[0])
}

// commentEnd finds the end of the comment at start. A few commands between its words
// count as punctuation, as in "well-known, too".
func (a *alphabet) commentEnd(line string, start int) (end int) {
	commands := 0 // since the last word
	for i := start; i < len(line) && commands <= maxPunctuation; i++ {
		if a.isComment(line[i]) {
			end = i + 1
			commands = 0
		} else if a.isCode(line[i]) {
			commands++
		}
	}
	return end
}
