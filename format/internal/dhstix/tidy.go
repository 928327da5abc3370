package dhstix

import (
	"strings"

	"esokit/format/internal/columns"
	"esokit/format/internal/printer"
)

// A dhstixLine is a stretch of the source that holds whole groups: one line, or
// several if a group goes on over a line end.
type dhstixLine struct {
	source string
	fresh  bool // it must be laid out afresh
	// code runs to the end of the last group, with every group in brackets.
	// comment is the rest, with the tabs before it.
	code, comment string
	column        int // where the comment starts in the source; 0 if it need not align
}

// tidy prints whole lines that hold whole groups. It keeps the author's rows.
func (t *table) tidy(text string, opts printer.Options) {
	var paragraph []dhstixLine
	from, to, count, lines := 0, 0, 0, 0
	cut := false // a line end cuts a group in the stretch before this one
	for line := range strings.Lines(text) {
		to, lines = to+len(line), lines+1
		count += strings.Count(line, "|") + strings.Count(line, " ")
		if count%groupSize != 0 {
			continue
		}
		switch last := len(paragraph) - 1; {
		case lines == 1 && printer.Trim(line) == "" && !strings.Contains(line, " "):
			t.paragraph(paragraph, opts)
			paragraph, t.Blank = paragraph[:0], true
		case lines == 1:
			paragraph = append(paragraph, t.readLine(line, opts))
			if last < 0 && paragraph[0].comment == "" { // no later line can change it
				t.paragraph(paragraph, opts)
				paragraph = paragraph[:0]
			}
		case cut:
			// Lines that were cut without regard to the groups are filled together.
			paragraph[last].source = text[from-len(paragraph[last].source) : to]
		default:
			paragraph = append(paragraph, dhstixLine{source: text[from:to], fresh: true})
		}
		from, lines, cut = to, 0, lines > 1
	}
	t.paragraph(paragraph, opts)
}

func (t *table) readLine(source string, opts printer.Options) dhstixLine {
	code := t.scratch[:0]
	at, groups := 0, 0
	for g := range groupsOf(source) {
		groups++
		if g.End-g.Start > groupSize || groups > max(opts.Width/columnWidth, 1) {
			return dhstixLine{source: source, fresh: true}
		}
		code = append(code, strings.TrimSuffix(source[at:g.Start], "[")...)
		code = append(g.Code.Append(append(code, '[')), ']')
		at = int(g.End)
		if strings.HasPrefix(source[at:], "]") {
			at++
		}
	}
	t.scratch = code
	l := dhstixLine{source: source, code: string(code)}
	l.fresh = groups > 1 && len(code) > groups*columnWidth && columns.After(0, l.code, opts.TabWidth) > opts.Width
	if rest := source[at:]; groups == 0 || dhstixComment(rest) != "" {
		l.comment = printer.TrimEnd(rest)
		l.column = columns.After(0, source[:at+len(printer.LeadingBlanks(rest))], opts.TabWidth)
	}
	return l
}

// paragraph prints lines that no blank line parts. Brackets widen the code, so
// comments that shared a column move right together, as far as one of them must.
func (t *table) paragraph(lines []dhstixLine, opts printer.Options) {
	moved := map[int]int{}
	for i := range lines {
		switch l := &lines[i]; {
		case l.fresh || l.comment == "":
			l.column = 0
		case l.code != "":
			moved[l.column] = max(moved[l.column], l.column, columns.After(0, l.code+"\t", opts.TabWidth))
		case i == 0 || lines[i-1].column != l.column:
			l.column = 0 // it continues no comment above it
		}
	}
	for _, l := range lines {
		if printer.Full(t.Out) {
			return
		}
		if l.fresh {
			// A space here is code, so only tabs indent.
			t.indent = l.source[:len(l.source)-len(strings.TrimLeft(l.source, "\t"))]
			t.columns, t.onLine = max((opts.Width-len(t.indent)*opts.TabWidth)/columnWidth, 1), 0
			t.arrange(l.source)
			t.indent = ""
			continue
		}
		t.Begin(0)
		t.Out = append(t.Out, l.code...)
		comment := l.comment
		if l.column > 0 && columns.After(0, l.code+printer.LeadingBlanks(comment), opts.TabWidth) != moved[l.column] {
			comment = strings.TrimLeft(comment, printer.Blanks)
			for column := columns.After(0, l.code, opts.TabWidth); column < moved[l.column]; {
				t.Out, column = append(t.Out, '\t'), columns.After(column, "\t", opts.TabWidth)
			}
		}
		t.Out = append(t.Out, comment...)
		t.End()
	}
}
