package brackets

import (
	"slices"
	"strings"
	"unicode/utf8"

	"esokit/format/internal/printer"
)

// keepClosersUnderOpeners leaves a line that ends a loop under the line that
// starts it, if the author put it there and indented the body:
//
//	+++[>
//	  .
//	<-]
func (t *tidier) keepClosersUnderOpeners() {
	// The line is code that ends up at its margin, in one piece.
	steady := func(l *line) bool {
		return l != nil && !l.prose() && (l.mode == tidied || l.left == l.margin) && (l.comment >= 0 || int(l.margin+l.right-l.left) <= t.Width)
	}
	openers := map[int32]*line{} // by the depth outside the loop
	var previous *line
	for i := range t.lines {
		l := &t.lines[i]
		if l.blank() {
			continue
		}
		if opener := openers[l.lowest]; l.lowest < l.depth && steady(l) && steady(opener) && steady(previous) &&
			l.left == opener.left && l.left < previous.left && opener.margin < previous.margin {
			l.margin = opener.margin
		}
		for depth := l.lowest; i+1 < len(t.lines) && depth < t.lines[i+1].depth; depth++ {
			openers[depth] = l
		}
		previous = l
	}
}

// keepLevelsByLine keeps to the author's way if the whole program is indented one
// level for each line that leaves loops open, however many those are:
//
//	+[>+[
//	  -
//	]<-]
func (t *tidier) keepLevelsByLine() {
	if t.lines[0].start > 0 || int(t.lines[len(t.lines)-1].end) < len(t.text) {
		return
	}
	margins := make([]int32, len(t.lines))
	var levels []int32 // the depth before each such line's first open bracket
	for i, l := range t.lines {
		level := len(levels)
		for len(levels) > 0 && levels[len(levels)-1] >= l.lowest {
			levels = levels[:len(levels)-1]
		}
		if t.leadingClosers(t.shape[l.from:l.to]) > 0 {
			level = len(levels)
		}
		margins[i] = int32(t.margin(level))
		if i+1 < len(t.lines) && t.lines[i+1].depth > l.lowest {
			levels = append(levels, l.lowest)
		}
		// Any line that differs, or that has to be broken, ends the matter.
		if l.mode == tidied && !l.blank() && (l.left != margins[i] || l.comment < 0 && int(l.right) > t.Width) {
			return
		}
	}
	for i, margin := range margins {
		t.lines[i].margin = margin
	}
}

// indent chooses how far each line moves. Code goes to its margin. Lines that
// start with a comment move together, so that a diagram keeps its columns.
func (t *tidier) indent() {
	for i := range t.lines {
		if l := &t.lines[i]; l.mode == tidied && !l.blank() && !l.prose() {
			l.shift = l.margin - l.left
			t.findTrailing(l)
			l.trailingShift = l.shift
		} else if l.movesAsProse() && i > 0 && !t.lines[i-1].blank() {
			l.points = t.lines[i-1].points || startsWithPointer(t.text[l.from:])
		}
	}
	for i := range t.lines {
		t.joinColumn(i, i-1)
	}
	for i := len(t.lines) - 1; i >= 0; i-- {
		t.joinColumn(i, i+1)
	}
	t.alignComments()
	for start := 0; start < len(t.lines); {
		end := t.proseEnd(start)
		if end > start {
			t.indentProse(start, end)
		}
		start = max(end, start+1)
	}
}

// startsWithPointer reports whether a comment points into the line above it.
func startsWithPointer(comment string) bool {
	first, _ := utf8.DecodeRuneInString(comment)
	return strings.ContainsRune("^|↑│└╰▲", first)
}

// findTrailing finds the comment that follows a line's code after a gap.
func (t *tidier) findTrailing(l *line) {
	if l.comment < 0 {
		return
	}
	before := t.shape[l.from:l.comment]
	word := strings.LastIndexAny(before, printer.Blanks) + 1
	if word == 0 {
		return
	}
	// A comment may start with punctuation that is code, as in "+++    - note".
	if dash := strings.LastIndexAny(before[:word-1], printer.Blanks) + 1; dash > 1 && word-dash == 2 && isBlank(before[dash-2]) && !isBlank(before[dash]) {
		word = dash
	}
	l.trailing = l.from + int32(word)
	l.column = t.advance(l.left, t.text[l.from:l.trailing])
}

func isBlank(c byte) bool { return strings.IndexByte(printer.Blanks, c) >= 0 }

