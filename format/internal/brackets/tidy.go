package brackets

import (
	"strings"
	"unicode/utf8"

	"esokit/format/internal/columns"
	"esokit/format/internal/printer"
	"esokit/internal/limit"
)

// The standard layout of Brainfuck, its respellings and Pipe tidies the lines
// that the author wrote. It never joins two, and it breaks only one that is too
// wide. A pass has three steps: find the pictures (picture.go), choose each other
// line's indentation and comment column (columns.go), and print. Passes are
// repeated until the text stays as it is (listing.go).

// A line is one line of a listing. Offsets count bytes, and all else columns.
type line struct {
	start, from, to, end int32 // the line, and within it what is left after trimming
	depth, lowest        int32 // how many loops are open at its start, and the fewest within it
	left, right          int32 // the columns of from and to
	code, words          int32 // how many columns hold commands, and comments
	comment              int32 // the offset of its first comment, or -1
	holes                bool  // a wide gap stands between two commands
	points               bool  // it is a comment that points into the line above, or goes on with one
	mode                 mode

	margin int32 // the indentation that its depth calls for
	shift  int32 // how far it moves to the right
	// A comment after the code has an offset and a column, and may move by
	// itself. The offset is 0 if there is none.
	trailing, column, trailingShift int32
}

// A mode says how much of a line may change.
type mode uint8

const (
	tidied   mode = iota
	pictured      // it loses only its trailing white space
	quoted        // the same, because it is in a comment loop
	verbatim      // formatting is off
)

func (l *line) blank() bool { return l.from == l.to }

// prose reports whether the line starts with a comment.
func (l *line) prose() bool { return l.comment == l.from }

// maxLines bounds the lines that are considered together, and so the memory.
const maxLines = 1 << 20

type tidier struct {
	listing
	liner
	lines []line
}

func (s listing) tidy(opts printer.Options) []byte {
	t := tidier{listing: s, liner: liner{alphabet: s.language, Options: opts, keepGaps: true}}
	t.Out = make([]byte, 0, min(len(s.text)+len(s.text)/4, limit.Output)+1024)
	t.lines = make([]line, 0, min(strings.Count(s.text, "\n")+1, maxLines))
	off, loops := printer.Cursor(s.offRegions()), printer.Cursor(s.commentLoops)
	at, depth := 0, int32(0)
	for text := range strings.Lines(s.text) {
		here := printer.Span{at, at + len(text)}
		l := t.measure(here, &depth)
		at = here.To
		if off.Touches(here) {
			l.mode = verbatim
		} else if loops.Crosses(here, strings.HasSuffix(text, "\n")) {
			l.mode = quoted
		}
		t.lines = append(t.lines, l)
		if len(t.lines) == maxLines || at == len(s.text) {
			t.findPictures()
			t.keepClosersUnderOpeners()
			t.keepLevelsByLine()
			t.indent()
			t.print()
			t.lines = t.lines[:0]
		}
	}
	return t.Out
}

// measure describes a line, and follows the depth through it.
func (t *tidier) measure(at printer.Span, depth *int32) line {
	text := t.text[at.From:at.To]
	body := printer.Trim(text)
	l := line{start: int32(at.From), end: int32(at.To), depth: *depth, lowest: *depth, comment: -1}
	l.to = l.start + int32(len(printer.TrimEnd(text)))
	l.from = l.to - int32(len(body))
	l.left = t.advance(0, t.text[l.start:l.from])
	shape, classes := t.shape[l.from:l.to], &t.classes
	spaces := int32(0)
	for i := 0; i < len(shape); i++ {
		class := classes[shape[i]]
		if class == commandClass || class == prefixClass { // most bytes are
			continue
		}
		switch class {
		case blankClass:
			spaces++
			// A trimmed line neither starts nor ends with a gap.
			wide := shape[i] == '\t' || classes[shape[i-1]] == blankClass
			l.holes = l.holes || wide && l.comment < 0 && classes[shape[i+1]] >= commandClass
		case commentClass:
			l.words++
			if l.comment < 0 {
				l.comment = l.from + int32(i)
			}
		case openClass:
			*depth++
		case closeClass:
			*depth--
			l.lowest = min(l.lowest, *depth)
		}
	}
	l.code = int32(len(shape)) - spaces - l.words
	l.right = l.left + int32(len(body))
	if l.words > 0 || strings.Contains(body, "\t") { // then a byte need not be a column
		l.right = t.advance(l.left, body)
	}
	l.margin = t.marginOf(&l)
	return l
}

// marginOf returns a line's indentation. The author may also indent past half
// the width, and may line up "]>]" with the outer of the two loops that it closes.
func (t *tidier) marginOf(l *line) int32 {
	closers := t.leadingClosers(t.shape[l.from:l.to])
	level := int(l.depth) - closers
	if left := int(l.left); int(l.right) <= t.Width && (left == level*t.Indent || closers > 0 && left == int(l.lowest)*t.Indent) {
		return l.left
	}
	return int32(t.margin(level))
}

