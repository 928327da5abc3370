package brackets

import (
	"slices"
	"strings"
	"unicode/utf8"

	"esokit/format/internal/columns"
	"esokit/format/internal/printer"
)

// moveLines chooses how far each line moves. Code goes to its margin. Trailing comments
// that were in one column stay in one. Lines that start with a comment move together,
// so that a diagram keeps its columns.
func (t *tidier) moveLines() {
	for i := range t.lines {
		switch l := &t.lines[i]; {
		case l.kind != freeLine || l.blank():
		case !l.prose():
			l.shift = l.margin - l.left
			l.trailing = t.findTrailing(l)
		case i > 0 && !t.lines[i-1].blank():
			l.points = t.lines[i-1].points || startsWithPointer(t.text[l.from:])
		}
	}
	for i := 1; i < len(t.lines); i++ {
		t.joinTrailing(i, i-1)
	}
	for i := len(t.lines) - 2; i >= 0; i-- {
		t.joinTrailing(i, i+1)
	}
	t.alignTrailing()
	for start := 0; start < len(t.lines); {
		end := t.proseEnd(start)
		if end > start {
			t.moveProse(start, end)
		}
		start = max(end, start+1)
	}
}

// startsWithPointer reports whether a comment points into the line above it.
func startsWithPointer(comment string) bool {
	first, _ := utf8.DecodeRuneInString(comment)
	return strings.ContainsRune("^|↑│└╰▲", first)
}

// findTrailing finds the comment that follows a line's code after a gap. It moves with
// the line, unless it is aligned later.
func (t *tidier) findTrailing(l *line) trailingComment {
	if !l.hasComment() {
		return trailingComment{}
	}
	before := t.shape[l.from:l.comment]
	start := strings.LastIndexAny(before, printer.Blanks) + 1
	if start == 0 {
		return trailingComment{}
	}
	// A comment may start with punctuation that is code, as in "+++    - note". That is
	// one character, with two blanks before it and one after.
	if dash := start - 2; dash >= 2 && !printer.IsBlank(before[dash]) && printer.Trim(before[dash-2:dash]) == "" {
		start = dash
	}
	offset := l.from + int32(start)
	return trailingComment{offset: offset, column: t.advance(l.left, t.text[l.from:offset]), shift: l.shift}
}

// joinTrailing makes a line of comment part of the trailing comment of a neighbouring
// line, if it stands in that column. A line below the comment may be indented further.
func (t *tidier) joinTrailing(i, neighbour int) {
	l := &t.lines[i]
	if !l.movesAsProse() || l.points || !t.lines[neighbour].hasTrailing() {
		return
	}
	comment := t.lines[neighbour].trailing
	inColumn := l.left == comment.column || neighbour < i && l.left > comment.column
	// At its own margin, the line is an ordinary comment.
	pastMargin := min(comment.column, comment.column+comment.shift) > l.margin
	if inColumn && pastMargin {
		l.trailing = comment
		l.trailing.offset = l.from
	}
}

// alignTrailing keeps trailing comments that were in one column in one column.
// Comments near their code may line up by chance, so a column needs two that are
// deliberate: on nearby lines, far from their code, or after a tab.
func (t *tidier) alignTrailing() {
	const (
		nearby = 3 // lines
		farGap = 5 // columns
	)
	members := map[int32][]*line{} // by their column
	deliberate := map[int32]int{}  // how many of those are not there by chance
	for i := range t.lines {
		l := &t.lines[i]
		if !l.hasTrailing() {
			continue
		}
		column := l.trailing.column
		gap := column - t.codeEndColumn(l)
		neighbours := t.lines[max(i-nearby, 0):min(i+nearby+1, len(t.lines))]
		shared := count(neighbours, func(n *line) bool { return n.hasTrailing() && n.trailing.column == column }) > 1
		isDeliberate := shared || gap > farGap || t.followsTab(l)
		if isDeliberate {
			deliberate[column]++
		}
		if isDeliberate || gap > 1 {
			members[column] = append(members[column], l)
		}
	}
	for column, lines := range members {
		if deliberate[column] > 1 || len(lines) == 1 {
			t.moveColumn(column, lines)
		}
	}
}

