package printable

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The last line of a text whose ending would otherwise not show.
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
//   - a line that starts with a backslash follows a missing final newline or a
//     blank last line.
func Escape(data []byte) []byte {
	var text []byte
	for line := range bytes.Lines(data) {
		text = append(appendLine(text, bytes.TrimSuffix(line, []byte("\n"))), '\n')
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

func appendLine(text, line []byte) []byte {
	marker := string(line) == noNewline || string(line) == endOfFile
	for len(line) > 0 {
		r, size := utf8.DecodeRune(line)
		char, rest := line[:size], line[size:]
		plain := unicode.IsPrint(r) && (r != utf8.RuneError || size > 1)
		switch r {
		case ' ', '\t':
			plain = len(rest) > 0
		case '\\':
			plain = !marker && !bytes.HasPrefix(rest, []byte("x"))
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
			for i := 0; i < len(line); i++ {
				if digits, ok := strings.CutPrefix(line[i:], `\x`); ok && len(digits) >= 2 {
					if b, err := hex.DecodeString(digits[:2]); err == nil {
						data, i = append(data, b...), i+len("xNN")
						continue
					}
				}
				data = append(data, line[i])
			}
		}
	}
	return string(data)
}
