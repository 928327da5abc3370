package aspl

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"esokit/format/internal/columns"
	"esokit/format/internal/printer"
	"esokit/grammar"
)

// An asplWriter prints an AsPL program once. It keeps the author's line breaks
// and wraps long lines, with each break inside an empty block:
//
//	[# count down][
//	][k,+,5]p-[j,23]
type asplWriter struct {
	printer.Options // with a Width of 0 to minify
	aligned         map[int]*commentColumn
	// places receives the character at which each item starts, and then the
	// end. Jumps are printed as if those were as assumed, with at least so
	// many digits.
	places, assumed []int32
	digits          int
	finalNewline    bool // it is added after the printing

	out           []byte
	chars, column int
	crowded       bool // the line holds more than a break's "]"
	breaks        int  // the line ends that are owed
	placed, next  int  // the items from placed up to next start at the next text
	off           bool
	wrapped       bool   // it has broken a line that was too wide
	lineStart     int    // in out
	indent        string // inside the break that starts this line, or the one that is owed
	gap           string // the blank blocks that are owed
	spaces        string // the white space outside blocks since the last text or line end
	scratch       []byte
}

func (w *asplWriter) program(items []grammar.AsPLItem) {
	for i, item := range items {
		w.next = i + 1
		switch {
		case printer.Full(w.out):
			return
		case item.Block == nil && i == 0:
			w.plain(w.shebang(item.Plain.Text, len(items) == 1))
		case item.Block == nil:
			w.plain(item.Plain.Text)
		case item.Block.Kind == 0:
			if c := w.aligned[i]; c != nil {
				w.align(c)
			}
			w.comment(item.Block.Text)
		default:
			w.command(item.Block)
		}
	}
	w.flushGap()
	w.next = len(items) + 1
	if w.off && w.finalNewline && isUnclosed(items[len(items)-1]) {
		w.chars++ // that newline is inside the block, where no jump may land
	}
	w.place()
}

func isUnclosed(item grammar.AsPLItem) bool {
	return item.Block != nil && item.Block.Kind == 0 && !strings.HasSuffix(item.Block.Text, "]")
}

// shebang copies a whole "#!" line from the start of text, and returns the rest.
func (w *asplWriter) shebang(text string, last bool) string {
	_, rest, whole := strings.Cut(text, "\n")
	if w.Width == 0 || !strings.HasPrefix(text, "#!") || !whole && !last {
		return text
	}
	w.write(text[:len(text)-len(rest)])
	w.crowded = false
	return rest
}

func (w *asplWriter) place() {
	for ; w.placed < w.next; w.placed++ {
		w.places[w.placed] = int32(w.chars)
	}
}

// breaking reports whether the next text starts a line.
func (w *asplWriter) breaking() bool { return w.breaks > 0 && len(w.out) > 0 }

// newline owes line ends, and then an indentation.
func (w *asplWriter) newline(n int, indent string) {
	w.flushGap()
	w.breaks, w.indent, w.spaces = w.breaks+n, indent, ""
}

// flushGap prints the blank blocks that no text follows on their line.
func (w *asplWriter) flushGap() {
	if w.gap != "" && (w.crowded || w.spaces == "") { // else it indents nothing
		w.write("")
	}
	w.gap = ""
}

// start prints the line break and the gap that are owed, before some text.
func (w *asplWriter) start() {
	switch {
	case w.breaking():
		w.indent += w.spaces
		before := len(w.out)
		w.out = append(w.out, "[\n\n"[:1+min(w.breaks, 2)]...)
		w.lineStart = len(w.out)
		w.out = append(append(w.out, w.indent...), ']')
		w.chars += len(w.out) - before
		w.column = columns.After(0, w.indent, w.TabWidth) + len("]")
	case len(w.out) == 0:
		w.indent = ""
	}
	if w.gap != "" || w.spaces != "" {
		w.emit(w.gap)
		w.gap, w.spaces = "", ""
	}
	w.out, w.breaks, w.crowded = printer.Roomy(w.out), 0, true
	w.place()
}

// writeCommands is write for commands of one character.
func (w *asplWriter) writeCommands(commands string) {
	w.start()
	w.out, w.chars, w.column = append(w.out, commands...), w.chars+len(commands), w.column+len(commands)
}

