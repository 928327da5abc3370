package aspl

import (
	"strings"

	"esokit/format/internal/columns"
	"esokit/format/internal/printer"
	"esokit/grammar"
)

// A commentColumn is a set of comments that end lines of one paragraph, and start
// in the same column of the source. The program is printed once to measure the
// code before them, and then again with the padding.
type commentColumn struct {
	source  int // their column in the source
	printed int // their column in the result; 0 while the code is measured
	windows []columns.Window
}

// findColumns finds the comments that are aligned with another, by the index of
// their items.
func findColumns(items []grammar.AsPLItem, opts printer.Options) map[int]*commentColumn {
	f := columnFinder{aligned: map[int]*commentColumn{}, first: map[int]int{}, above: -1, line: emptyLine}
	column := 0
	for i, item := range items {
		switch {
		case item.Block == nil:
			f.addText(item.Plain.Text)
		case isComment(item):
			f.addComment(i, column, item.Block.Text)
		case isInert(item):
			f.addText(inside(item.Block.Text))
		default:
			f.addCode()
			if item.Block.Text == "" {
				f.line.widthUnknown = true
			}
		}
		column = opts.ColumnAfter(column, textOf(item))
	}
	f.endLine()
	return f.aligned
}

// A columnFinder reads the source line by line.
type columnFinder struct {
	aligned map[int]*commentColumn
	first   map[int]int // for each column, the item of the paragraph's first comment there
	above   int         // the column of the comment that ended the line before, or -1
	off     bool        // formatting is off
	line    sourceLine
}

// A sourceLine describes a line as far as it has been read.
type sourceLine struct {
	comment        int // the item of the comment that ends it, or -1
	column         int // where that comment starts
	empty, hasCode bool
	widthUnknown   bool // it holds a block that was built without its text
}

var emptyLine = sourceLine{comment: -1, empty: true}

// addText takes text that is outside the blocks, or inside a blank one.
func (f *columnFinder) addText(text string) {
	for line := range strings.Lines(text) {
		if printer.Trim(line) != "" {
			f.addCode()
		}
		if strings.HasSuffix(line, "\n") {
			f.endLine()
		}
	}
}

func (f *columnFinder) addCode() {
	f.line.comment = -1
	f.line.empty = false
	f.line.hasCode = true
}

func (f *columnFinder) addComment(item, column int, block string) {
	wasOff := f.off
	f.off = printer.OffAfter(block, wasOff)
	f.line.empty = false
	f.line.comment = item
	f.line.column = column
	isOneClosedLine := !strings.Contains(block, "\n") && strings.HasSuffix(block, "]")
	if wasOff || f.off || !isOneClosedLine {
		f.line.comment = -1 // it is never moved
	}
}

func (f *columnFinder) endLine() {
	line, above := f.line, f.above
	f.line = emptyLine
	f.above = -1
	if line.empty {
		clear(f.first)
		return
	}
	// A comment on a line of its own counts only if it continues the one above.
	trailing := line.comment >= 0 && (line.hasCode || line.column == above)
	if !trailing || line.widthUnknown {
		return
	}
	f.above = line.column
	first, found := f.first[line.column]
	if !found {
		f.first[line.column] = line.comment
		return
	}
	if f.aligned[first] == nil {
		f.aligned[first] = &commentColumn{source: line.column}
	}
	f.aligned[line.comment] = f.aligned[first]
}

// padTo pads the line up to the column of the comment that comes next. While that
// column is unknown, it records where the comment could start.
func (w *writer) padTo(c *commentColumn) {
	if w.atLineStart() {
		// The padding goes inside the line break.
		if c.printed > 0 && w.ColumnAfter(0, w.indent+w.spaces+"]"+w.gap) != c.printed {
			w.replaceSpace(strings.Repeat(" ", c.printed-len("]")))
		}
		return
	}
	codeEnd := w.ColumnAfter(0, string(w.out[w.lineStart:]))
	gapEnd := w.ColumnAfter(codeEnd, w.gap)
	switch {
	case c.printed == 0:
		window := columns.From(codeEnd + len("[ ]"))
		if gapEnd == codeEnd+len("[]") { // the author's "[]" is kept, but none is added
			window.First = gapEnd
		}
		window.MayTouch = w.gap == "" && w.spaces == ""
		window.CodeEnd = codeEnd
		c.windows = append(c.windows, window)
	case gapEnd != c.printed:
		w.gap = blankBlock(c.printed - codeEnd)
	}
}
