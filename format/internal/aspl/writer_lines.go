package aspl

import (
	"strings"
	"unicode/utf8"

	"esokit/format/internal/printer"
)

// A position says where a writer is. Line breaks and white space are not printed
// as they are met, but owed until some text follows. So breaks can be joined, a
// wrap can replace a gap, and a jump lands on its command and not before a break.
type position struct {
	chars     int  // the characters printed so far
	column    int  // in characters too, except that an indenting tab counts up to its stop
	lineStart int  // an offset in out
	hasText   bool // some text has been printed, other than the "#!" line
	off       bool // formatting is off
	wrapped   bool // a line that was too wide has been broken

	// The items from itemsPlaced up to itemsSeen start at the next text.
	itemsPlaced, itemsSeen int

	breaks int    // the line ends that are owed
	indent string // the next line's indentation if a break is owed, and else this line's
	gap    string // the blank blocks that are owed
	spaces string // the white space outside blocks since the last text or line end
}

func (w *writer) recordStarts() {
	for ; w.itemsPlaced < w.itemsSeen; w.itemsPlaced++ {
		w.starts[w.itemsPlaced] = int32(w.chars)
	}
}

// atLineStart reports whether a line break is printed before the next text.
func (w *writer) atLineStart() bool { return w.breaks > 0 && len(w.out) > 0 }

// oweBreaks owes n more line ends, and then an indentation.
func (w *writer) oweBreaks(n int, indent string) {
	w.flushGap()
	w.breaks += n
	w.replaceSpace(indent)
}

// replaceSpace drops the white space that is owed, and sets the indentation.
func (w *writer) replaceSpace(indent string) {
	w.indent = indent
	w.gap, w.spaces = "", ""
}

// oweSpaces notes white space outside a block. Before the first text of the file,
// where no break can hold it, it becomes a block as wide as a break would be.
func (w *writer) oweSpaces(spaces string) {
	w.spaces += spaces
	if w.hasText || w.atLineStart() || w.gap != "" {
		return
	}
	if n := w.ColumnAfter(0, w.spaces); n > 1 && w.Width > 2*n {
		w.gap = blankBlock(n + len("]"))
	}
}

// flushGap prints the blank blocks that no text follows on their line. It drops one
// that oweSpaces made, since there is nothing to indent.
func (w *writer) flushGap() {
	if w.gap != "" && (w.hasText || w.spaces == "") {
		w.beginText()
	}
	w.gap = ""
}

// beginText prints the line break and the gap that are owed.
func (w *writer) beginText() {
	switch {
	case w.atLineStart():
		w.printBreak()
	case len(w.out) == 0:
		w.indent = ""
	}
	if w.gap != "" || w.spaces != "" {
		w.emit(w.gap)
		w.gap, w.spaces = "", ""
	}
	w.out = printer.Grow(w.out)
	w.breaks = 0
	w.hasText = true
	w.recordStarts()
}

// printBreak prints a block that holds a line end, at most one blank line, and the
// next line's indentation.
func (w *writer) printBreak() {
	w.indent += w.spaces
	before := len(w.out)
	w.out = append(w.out, "[\n"...)
	if w.breaks > 1 {
		w.out = append(w.out, '\n')
	}
	w.lineStart = len(w.out)
	w.out = append(w.out, w.indent...)
	w.out = append(w.out, ']')
	w.chars += len(w.out) - before
	w.column = w.ColumnAfter(0, w.indent) + len("]")
}

// write prints what is owed, and then any text.
func (w *writer) write(text string) {
	w.beginText()
	w.emit(text)
}

// writeCommands is a quicker write, for commands of one character.
func (w *writer) writeCommands(commands string) {
	w.beginText()
	w.out = append(w.out, commands...)
	w.advance(len(commands))
}

// emit prints a text, which may hold line ends.
func (w *writer) emit(text string) {
	w.advance(utf8.RuneCountInString(text))
	if i := strings.LastIndexByte(text, '\n'); i >= 0 {
		w.column = utf8.RuneCountInString(text[i+1:])
		w.lineStart = len(w.out) + i + 1
	}
	w.out = append(w.out, text...)
}

// advance counts n characters on the current line.
func (w *writer) advance(n int) {
	w.chars += n
	w.column += n
}

// room returns how many more characters fit before the "[" of a break.
func (w *writer) room() int {
	column := w.column
	if w.atLineStart() {
		column = w.ColumnAfter(0, w.indent+w.spaces) + len("]")
	}
	return w.Width - column - len(w.gap) - len("[")
}

// makeRoom wraps the line unless n more characters fit. The break replaces any gap.
func (w *writer) makeRoom(n int) {
	mayWrap := !w.minifying() && !w.off && w.hasText && w.breaks == 0
	if mayWrap && n > w.room() {
		w.replaceSpace(w.wrapIndent())
		w.breaks = 1
		w.wrapped = true
	}
}

// wrapIndent returns the indentation of the rest of a wrapped line. It is the
// line's own, up to half the width.
func (w *writer) wrapIndent() string {
	if len(w.out) == 0 {
		return ""
	}
	indent := w.indent
	if w.breaks > 0 {
		indent += w.spaces
	}
	if w.ColumnAfter(0, indent) > w.Width/2 {
		return strings.Repeat(" ", w.Width/2)
	}
	return indent
}
