// Package escape spells any bytes as plain lines of text, losing nothing. The
// result is safe on a terminal, and neither git nor an editor that tidies white
// space finds anything in it to change.
package escape

import (
	"bytes"
	"fmt"
	"unicode"
	"unicode/utf8"
)

// The last line of a text whose ending would otherwise not show.
const (
	noNewline = `\ No newline at end of file`
	endOfFile = `\ End of file`
)

// Text returns data as it is, except that
//
//   - \xNN stands for a byte that is not printable UTF-8, for a space or tab
//     that ends a line, and for a backslash that would read as one of these
//     spellings;
//   - a line that starts with a backslash follows a missing final newline or a
//     blank last line.
func Text(data []byte) []byte {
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
