package brackets

import (
	"strings"
	"unsafe"

	"esokit/format/internal/printer"
	"esokit/internal/limit"
)

// tidy prints the standard layout, which tidies the lines that the author wrote. It
// never joins two, and it breaks only one that is too wide.
//
// It tidies its own result until that stays the same, so that a second run changes
// nothing. Once is not always enough, because the rules read the widths and columns
// of lines, and tidying changes those. For example, a comment that moves to its column
// may make its line too wide for the author's indentation to stay.
func (s listing) tidy(opts printer.Options) []byte {
	for layouts := 1; ; layouts++ {
		out := s.tidyOnce(opts)
		if string(out) == s.text || printer.TooLarge(out) || layouts == printer.MaxLayouts {
			return out
		}
		// A copy may be as large as the output limit, and nothing changes out.
		s = s.withText(unsafe.String(unsafe.SliceData(out), len(out)))
	}
}

// tidyOnce lays the listing out once, and leaves any input after the program as it is.
func (s listing) tidyOnce(opts printer.Options) []byte {
	program, input, hasInput := s.alphabet.cutInput(s.text, s.shape)
	s.text = program
	t := tidier{
		writer: writer{alphabet: s.alphabet, Options: opts, keepGaps: true},
		text:   program,
		shape:  s.shape,
		decode: s.decode,
		lines:  make([]line, 0, min(strings.Count(program, "\n")+1, maxLines)),
	}
	t.Out = make([]byte, 0, min(len(program)+len(program)/4, limit.Output)+1024)
	off := printer.Cursor(s.offRegions())
	loops := printer.Cursor(s.commentLoops)
	var depth int32
	to := 0
	for text := range strings.Lines(program) {
		from := to
		to += len(text)
		l := t.measure(from, to, &depth)
		if off.Overlaps(from, to) {
			l.kind = offLine
		} else if loops.Crosses(from, text) {
			l.kind = commentLoopLine
		}
		t.lines = append(t.lines, l)
		if len(t.lines) == maxLines || to == len(program) {
			t.flush()
		}
	}
	if hasInput && !printer.TooLarge(t.Out) {
		return append(t.Out[:len(t.Out)-1], input...) // in place of the last line end
	}
	return t.Out
}

// maxLines bounds the lines that are considered together, and so the memory.
const maxLines = 1 << 20

// A tidier holds the state of [listing.tidyOnce].
type tidier struct {
	writer
	// These are the listing's.
	text, shape string
	decode      func(line string) string

	lines []line
}

// flush lays out the lines that have been measured. Each step fills in some fields
// of the lines for the next.
func (t *tidier) flush() {
	t.findPictures()  // kind
	t.chooseMargins() // margin
	t.moveLines()     // shift, and the trailing comments
	t.print()
	t.lines = t.lines[:0]
}

// A line is one line of a listing. Its numbers have 32 bits, to save memory.
type line struct {
	// These are offsets in the text.
	start, end int32 // the line, with its line end
	from, to   int32 // what is left of it after trimming
	comment    int32 // its first byte of comment, or -1

	left, right             int32 // the columns of from and to
	depth, lowest           int32 // how many loops are open at its start, and the fewest within it
	codeBytes, commentBytes int32
	hasHole                 bool // a wide gap stands between two commands
	points                  bool // it is a comment that points into the line above, or continues one
	kind                    lineKind

	margin   int32 // the indentation that it should have
	shift    int32 // how far it moves to the right
	trailing trailingComment
}

// A trailingComment follows the code of its line after a gap. It may move by itself.
// A line that only continues such a comment counts as one too.
type trailingComment struct {
	offset int32 // 0 if the line has none
	column int32 // in the source
	shift  int32 // how far it moves to the right
}

// A lineKind says how much of a line may change.
type lineKind uint8

const (
	freeLine        lineKind = iota // it is indented, and broken if too wide
	pictureLine                     // it loses only its trailing white space
	commentLoopLine                 // likewise
	offLine                         // it stays as it is
)

func (l *line) blank() bool       { return l.from == l.to }
func (l *line) width() int32      { return l.right - l.left }
func (l *line) hasComment() bool  { return l.comment >= 0 }
func (l *line) hasTrailing() bool { return l.trailing.offset > 0 }

// prose reports whether the line starts with a comment.
func (l *line) prose() bool { return l.comment == l.from }

// onlyTrailing reports whether all of the line is a trailing comment.
func (l *line) onlyTrailing() bool { return l.trailing.offset == l.from }

// measure describes the line between two offsets, and follows the depth through it.
func (t *tidier) measure(start, end int, depth *int32) line {
	text := t.text[start:end]
	body := printer.Trim(text)
	l := line{start: int32(start), end: int32(end), depth: *depth, lowest: *depth, comment: -1}
	l.to = l.start + int32(len(printer.TrimEnd(text)))
	l.from = l.to - int32(len(body))
	shape := t.shape[l.from:l.to]
	classes := &t.classes
	var blanks int32
	for i := range len(shape) {
		class := classes[shape[i]]
		if class == commandClass || class == prefixClass { // most bytes are
			continue
		}
		switch class {
		case blankClass:
			blanks++
			// A trimmed line neither starts nor ends with a gap.
			wide := shape[i] == '\t' || classes[shape[i-1]] == blankClass
			if wide && !l.hasComment() && t.isCode(shape[i+1]) {
				l.hasHole = true
			}
		case commentClass:
			l.commentBytes++
			if !l.hasComment() {
				l.comment = l.from + int32(i)
			}
		case openClass:
			*depth++
		case closeClass:
			*depth--
			l.lowest = min(l.lowest, *depth)
		}
	}
	l.codeBytes = int32(len(shape)) - blanks - l.commentBytes
	l.left = t.advance(0, t.text[l.start:l.from])
	l.right = l.left + int32(len(body))
	if l.hasComment() || strings.Contains(body, "\t") { // then a byte need not be a column
		l.right = t.advance(l.left, body)
	}
	l.margin = t.depthMargin(&l)
	return l
}

// advance returns the column that follows a text which starts at a column.
func (t *tidier) advance(column int32, text string) int32 {
	const maxColumn = 1 << 30 // well short of overflow
	return int32(min(t.ColumnAfter(int(column), text), maxColumn))
}

// fits reports whether a line that ends at a column is within the width.
func (t *tidier) fits(right int32) bool { return int(right) <= t.Width }

func count(lines []line, test func(*line) bool) (n int) {
	for i := range lines {
		if test(&lines[i]) {
			n++
		}
	}
	return n
}