func (w *asplWriter) write(text string) {
	w.start()
	w.emit(text)
}

func (w *asplWriter) emit(text string) {
	n := utf8.RuneCountInString(text)
	w.chars, w.column = w.chars+n, w.column+n
	if i := strings.LastIndexByte(text, '\n'); i >= 0 {
		w.column, w.lineStart = utf8.RuneCountInString(text[i+1:]), len(w.out)+i+1
	}
	w.out = append(w.out, text...)
}

// room returns how many more characters fit before the "[" of a break.
func (w *asplWriter) room() int {
	column := w.column
	if w.breaking() {
		column = columns.After(0, w.indent+w.spaces, w.TabWidth) + len("]")
	}
	return w.Width - column - len(w.gap) - len("[")
}

// wrapIndent returns the indentation of the rest of a wrapped line. It is the
// line's own, up to half the width.
func (w *asplWriter) wrapIndent() string {
	indent := w.indent
	switch {
	case len(w.out) == 0:
		return ""
	case w.breaks > 0:
		indent += w.spaces
	}
	if columns.After(0, indent, w.TabWidth) > w.Width/2 {
		return strings.Repeat(" ", w.Width/2)
	}
	return indent
}

// wrap ends the line unless n more characters fit. The break replaces any gap.
func (w *asplWriter) wrap(n int) {
	if w.Width > 0 && !w.off && w.crowded && w.breaks == 0 && n > w.room() {
		w.breaks, w.indent, w.gap, w.spaces = 1, w.wrapIndent(), "", ""
		w.wrapped = true
	}
}

// space notes white space outside a block. Before the first text of the file,
// where no break can hold it, it becomes a block as wide as a break would be.
func (w *asplWriter) space(text string) {
	w.spaces += text
	if w.crowded || w.breaking() || w.gap != "" {
		return
	}
	if n := columns.After(0, w.spaces, w.TabWidth); n > 1 && w.Width > 2*n {
		w.gap = blankBlock(n + len("]"))
	}
}

// count keeps the white space before a command if it parts a run into groups,
// as in "+++++ +++".
func (w *asplWriter) count(command byte) {
	if n := len(w.out); w.spaces != "" && w.gap == "" && w.breaks == 0 && n > 1 && w.out[n-1] == command && w.out[n-2] == command {
		w.gap = "[" + w.spaces + "]"
	}
}

func (w *asplWriter) plain(text string) {
	if w.off {
		w.write(text)
		return
	}
	for i := 0; i < len(text) && !printer.Full(w.out); {
		start, c := i, text[i]
		i++
		switch {
		case grammar.IsAsPLCommand(c):
			w.count(c)
			i = start + w.fitting(text[start:])
			if i > start {
				w.writeCommands(text[start:i])
				break
			}
			for i < len(text) && text[i] == c {
				i++
			}
			w.run(text[start:i])
		case w.Width == 0:
		case strings.IndexByte(printer.Blanks, c) >= 0:
			i += len(printer.LeadingBlanks(text[i:]))
			if !w.Reflow && !strings.HasPrefix(text[i:], "\n") {
				w.space(text[start:i])
			}
		case c == '\n':
			w.newline(1, "")
		case c == ']':
			// No comment can hold it, and the author's interpreter does not mind it.
			if w.breaks == 0 && w.gap == "" && strings.HasSuffix(string(w.out[max(len(w.out)-5, 0):]), "[o, ]") {
				w.gap = "[]" // or it would be read as [o, ]]
			}
			w.write("]")
		default:
			for i < len(text) && !grammar.IsAsPLCommand(text[i]) && text[i] != '\n' && text[i] != ']' {
				i++
			}
			w.remark(text[start:i])
		}
	}
}

// fitting returns the length of the whole runs at the start of text that fit on the line.
func (w *asplWriter) fitting(text string) (n int) {
	most := len(text)
	if w.Width > 0 {
		most = min(most, w.room(), w.longestRun())
		if w.gap != "" || len(w.out) == 0 { // printing these may change the room
			return 0
		}
	}
	for n < most && grammar.IsAsPLCommand(text[n]) {
		n++
	}
	for n > 0 && n < len(text) && text[n] == text[n-1] {
		n--
	}
	return n
}