// advance returns the column that comes after a text which starts at a column.
func (t *tidier) advance(column int32, text string) int32 {
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\t':
			column += int32(t.TabWidth) - column%int32(t.TabWidth)
		case c < utf8.RuneSelf:
			column++
		default:
			r, size := utf8.DecodeRuneInString(text[i:])
			column, i = column+columns.RuneWidth(r), i+size-1
		}
		column = min(column, 1<<30)
	}
	return column
}

func (t *tidier) print() {
	for i := 0; i < len(t.lines) && !printer.Full(t.Out); i++ {
		switch l := &t.lines[i]; {
		case l.mode == verbatim:
			t.Line(t.text[l.start:l.end])
		case l.mode != tidied:
			t.Line(t.text[l.start:l.to])
		case l.blank():
			t.Blank = true
		case l.comment < 0 && int(l.right+l.shift) > t.Width:
			t.breakLine(i)
		default:
			t.printMoved(l)
		}
	}
}

// printMoved prints a line at its new indentation, and its comment at its column.
func (t *tidier) printMoved(l *line) {
	if l.trailing == l.from && l.shift == 0 { // it goes on with the comment above, perhaps after tabs
		t.Line(t.text[l.start:l.to])
		return
	}
	t.Begin(int(l.left + l.shift))
	if l.trailing <= l.from {
		t.appendMoved(t.text[l.from:l.to], l.left, l.shift)
		t.End()
		return
	}
	code := printer.TrimEnd(t.text[l.from:l.trailing])
	t.appendMoved(code, l.left, l.shift)
	gap, end := t.text[int(l.from)+len(code):l.trailing], t.advance(l.left, code)+l.shift
	if column := l.column + l.trailingShift; t.advance(end, gap) != column {
		gap = strings.Repeat(" ", int(column-end))
	}
	t.Out = append(t.Out, gap...)
	t.appendMoved(t.text[l.trailing:l.to], l.column, l.trailingShift)
	t.End()
}

// appendMoved appends a text that stood at a column. If the move would change
// the width of its tabs, they become spaces.
func (t *tidier) appendMoved(text string, column, shift int32) {
	for int(shift)%t.TabWidth != 0 && !printer.Full(t.Out) {
		before, after, found := strings.Cut(text, "\t")
		if !found {
			break
		}
		tab := t.advance(column, before)
		column, text = t.advance(tab, "\t"), after
		t.Out = append(append(t.Out, before...), strings.Repeat(" ", int(column-tab))...)
	}
	t.Out = append(t.Out, text...)
}

// breakLine prints a line of code that is too wide. One that stands alone or is
// very long was never laid out, and gets a fresh layout. Any other is only cut.
func (t *tidier) breakLine(i int) {
	l := &t.lines[i]
	isCode := func(k int) bool { return 0 <= k && k < len(t.lines) && t.lines[k].code > 0 && !t.lines[k].prose() }
	// There must be a place for a break. And a command of a respelling may start on
	// an earlier line, or end on a later one.
	whole := t.shape[l.from] != restOfCommand && t.bestCut(int(l.from), int(l.to), 0) < int(l.to-l.from)
	if next := int(l.to) + t.codeStart(t.shape[l.to:]); next < len(t.shape) && t.shape[next] == restOfCommand {
		whole = false
	}
	t.depth = int(l.depth)
	if alone := !isCode(i-1) && !isCode(i+1); whole && (alone || int(l.right-l.left) > 2*t.Width) {
		t.fill(t.commands(t.text[l.from:l.to]))
		return
	}
	for from, to := int(l.from), int(l.to); from < to && !printer.Full(t.Out); {
		room := t.Width - t.margin(t.depth-t.leadingClosers(t.shape[from:from+1]))
		cut := from + t.bestCut(from, to, room)
		t.Begin(t.margin(t.depth - t.leadingClosers(t.shape[from:cut])))
		t.Out = append(t.Out, strings.ReplaceAll(printer.TrimEnd(t.text[from:cut]), "\t", " ")...)
		t.End()
		t.follow(t.shape[from:cut])
		from = to - len(strings.TrimLeft(t.text[cut:to], printer.Blanks))
	}
}

// bestCut returns how much of the code between two offsets goes before a break. Of
// the places that leave the line at least half full, it takes the last of the best kind.
func (t *tidier) bestCut(from, to, room int) int {
	text, shape := t.text[from:to], t.shape[from:to]
	if len(shape) <= room {
		return len(shape)
	}
	best, bestScore, depth, last := 0, 0, 0, shape[0]
	for i := 1; i < len(shape) && (i <= room+1 || best == 0); i++ {
		before, c := shape[i-1], shape[i]
		switch t.classes[before] {
		case openClass:
			depth++
		case closeClass:
			depth--
		}
		if before != restOfCommand {
			last = before
		}
		gap := t.classes[before] == blankClass
		fits := i <= room || printer.IsSpace(text[i-1]) // a gap or a separator is trimmed
		if c == restOfCommand || t.classes[c] == blankClass || t.classes[last] == prefixClass || !fits && best > 0 {
			continue
		}
		score := -2 * max(depth, 0) // better between loops than in one
		switch {
		case gap:
			score += 3
		case c == last && t.classes[c] == commandClass:
			score -= 8
		case t.leads[last] || t.completes[c] || t.classes[c] == openClass:
			score--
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
