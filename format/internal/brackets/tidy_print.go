package brackets

import (
	"strings"

	"esokit/format/internal/printer"
)

// print prints the lines where the earlier steps have put them.
func (t *tidier) print() {
	for i := 0; i < len(t.lines) && !printer.TooLarge(t.Out); i++ {
		switch l := &t.lines[i]; {
		case l.kind == offLine:
			t.CopyLines(t.text[l.start:l.end])
		case l.kind != freeLine:
			t.CopyLines(t.text[l.start:l.to])
		case l.blank():
			t.EndParagraph()
		case t.needsBreak(l, l.left+l.shift):
			t.breakLine(i)
		case l.onlyTrailing() && l.shift == 0: // any tabs before it stay
			t.CopyLines(t.text[l.start:l.to])
		default:
			t.printMoved(l)
		}
	}
}

// printMoved prints a line at its new indentation, and its comment at its column.
func (t *tidier) printMoved(l *line) {
	t.BeginLine(int(l.left + l.shift))
	comment := l.trailing
	if !l.hasTrailing() || l.onlyTrailing() {
		t.appendMoved(t.text[l.from:l.to], l.left, l.shift)
		t.EndLine()
		return
	}
	code := printer.TrimEnd(t.text[l.from:comment.offset])
	gap := t.text[int(l.from)+len(code) : comment.offset]
	codeEnd := t.advance(l.left, code) + l.shift
	if column := comment.column + comment.shift; t.advance(codeEnd, gap) != column {
		gap = strings.Repeat(" ", int(column-codeEnd))
	}
	t.appendMoved(code, l.left, l.shift)
	t.Out = append(t.Out, gap...)
	t.appendMoved(t.text[comment.offset:l.to], comment.column, comment.shift)
	t.EndLine()
}

// appendMoved appends a text that stood at a column. If the move would change
// the width of its tabs, they become spaces.
func (t *tidier) appendMoved(text string, column, shift int32) {
	expandTabs := int(shift)%t.TabWidth != 0
	for expandTabs && !printer.TooLarge(t.Out) {
		before, after, found := strings.Cut(text, "\t")
		if !found {
			break
		}
		tab := t.advance(column, before)
		column = t.advance(tab, "\t")
		t.Out = append(t.Out, before...)
		t.Out = append(t.Out, strings.Repeat(" ", int(column-tab))...)
		text = after
	}
	t.Out = append(t.Out, text...)
}

// breakLine prints a line of code that is too wide. One that stands alone or is
// very long was never laid out, and gets a fresh layout. Any other is only cut.
func (t *tidier) breakLine(i int) {
	l := &t.lines[i]
	t.depth = int(l.depth)
	alone := !t.isCodeLine(i-1) && !t.isCodeLine(i+1)
	veryLong := int(l.width()) > 2*t.Width
	if (alone || veryLong) && t.canFill(l) {
		t.fill(t.decode(t.text[l.from:l.to]))
		return
	}
	from, to := int(l.from), int(l.to)
	for from < to && !printer.TooLarge(t.Out) {
		room := t.Width - t.lineMargin(t.shape[from:from+1])
		cut := from + t.bestCut(from, to, room)
		t.BeginLine(t.lineMargin(t.shape[from:cut]))
		t.Out = append(t.Out, strings.ReplaceAll(printer.TrimEnd(t.text[from:cut]), "\t", " ")...)
		t.EndLine()
		t.depth += t.netDepth(t.shape[from:cut])
		from = cut + len(printer.LeadingBlanks(t.text[cut:to]))
	}
}

// isCodeLine reports whether there is a line with an index, and it starts with code.
func (t *tidier) isCodeLine(i int) bool {
	return 0 <= i && i < len(t.lines) && t.lines[i].codeBytes > 0 && !t.lines[i].prose()
}

// canFill reports whether a line has a place for a break, and holds only whole commands.
// In a respelling, one may start on an earlier line or end on a later one.
func (t *tidier) canFill(l *line) bool {
	from, to := int(l.from), int(l.to)
	next := to + t.codeStart(t.shape[to:])
	endsInCommand := next < len(t.shape) && t.shape[next] == restOfCommand
	return t.shape[from] != restOfCommand && !endsInCommand && t.bestCut(from, to, 0) < to-from
}

// bestCut returns how much of the code between two offsets goes before a break. Of
// the places that leave the line at least half full, it takes the last with the best
// score. If none is within room, it takes the first there is.
func (t *tidier) bestCut(from, to, room int) int {
	text, shape := t.text[from:to], t.shape[from:to]
	if len(shape) <= room {
		return len(shape)
	}
	const (
		perOpenLoop = -2
		atGap       = 3  // one that the author left
		inRun       = -8 // within "+++"
		inPhrase    = -1 // within ">+" or "+.", or before a "["
	)
	best, bestScore := 0, 0
	depth := 0
	last := shape[0] // the command or blank before the cut
	for i := 1; i < len(shape) && (i <= room+1 || best == 0); i++ {
		before, next := shape[i-1], shape[i]
		switch t.classes[before] {
		case openClass:
			depth++
		case closeClass:
			depth--
		}
		if before != restOfCommand {
			last = before
		}
		allowed := next != restOfCommand && t.classes[next] != blankClass && !t.isPrefix(last)
		fits := i <= room || printer.IsSpace(text[i-1]) // a gap or a separator is trimmed
		if !allowed || !fits && best > 0 {
			continue
		}
		score := perOpenLoop * max(depth, 0)
		switch {
		case t.classes[before] == blankClass:
			score += atGap
		case next == last && t.classes[next] == commandClass:
			score += inRun
		case t.leads[last] || t.completes[next] || t.classes[next] == openClass:
			score += inPhrase
		}
		if best <= room/2 || score >= bestScore {
			best, bestScore = i, score
		}
	}
	if best == 0 {
		return len(shape)
	}
	return best
}