// longestRun returns how many commands the rest of a wrapped line holds.
func (w *asplWriter) longestRun() int {
	return max(w.Width-columns.After(0, w.wrapIndent(), w.TabWidth)-len("]["), 1)
}

// run splits a run of one command only if no line holds it.
func (w *asplWriter) run(commands string) {
	for len(commands) > w.longestRun() && !printer.Full(w.out) {
		w.wrap(1)
		n := min(max(w.room(), 1), len(commands)-1)
		w.writeCommands(commands[:n])
		commands = commands[n:]
	}
	w.wrap(len(commands))
	w.writeCommands(commands)
}

// remark puts stray text into a comment block.
func (w *asplWriter) remark(text string) {
	text = printer.Trim(text)
	if text == "" || w.Width == 0 {
		return
	}
	if text[0] != '#' {
		text = "# " + text
	}
	w.write("[" + trimLines(text) + "]")
}

// trimLines trims the white space before each line end.
func trimLines(text string) string {
	if !strings.Contains(text, "\n") {
		return text
	}
	var b strings.Builder
	for line := range strings.Lines(text) {
		if strings.HasSuffix(line, "\n") {
			line = printer.TrimEnd(line) + "\n"
		}
		b.WriteString(line)
	}
	return b.String()
}

// comment never wraps, so that a comment stays beside its code.
func (w *asplWriter) comment(block string) {
	if w.Width == 0 {
		return
	}
	wasOff := w.off
	w.off = printer.OffAfter(block, w.off)
	inner, closed := strings.CutSuffix(strings.TrimPrefix(block, "["), "]")
	switch {
	case wasOff || w.off:
		w.write(block)
	case printer.Trim(inner) == "" && strings.Contains(inner, "\n"):
		w.newline(strings.Count(inner, "\n"), inner[printer.LineStart(inner, len(inner)):])
	case printer.Trim(inner) == "":
		if closed && !w.Reflow {
			w.gap += block
		}
	case closed:
		w.write(trimLines(block))
	default:
		w.remark(inner)
	}
}

func (w *asplWriter) command(b *grammar.AsPLBlock) {
	if w.off && b.Kind != 'j' && b.Text != "" {
		w.write(b.Text)
		return
	}
	if b.Kind == 'j' {
		w.scratch = append(w.appendTarget(append(w.scratch[:0], "[j,"...), b), ']')
	} else {
		w.scratch = appendBlock(w.scratch[:0], b)
	}
	n := len(w.scratch)
	if b.Kind == 'o' {
		n = len("[o,x]")
	}
	w.wrap(n)
	w.start()
	if b.Kind == 'o' && b.Value == '\n' {
		w.emit(string(w.scratch))
	} else {
		w.out, w.chars, w.column = append(w.out, w.scratch...), w.chars+n, w.column+n
	}
	w.remark(b.Ignored)
}

// appendBlock appends a command's block, other than a jump.
func appendBlock(text []byte, b *grammar.AsPLBlock) []byte {
	text = append(text, '[', b.Kind, ',')
	switch b.Kind {
	case 'o':
		text = utf8.AppendRune(text, rune(b.Value))
	case 'l':
		text = append(text, b.Argument...)
	case 'k':
		text = strconv.AppendInt(append(append(text, b.Argument...), ','), b.Value, 10)
	default:
		text = strconv.AppendInt(text, b.Value, 10)
	}
	return append(text, ']')
}

// appendTarget appends a jump's number. Where formatting is off it keeps the
// block's length, if it can.
func (w *asplWriter) appendTarget(text []byte, jump *grammar.AsPLBlock) []byte {
	n, digits := int64(w.assumed[jump.Target])-1, w.digits
	if w.off && jump.Ignored == "" {
		digits = max(digits, len(jump.Text)-len("[j,]"))
	}
	if n < 0 {
		text, n, digits = append(text, '-'), -n, digits-1
	}
	var room [20]byte
	number := strconv.AppendInt(room[:0], n, 10)
	for ; digits > len(number); digits-- {
		text = append(text, '0')
	}
	return append(text, number...)
}
