package printer

import "strings"

// Blanks is white space within a line. It is ASCII only, so that nothing is
// trimmed from text in an unknown code page.
const Blanks = " \t\v\f"

// IsSpace reports whether c is one of the [Blanks] or a line end.
func IsSpace(c byte) bool { return c == ' ' || '\t' <= c && c <= '\f' }

// IsBlank reports whether c is one of the [Blanks].
func IsBlank(c byte) bool { return IsSpace(c) && c != '\n' }

// LeadingBlanks returns the [Blanks] that a text starts with.
func LeadingBlanks(text string) string {
	return text[:len(text)-len(strings.TrimLeft(text, Blanks))]
}

// Trim removes [Blanks] and line ends from both ends of a text. On a short line
// it is several times faster than [strings.Trim].
func Trim(text string) string { return TrimEnd(TrimStart(text)) }

// TrimStart is [Trim] for the start alone.
func TrimStart(text string) string {
	for text != "" && IsSpace(text[0]) {
		text = text[1:]
	}
	return text
}

// TrimEnd is [Trim] for the end alone.
func TrimEnd(text string) string {
	for text != "" && IsSpace(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return text
}
