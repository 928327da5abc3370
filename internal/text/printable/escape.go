package printable

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Escape adds one of these lines if the data's ending would otherwise not show.
const (
	noNewline = `\ No newline at end of file`
	endOfFile = `\ End of file`
)

// Escape spells any bytes as lines of text, losing nothing. Neither git nor an
// editor that tidies white space changes the result. It equals data, except that
//
//   - \xNN stands for a byte that is not printable UTF-8, for a space or tab
//     that ends a line, and for a backslash that would read as one of these
//     spellings;
//   - the line `\ No newline at end of file` follows a last line without a
//     newline, and the line `\ End of file` follows a blank last line.
func Escape(data []byte) []byte {
	var text []byte
	for line := range bytes.Lines(data) {
		text = appendEscaped(text, bytes.TrimSuffix(line, []byte("\n")))
		text = append(text, '\n')
	}
	switch n := len(data); {
	case n == 0:
	case data[n-1] != '\n':
		text = append(text, noNewline+"\n"...)
	case n == 1 || data[n-2] == '\n':
		text = append(text, endOfFile+"\n"...)
	}
	return text
}

// appendEscaped appends a line that has no line feed.
func appendEscaped(text, line []byte) []byte {
	isMarker := string(line) == noNewline || string(line) == endOfFile
	for len(line) > 0 {
		r, size := utf8.DecodeRune(line)
		char, rest := line[:size], line[size:]
		plain := unicode.IsPrint(r) && (r != utf8.RuneError || size > 1)
		switch r {
		case ' ', '\t':
			plain = len(rest) > 0
		case '\\':
			plain = !isMarker && !bytes.HasPrefix(rest, []byte("x"))
		}
		if plain {
			text = append(text, char...)
		} else {
			for _, b := range char {
				text = fmt.Appendf(text, `\x%02x`, b)
			}
		}
		line = rest
	}
	return text
}

// Unescape returns the data that [Escape] spelled as text.
func Unescape(text []byte) string {
	var data []byte
	for line := range strings.Lines(string(text)) {
		switch line {
		case noNewline + "\n":
			data = bytes.TrimSuffix(data, []byte("\n"))
		case endOfFile + "\n":
		default:
			data = appendUnescaped(data, line)
		}
	}
	return string(data)
}

func appendUnescaped(data []byte, line string) []byte {
	for line != "" {
		if b, ok := leadingEscape(line); ok {
			data = append(data, b)
			line = line[len(`\xNN`):]
		} else {
			data = append(data, line[0])
			line = line[1:]
		}
	}
	return data
}

// leadingEscape returns the byte for which the start of s stands, if that is \xNN.
func leadingEscape(s string) (b byte, ok bool) {
	digits, ok := strings.CutPrefix(s, `\x`)
	if !ok || len(digits) < 2 {
		return 0, false
	}
	n, err := strconv.ParseUint(digits[:2], 16, 8)
	return byte(n), err == nil
}
