package brackets

import "esokit/format/internal/printer"

// A writer prints lines of a flat text, and follows the depth of the loops.
type writer struct {
	*alphabet
	printer.Options
	printer.Page
	depth int
	// keepGaps says that fill leaves the white space between commands in place.
	keepGaps bool

	// fill reuses these from paragraph to paragraph.
	code     []byte
	openings []opening
}

// lineMargin returns the indentation of a trimmed line that comes next. One that starts
// by closing loops stands outside them.
func (w *writer) lineMargin(line string) int { return w.Margin(w.depth - w.leadingClosers(line)) }

// printLine prints a line without rearranging it.
func (w *writer) printLine(margin int, line string) {
	w.BeginLine(margin)
	w.Out = spell(w.alphabet, w.Out, line)
	w.EndLine()
	w.depth += w.netDepth(line)
}

// printedWidth returns the columns that a flat text takes.
func (w *writer) printedWidth(text string) int {
	return w.ColumnAfter(0, string(spell(w.alphabet, nil, text)))
}
