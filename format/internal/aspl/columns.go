package aspl

import (
	"strings"

	"esokit/format/internal/columns"
	"esokit/format/internal/printer"
	"esokit/grammar"
)

// blankBlock returns an AsPL block that does nothing and takes n columns, two or more.
func blankBlock(n int) string { return "[" + strings.Repeat(" ", n-len("[]")) + "]" }

// A commentColumn is a set of AsPL comments that end lines of one paragraph,
// and start in the same column of the source.
type commentColumn struct {
	source int
	column int // where they are printed; 0 while the code before them is measured
	ends   []codeEnd
}

// A codeEnd is the column at which the code before a comment ends.
type codeEnd struct {
	column int
	// padding is the narrowest block that may follow. If touches is set, the
	// comment may instead follow at once.
	padding int
	touches bool
}

// settle chooses the first column, from that of the source on, which every
// comment can reach. No block is one column wide.
func (c *commentColumn) settle() {
	c.column = c.source
	for again := true; again; {
		again = false
		for _, end := range c.ends {
			least := end.column + end.padding
			if end.touches && c.column <= end.column {
				least = end.column
			}
			if c.column < least {
				c.column, again = least, true
			}
		}
	}
}

// commentColumns finds the comments that are aligned with another, by the
// index of their items.
func commentColumns(items []grammar.AsPLItem, tabWidth int) map[int]*commentColumn {
	var (
		aligned   = map[int]*commentColumn{}
		first     = map[int]int{} // for each column, the paragraph's first comment there
		column    int
		last      = -1 // the comment that ends the line so far
		start     int  // its column
		above     = -1 // the column of the comment that ended the line before
		code, off bool
		empty     = true
		unknown   bool // the line holds a block that was built without its text
	)
	endLine := func() {
		other, found := first[start]
		switch {
		case empty:
			clear(first)
			above = -1
		case last < 0 || unknown || !code && start != above:
			above = -1
		case found:
			if aligned[other] == nil {
				aligned[other] = &commentColumn{source: start}
			}
			aligned[last], above = aligned[other], start
		default:
			first[start], above = last, start
		}
		last, code, empty, unknown = -1, false, true, false
	}
	for i, item := range items {
		var text, content string
		switch b := item.Block; {
		case b == nil:
			text, content = item.Plain.Text, item.Plain.Text
		case b.Kind != 0:
			text, content, unknown = b.Text, "command", unknown || b.Text == ""
		default:
			text, content = b.Text, strings.TrimSuffix(strings.TrimPrefix(b.Text, "["), "]")
			if printer.Trim(content) != "" {
				wasOff := off
				last, start, content, empty = i, column, "", false
				off = printer.OffAfter(text, off)
				if off || wasOff || strings.Contains(text, "\n") || !strings.HasSuffix(text, "]") {
					last = -1
				}
			}
		}
		for line := range strings.Lines(content) {
			if printer.Trim(line) != "" {
				last, code, empty = -1, true, false
			}
			if strings.HasSuffix(line, "\n") {
				endLine()
			}
		}
		column = columns.After(column, text, tabWidth)
	}
	endLine()
	return aligned
}

// align pads the line up to the column of the comment that comes next. While
// that column is unknown, it records where the code ends.
func (w *asplWriter) align(c *commentColumn) {
	if w.breaking() {
		if c.column > 0 && columns.After(0, w.indent+w.spaces+"]"+w.gap, w.TabWidth) != c.column {
			w.indent, w.spaces, w.gap = strings.Repeat(" ", c.column-len("]")), "", ""
		}
		return
	}
	end := columns.After(0, string(w.out[w.lineStart:]), w.TabWidth)
	switch padded := columns.After(end, w.gap, w.TabWidth); {
	case c.column == 0:
		padding := len("[ ]")
		if padded-end == len("[]") {
			padding = len("[]")
		}
		c.ends = append(c.ends, codeEnd{end, padding, w.gap == "" && w.spaces == ""})
	case padded != c.column:
		w.gap = blankBlock(c.column - end)
	}
}
