package golden

import (
	"bytes"

	"esokit/internal/text/printable"
)

// programText spells a program for a golden file. It needs no mark for a
// missing final newline, which means nothing in any of the languages.
func programText(text []byte) []byte {
	if len(text) > 0 && !bytes.HasSuffix(text, []byte("\n")) {
		text = append(text[:len(text):len(text)], '\n')
	}
	return printable.Escape(text)
}
