package golden

import (
	"bytes"
	"encoding/hex"
	"regexp"
	"strings"

	"esokit/internal/escape"
)

// programText spells a program for a golden file. It needs no mark for a
// missing final newline, which means nothing in any of the languages.
func programText(text []byte) []byte {
	if len(text) > 0 && !bytes.HasSuffix(text, []byte("\n")) {
		text = append(text[:len(text):len(text)], '\n')
	}
	return escape.Text(text)
}

var escapedByte = regexp.MustCompile(`\\x[0-9a-f]{2}`)

// unescape returns the program that [programText] spelled.
func unescape(spelled []byte) string {
	text := string(spelled)
	if rest, ok := strings.CutSuffix(text, "\n\\ End of file\n"); ok {
		text = rest + "\n"
	}
	return escapedByte.ReplaceAllStringFunc(text, func(match string) string {
		b, _ := hex.DecodeString(match[len(`\x`):]) // the pattern admits only hex digits
		return string(b)
	})
}
