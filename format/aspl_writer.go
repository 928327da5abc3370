package format

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"esokit/grammar"
)

// An asplWriter prints an AsPL program once. It keeps the author's line breaks
// and wraps long lines, with each break inside an empty block:
//
//	[# count down][
//	][k,+,5]p-[j,23]
type asplWriter struct {
	width int // 0 to minify
	// places receives the character at which each item starts, and then the
	// end. Jumps are printed as if those were as assumed, with at least so
	// many digits.
	places, assumed []int32
	digits          int

	out           []byte
	chars, column int
	crowded       bool // the line holds more than a break's "]"
	breaks        int  // the line ends that are owed
	placed, next  int  // the items from placed up to next start at the next text
	off           bool
	scratch       []byte
}

func (w *asplWriter) program(items []grammar.AsPLItem) {
	for i, item := range items {
		w.next = i + 1
		switch {
		case full(w.out):
			return
		case item.Block == nil && i == 0:
			w.plain(w.shebang(item.Plain.Text, len(items) == 1))
		case item.Block == nil:
			w.plain(item.Plain.Text)
		case item.Block.Kind == 0:
			w.comment(item.Block.Text)
		default:
			w.command(item.Block)
		}
	}
	w.next = len(items) + 1
	w.place()
}

// shebang copies a whole "#!" line from the start of text, and returns the rest.
func (w *asplWriter) shebang(text string, last bool) string {
	_, rest, whole := strings.Cut(text, "\n")
	if w.width == 0 || !strings.HasPrefix(text, "#!") || !whole && !last {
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

// start prints the line break that is owed, if any, before some text.
func (w *asplWriter) start() {
	if w.breaks > 0 && len(w.out) > 0 {
		text := "[\n]"
		if w.breaks > 1 {
			text = "[\n\n]"
		}
		w.out = append(w.out, text...)
		w.chars, w.column = w.chars+len(text), 1
	}
	w.out, w.breaks, w.crowded = roomy(w.out), 0, true
	w.place()
}

func (w *asplWriter) write(text string) {
	w.start()
	n := utf8.RuneCountInString(text)
	w.out = append(w.out, text...)
	w.chars, w.column = w.chars+n, w.column+n
	if i := strings.LastIndexByte(text, '\n'); i >= 0 {
		w.column = utf8.RuneCountInString(text[i+1:])
	}
}

// room returns how many more characters fit before the "[" of a break.
func (w *asplWriter) room() int {
	if w.breaks > 0 && len(w.out) > 0 {
		return w.width - len("][")
	}
	return w.width - w.column - len("[")
}

// wrap ends the line unless n more characters fit.
func (w *asplWriter) wrap(n int) {
	if w.width > 0 && !w.off && w.crowded && n > w.room() {
		w.breaks = max(w.breaks, 1)
	}
}

func (w *asplWriter) plain(text string) {
	if w.off {
		w.write(text)
		return
	}
	for i := 0; i < len(text) && !full(w.out); {
		start, c := i, text[i]
		i++
		switch {
		case grammar.IsAsPLCommand(c):
			for i < len(text) && (text[i] == c || w.width == 0 && grammar.IsAsPLCommand(text[i])) {
				i++
			}
			w.run(text[start:i])
		case w.width == 0 || strings.IndexByte(blanks, c) >= 0:
		case c == '\n':
			w.breaks++
		case c == ']':
			// No comment can hold it, and the author's interpreter does not mind it.
			if w.breaks == 0 && strings.HasSuffix(string(w.out[max(len(w.out)-5, 0):]), "[o, ]") {
				w.write("[]") // or it would be read as [o, ]]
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

// run splits a run of one command only if no line holds it.
func (w *asplWriter) run(commands string) {
	for w.width > 0 && len(commands) > max(w.width-len("]["), 1) && !full(w.out) {
		w.wrap(1)
		n := min(max(w.room(), 1), len(commands)-1)
		w.write(commands[:n])
		commands = commands[n:]
	}
	w.wrap(len(commands))
	w.write(commands)
}

// remark puts stray text into a comment block.
func (w *asplWriter) remark(text string) {
	if text = trim(text); text == "" || w.width == 0 {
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
			line = trimEnd(line) + "\n"
		}
		b.WriteString(line)
	}
	return b.String()
}

// comment never wraps, so that a comment stays beside its code.
func (w *asplWriter) comment(block string) {
	if w.width == 0 {
		return
	}
	wasOff := w.off
	w.off = offAfter(block, w.off)
	inner, closed := strings.CutSuffix(strings.TrimPrefix(block, "["), "]")
	switch {
	case wasOff || w.off:
		w.write(block)
	case trim(inner) == "":
		w.breaks += strings.Count(inner, "\n")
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
	text := append(w.scratch[:0], '[', b.Kind, ',')
	switch b.Kind {
	case 'o':
		text = utf8.AppendRune(text, rune(b.Value))
	case 'l':
		text = append(text, b.Argument...)
	case 'k':
		text = strconv.AppendInt(append(append(text, b.Argument...), ','), b.Value, 10)
	case 'j':
		text = w.appendTarget(text, b)
	default:
		text = strconv.AppendInt(text, b.Value, 10)
	}
	text = append(text, ']')
	w.scratch = text
	w.wrap(utf8.RuneCount(text))
	w.write(string(text))
	w.remark(b.Ignored)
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