// joinColumn lets a line of comment belong to the trailing comment of a
// neighbour, if it stands in that column. One below it may be indented further.
func (t *tidier) joinColumn(i, neighbour int) {
	l := &t.lines[i]
	if neighbour < 0 || neighbour == len(t.lines) || !l.movesAsProse() || l.points {
		return
	}
	n := &t.lines[neighbour]
	if n.trailing > 0 && (l.left == n.column || neighbour < i && l.left > n.column) && min(n.column, n.column+n.trailingShift) > l.margin {
		l.trailing, l.column, l.trailingShift = l.from, n.column, n.trailingShift
	}
}

func (l *line) movesAsProse() bool { return l.mode == tidied && l.prose() && l.trailing == 0 }

// proseEnd returns the end of the lines of comment, at one depth, that start at a
// line. They may have blank lines among them, but a paragraph that leads into
// code stands for itself.
func (t *tidier) proseEnd(start int) int {
	end, paragraph := start, start
	for i := start; i < len(t.lines); i++ {
		switch l := &t.lines[i]; {
		case t.lines[start].points && !l.points:
			return end
		case l.blank() && l.mode == tidied && i > start:
			paragraph = end
		case l.movesAsProse() && (l.depth == t.lines[start].depth || l.points && i > start):
			end = i + 1
		case end == i && paragraph > start:
			return paragraph
		default:
			return end
		}
	}
	return end
}

// indentProse moves lines of comment so that the leftmost is at the margin. Those
// that point at others only go along.
func (t *tidier) indentProse(start, end int) {
	block := t.lines[start:end]
	left, margin, leftmost := block[0].left, block[0].margin, block[0].left
	for _, l := range block {
		if l.blank() {
			continue
		}
		leftmost = min(leftmost, l.left)
		if !l.points && l.left < left {
			left, margin = l.left, l.margin
		}
	}
	shift := margin - left
	switch {
	case block[0].points:
		above := &t.lines[start-1]
		shift = above.shift
		if above.trailing > 0 && left >= above.column {
			shift = above.trailingShift
		}
	case t.isCaption(start-1, -1) || t.isCaption(end, 1):
		shift = 0
	}
	for i := range block {
		block[i].shift = max(shift, -leftmost)
	}
}

// isCaption reports whether the nearest line from one on, in a direction, belongs
// to a picture that has holes or an outline. Its title may be centred over it.
func (t *tidier) isCaption(i, direction int) bool {
	for 0 <= i && i < len(t.lines) && t.lines[i].blank() {
		i += direction
	}
	return 0 <= i && i < len(t.lines) && t.lines[i].mode == pictured
}

// alignComments keeps trailing comments that were in one column in one column.
// Comments near their code may line up by chance, so a column needs two that
// are on neighbouring lines or far from their code.
func (t *tidier) alignComments() {
	columns, sure := map[int32][]*line{}, map[int32]int{}
	for i := range t.lines {
		l := &t.lines[i]
		if l.trailing == 0 {
			continue
		}
		gap, near := l.column-t.codeEnd(l), t.lines[max(i-3, 0):min(i+4, len(t.lines))]
		aligned := count(near, func(n *line) bool { return n.trailing > 0 && n.column == l.column }) > 1
		if aligned || gap > 5 || t.text[l.trailing-1] == '\t' {
			sure[l.column]++
		}
		if aligned || gap > 1 || t.text[l.trailing-1] == '\t' {
			columns[l.column] = append(columns[l.column], l)
		}
	}
	for column, lines := range columns {
		if sure[column] > 1 || len(lines) == 1 {
			t.align(column, lines)
		}
	}
}

// codeEnd returns the column after the code that a trailing comment follows.
func (t *tidier) codeEnd(l *line) int32 {
	if l.trailing == l.from {
		return 0
	}
	return t.advance(l.left, printer.TrimEnd(t.text[l.from:l.trailing]))
}

// align moves a column of comments. If all its lines move alike, it goes with
// them. Otherwise it stays, or moves as far right as the code needs.
func (t *tidier) align(column int32, lines []*line) {
	shift, together, tabs := lines[0].trailingShift, true, false
	least, gap := int32(0), int32(2)
	for _, l := range lines {
		together = together && l.trailingShift == shift
		if l.trailing > l.from {
			end := t.codeEnd(l)
			least, gap, tabs = max(least, end+l.shift), min(gap, column-end), tabs || t.text[l.trailing-1] == '\t'
		}
	}
	if !together || tabs {
		shift = 0
		if least >= column {
			shift = least + gap - column
		}
	}
	if slices.ContainsFunc(lines, func(l *line) bool { return l.trailing == l.from && column+shift <= l.margin }) {
		shift = max(shift, 0)
	}
	for _, l := range lines {
		l.trailingShift = shift
		if l.trailing == l.from {
			l.shift = shift
		}
	}
}