// codeEndColumn returns the column after the code that a trailing comment follows.
func (t *tidier) codeEndColumn(l *line) int32 {
	if l.onlyTrailing() {
		return 0
	}
	return t.advance(l.left, printer.TrimEnd(t.text[l.from:l.trailing.offset]))
}

func (t *tidier) followsTab(l *line) bool { return t.text[l.trailing.offset-1] == '\t' }

// moveColumn moves a column of comments. If all its lines move alike, and no comment
// follows a tab, the column moves with the lines. Otherwise it stays where it is.
//
// If code would then reach the column, it moves further right. The gap that it leaves
// is the smallest that the author left, but at most commentGap.
func (t *tidier) moveColumn(column int32, lines []*line) {
	preferred := column + lines[0].trailing.shift
	stays := func(l *line) bool {
		return l.trailing.shift != lines[0].trailing.shift || !l.onlyTrailing() && t.followsTab(l)
	}
	if slices.ContainsFunc(lines, stays) {
		preferred = column
	}
	gap := int32(commentGap)
	for _, l := range lines {
		if !l.onlyTrailing() {
			gap = min(gap, column-t.codeEndColumn(l))
		}
	}
	var windows []columns.Window
	for _, l := range lines {
		if l.onlyTrailing() {
			if preferred <= l.margin { // the next run would take it for an ordinary comment
				windows = append(windows, columns.From(int(column)))
			}
		} else if end := t.codeEndColumn(l) + l.shift; end >= preferred {
			windows = append(windows, columns.From(int(end+gap)))
		}
	}
	shift := int32(columns.Align(windows, int(preferred))) - column
	for _, l := range lines {
		l.trailing.shift = shift
		if l.onlyTrailing() {
			l.shift = shift
		}
	}
}

// movesAsProse reports whether a line starts with a comment, and is no trailing one.
func (l *line) movesAsProse() bool { return l.kind == freeLine && l.prose() && !l.hasTrailing() }

// proseEnd returns the end of the lines of comment, at one depth, that start at a
// line. They may have blank lines among them, but a paragraph that leads straight into
// code stands for itself.
func (t *tidier) proseEnd(start int) int {
	first := &t.lines[start]
	end := start
	lastParagraph := start // the end of the last paragraph that a blank line follows
	for i := start; i < len(t.lines); i++ {
		switch l := &t.lines[i]; {
		case first.points && !l.points:
			return end
		case l.blank() && l.kind == freeLine && i > start:
			lastParagraph = end
		case l.movesAsProse() && (l.depth == first.depth || l.points):
			end = i + 1
		case end == i && lastParagraph > start:
			return lastParagraph
		default:
			return end
		}
	}
	return end
}

// moveProse moves lines of comment so that the leftmost is at its margin. Those that
// point at others only move along, and none moves past column 0.
func (t *tidier) moveProse(start, end int) {
	prose := t.lines[start:end]
	anchor := &prose[0] // the line that goes to its margin
	leftmost := anchor.left
	for i := range prose {
		l := &prose[i]
		if l.blank() {
			continue
		}
		leftmost = min(leftmost, l.left)
		if !l.points && l.left < anchor.left {
			anchor = l
		}
	}
	shift := anchor.margin - anchor.left
	switch {
	case prose[0].points: // it follows what it points at
		above := &t.lines[start-1]
		shift = above.shift
		if above.hasTrailing() && anchor.left >= above.trailing.column {
			shift = above.trailing.shift
		}
	case t.nextIsPicture(start-1, -1) || t.nextIsPicture(end, 1): // a title may be centred
		shift = 0
	}
	for i := range prose {
		prose[i].shift = max(shift, -leftmost)
	}
}

// nextIsPicture reports whether the first line that is not blank, from one on and in a
// direction, belongs to a picture.
func (t *tidier) nextIsPicture(i, direction int) bool {
	for ; 0 <= i && i < len(t.lines); i += direction {
		if !t.lines[i].blank() {
			return t.lines[i].kind == pictureLine
		}
	}
	return false
}
