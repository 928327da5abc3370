package aspl

import (
	"bytes"
	"strings"

	"esokit/format/internal/printer"
	"esokit/grammar"
)

// A writer prints the items of a program. It keeps the author's line breaks and
// wraps long lines, with each break inside a blank block:
//
//	[# count down][
//	][k,+,5]p-[j,23]
type writer struct {
	printer.Options // with a Width of 0 to minify
	// aligned holds the comments that are padded to a column, by their items.
	aligned map[int]*commentColumn
	// starts receives the number of characters before each item, and then that of the
	// whole text.
	starts []int32
	// Jumps are printed as if the items started at assumed, and their numbers
	// are padded to at least this many digits.
	assumed []int32
	digits  int

	out     []byte
	scratch []byte // for the block being printed
	position
}

// print prints a program, in place of what was printed before.
func (w *writer) print(p program) {
	w.out = w.out[:0]
	w.position = position{}
	for i, item := range p.items {
		w.itemsSeen = i + 1
		switch {
		case printer.TooLarge(w.out):
			return
		case item.Block == nil && i == 0:
			isWholeFile := len(p.items) == 1
			w.plain(w.shebang(item.Plain.Text, isWholeFile))
		case item.Block == nil:
			w.plain(item.Plain.Text)
		case item.Block.Kind == 0:
			if c := w.aligned[i]; c != nil {
				w.padTo(c)
			}
			w.inertBlock(item.Block.Text)
		default:
			w.commandBlock(item.Block)
		}
	}
	w.flushGap()
	if w.off && p.finalNewline && isUnclosed(p.items[len(p.items)-1]) {
		w.chars++ // that newline is inside the block, where no jump may land
	}
	w.itemsSeen = len(p.items) + 1
	w.recordStarts()
}

func (w *writer) minifying() bool { return w.Width == 0 }

// shebang copies a whole "#!" line from the start of text, and returns the rest.
// The line is whole if it has a line end, or if text is all of the file.
func (w *writer) shebang(text string, wholeFile bool) string {
	_, rest, ended := strings.Cut(text, "\n")
	if w.minifying() || !strings.HasPrefix(text, "#!") || !ended && !wholeFile {
		return text
	}
	w.write(text[:len(text)-len(rest)])
	w.hasText = false
	return rest
}

// plain prints text that stands outside the blocks.
func (w *writer) plain(text string) {
	if w.off {
		w.write(text)
		return
	}
	for text != "" && !printer.TooLarge(w.out) {
		n := 1
		switch c := text[0]; {
		case grammar.IsAsPLCommand(c):
			n = w.leadingCommands(text)
		case w.minifying():
		case printer.IsBlank(c):
			n = len(printer.LeadingBlanks(text))
			if !w.Reflow && !strings.HasPrefix(text[n:], "\n") {
				w.oweSpaces(text[:n])
			}
		case c == '\n':
			w.oweBreaks(1, "")
		case c == ']':
			w.strayBracket()
		default:
			for n < len(text) && !grammar.IsAsPLCommand(text[n]) && text[n] != '\n' && text[n] != ']' {
				n++
			}
			w.strayText(text[:n])
		}
		text = text[n:]
	}
}

// leadingCommands prints some of the commands that text starts with, and returns how many.
func (w *writer) leadingCommands(text string) int {
	w.keepCountingGap(text[0])
	if n := w.runsThatFit(text); n > 0 {
		w.writeCommands(text[:n])
		return n
	}
	n := 1
	for n < len(text) && text[n] == text[0] {
		n++
	}
	w.wrapRun(text[:n])
	return n
}

// keepCountingGap keeps the white space before a command if it parts a run into
// groups, as in "+++++ +++".
func (w *writer) keepCountingGap(command byte) {
	if w.spaces == "" || w.gap != "" || w.breaks > 0 {
		return
	}
	if bytes.HasSuffix(w.out, []byte{command, command}) {
		w.gap = "[" + w.spaces + "]"
	}
}

// runsThatFit returns the length of the whole runs at the start of text that fit on
// the line. A run is one command, repeated.
func (w *writer) runsThatFit(text string) (n int) {
	most := len(text)
	if !w.minifying() {
		if w.gap != "" || len(w.out) == 0 { // printing these may change the room
			return 0
		}
		most = min(most, w.room(), w.longestRun())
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
func (w *writer) longestRun() int {
	return max(w.Width-w.ColumnAfter(0, w.wrapIndent())-len("]["), 1)
}

// wrapRun prints a run, on the next line if need be. It splits the run only if no
// line holds it.
func (w *writer) wrapRun(run string) {
	for len(run) > w.longestRun() && !printer.TooLarge(w.out) {
		w.makeRoom(1)
		n := min(max(w.room(), 1), len(run)-1)
		w.writeCommands(run[:n])
		run = run[n:]
	}
	w.makeRoom(len(run))
	w.writeCommands(run)
}

// strayBracket prints a "]" that closes no block. No comment can hold it, and the
// author's interpreter does not mind it.
func (w *writer) strayBracket() {
	if w.breaks == 0 && w.gap == "" && bytes.HasSuffix(w.out, []byte("[o, ]")) {
		w.gap = "[]" // or it would be read as [o, ]]
	}
	w.write("]")
}

// strayText puts text that is no command into a comment block.
func (w *writer) strayText(text string) {
	text = printer.Trim(text)
	if text == "" || w.minifying() {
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

// inertBlock prints a comment, a line break or a gap. It never wraps the line, so
// that a comment stays beside its code.
func (w *writer) inertBlock(block string) {
	if w.minifying() {
		return
	}
	wasOff := w.off
	w.off = printer.OffAfter(block, wasOff)
	inner, closed := strings.CutSuffix(strings.TrimPrefix(block, "["), "]")
	blank := printer.Trim(inner) == ""
	switch {
	case wasOff || w.off:
		w.write(block)
	case blank && strings.Contains(inner, "\n"):
		indent := inner[strings.LastIndexByte(inner, '\n')+1:]
		w.oweBreaks(strings.Count(inner, "\n"), indent)
	case blank:
		if closed && !w.Reflow {
			w.gap += block
		}
	case closed:
		w.write(trimLines(block))
	default:
		w.strayText(inner)
	}
}

func (w *writer) commandBlock(b *grammar.AsPLBlock) {
	switch {
	case b.Kind == 'j':
		w.scratch = w.appendJump(w.scratch[:0], b)
	case w.off && b.Text != "":
		w.write(b.Text)
		return
	default:
		w.scratch = appendBlock(w.scratch[:0], b)
	}
	width := blockWidth(b.Kind, w.scratch)
	w.makeRoom(width)
	w.beginText()
	if b.Kind == 'o' && b.Value == '\n' {
		w.emit(string(w.scratch))
	} else {
		w.out = append(w.out, w.scratch...)
		w.advance(width)
	}
	w.strayText(b.Ignored)
}
