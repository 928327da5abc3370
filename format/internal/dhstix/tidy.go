package dhstix

import (
	"strings"

	"esokit/format/internal/columns"
	"esokit/format/internal/printer"
)

// A row is a part of the source that holds whole groups: one line, or several if a
// group goes on over a line end.
type row struct {
	source string
	reflow bool // it must be laid out afresh
	// code runs to the end of the last group, with every group in brackets.
	// comment is the rest, with the tabs before it.
	code, comment string
	column        int // where the comment is to start; 0 if it need not align
}

// tidy prints a text of whole lines that hold whole groups. It keeps the author's rows.
func (t *table) tidy(text string) {
	var paragraph []row
	flush := func() {
		t.printParagraph(paragraph)
		paragraph = paragraph[:0]
	}
	lastWasSplit := false // the row before this one has several lines
	for part, lines := range wholeLines(text) {
		source := text[part.From:part.To]
		switch {
		case lines > 1 && lastWasSplit:
			// Lines that were cut without regard to the groups are filled together.
			last := &paragraph[len(paragraph)-1]
			last.source = text[part.From-len(last.source) : part.To]
		case lines > 1:
			paragraph = append(paragraph, row{source: source, reflow: true})
		case printer.Trim(source) == "" && !strings.Contains(source, " "):
			flush()
			t.EndParagraph()
		default:
			paragraph = append(paragraph, t.readRow(source))
			if len(paragraph) == 1 && paragraph[0].comment == "" { // no later row can change it
				flush()
			}
		}
		lastWasSplit = lines > 1
	}
	flush()
}

// readRow takes one line. That is reflowed if it is too wide, or if a comment stands
// within a group.
func (t *table) readRow(source string) row {
	code := t.scratch[:0]
	at, groups := 0, 0
	for g := range groupsOf(source) {
		groups++
		if isSplit(g) || groups > groupsIn(t.Width) {
			return row{source: source, reflow: true}
		}
		code = append(code, strings.TrimSuffix(source[at:g.Start], "[")...)
		code = appendGroup(code, g.Code)
		at = int(g.End)
		if strings.HasPrefix(source[at:], "]") {
			at++
		}
	}
	t.scratch = code
	r := row{source: source, code: string(code)}
	hasGaps := len(code) > groups*groupWidth
	r.reflow = groups > 1 && hasGaps && t.ColumnAfter(0, r.code) > t.Width
	if rest := source[at:]; groups == 0 || commentIn(rest) != "" {
		r.comment = printer.TrimEnd(rest)
		r.column = t.ColumnAfter(0, source[:at+len(printer.LeadingBlanks(rest))])
	}
	return r
}

// printParagraph prints rows that no blank line parts.
func (t *table) printParagraph(rows []row) {
	t.alignComments(rows)
	for _, r := range rows {
		switch {
		case printer.TooLarge(t.Out):
			return
		case r.reflow:
			t.reflowRow(r.source)
		default:
			t.printRow(r)
		}
	}
}

// alignComments gives the rows' comments their columns in the result. Brackets widen
// the code, so comments that shared a column move right together, as far as one of
// them must.
func (t *table) alignComments(rows []row) {
	windows := map[int][]columns.Window{} // by the column in the source
	for i := range rows {
		switch r := &rows[i]; {
		case r.reflow || r.comment == "":
			r.column = 0
		case r.code != "":
			windows[r.column] = append(windows[r.column], columns.From(t.ColumnAfter(0, r.code+"\t")))
		case i == 0 || rows[i-1].column != r.column:
			r.column = 0 // it continues no comment above it
		}
	}
	if len(windows) == 0 {
		return
	}
	moved := map[int]int{}
	for column, shared := range windows {
		moved[column] = columns.Align(shared, column)
	}
	for i := range rows {
		rows[i].column = moved[rows[i].column]
	}
}

// reflowRow lays one row out afresh, at its own indentation.
func (t *table) reflowRow(source string) {
	t.indent = source[:len(source)-len(strings.TrimLeft(source, "\t"))]
	t.perRow = groupsIn(t.Width - len(t.indent)*t.TabWidth)
	t.onLine = 0
	t.reflow(source)
	t.indent = ""
}

// printRow keeps the author's gap before a comment if that reaches the comment's
// column. Otherwise it pads with tabs.
func (t *table) printRow(r row) {
	t.BeginLine(0)
	t.Out = append(t.Out, r.code...)
	if r.column > 0 {
		gap := printer.LeadingBlanks(r.comment)
		if column := t.ColumnAfter(0, r.code); t.ColumnAfter(column, gap) != r.column {
			r.comment = r.comment[len(gap):]
			for ; column < r.column; column = t.ColumnAfter(column, "\t") {
				t.Out = append(t.Out, '\t')
			}
		}
	}
	t.Out = append(t.Out, r.comment...)
	t.EndLine()
}
