package brackets

import (
	"strings"

	"esokit/format/internal/printer"
)

// A spelling is what one byte of a flat text is printed as. It has a fixed size, so
// that it is copied in one move.
type spelling [16]byte

// In a respelling, Brainfuck's characters may be part of a comment. A flat text keeps
// those as the last eight byte values, which UTF-8 never uses.
const (
	bfOrder     = "><+-.,[]"
	firstHidden = 0xf8
)

// respelt reports whether commands are printed as words.
func (a *alphabet) respelt() bool { return a.spellings != nil }

// hide keeps a comment from being taken for commands. [spell] undoes it.
func (a *alphabet) hide(comment string) string {
	if !a.respelt() || !strings.ContainsAny(comment, bfOrder) {
		return comment
	}
	text := []byte(comment)
	for k, c := range text {
		if i := strings.IndexByte(bfOrder, c); i >= 0 {
			text[k] = byte(firstHidden + i)
		}
	}
	return string(text)
}

// speltSize returns the length of a flat text once it is spelt, or a little more.
func (a *alphabet) speltSize(text string) (n int) {
	if !a.respelt() {
		return len(text)
	}
	for i := range len(text) {
		n += int(a.widths[text[i]])
	}
	return n
}

// spell appends a flat text as it is printed.
func spell[T string | []byte](a *alphabet, out []byte, text T) []byte {
	if !a.respelt() {
		return append(out, text...)
	}
	if a.separated {
		return spellSeparated(a, out, string(text))
	}
	const size = len(spelling{})
	for i := 0; i < len(text) && !printer.TooLarge(out); i++ {
		c := text[i]
		n := len(out)
		if cap(out)-n < size {
			out = append(out, a.spellings[c][:]...)
		}
		// Copy the whole array, and keep as much of it as the word takes.
		*(*spelling)(out[n : n+size]) = a.spellings[c]
		out = out[:n+int(a.widths[c])]
	}
	return out
}

// spellSeparated is spell for a language of words. A gap between two commands is
// one space wider than in Brainfuck, and the lexer takes that space off again.
func spellSeparated(a *alphabet, out []byte, text string) []byte {
	for i := 0; i < len(text) && !printer.TooLarge(out); i++ {
		c := text[i]
		width := int(a.widths[c])
		if a.isCode(c) {
			if i > 0 && a.isComment(text[i-1]) {
				out = append(out, ' ')
			}
			if !a.needsSeparator(text[i+1:]) {
				width--
			}
		}
		out = append(printer.Grow(out), a.spellings[c][:width]...)
	}
	return out
}

// needsSeparator reports whether a command gets a space after it, given the text that
// follows. It does before another command on its line, and before a comment that
// touches it.
func (a *alphabet) needsSeparator(rest string) bool {
	for i := range len(rest) {
		if !printer.IsBlank(rest[i]) {
			return a.isCode(rest[i]) || a.isComment(rest[0])
		}
	}
	return false
}
