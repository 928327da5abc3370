package lang

import (
	"bytes"
	"unicode/utf8"

	"esokit/translate/internal/hub"
)

// Characters decodes what a language that prints characters is to print. Output
// that is not UTF-8 is an obstacle if the printer must be exact. Otherwise each
// byte stands for a character, and the program has a condition that it breaks.
func Characters(output []byte, exact bool) ([]rune, *hub.Program, error) {
	from := &hub.Program{}
	if utf8.Valid(output) {
		return bytes.Runes(output), from, nil
	}
	if exact {
		at := 0
		for r, size := utf8.DecodeRune(output); r != utf8.RuneError || size > 1; r, size = utf8.DecodeRune(output[at:]) {
			at += size
		}
		return nil, nil, &Obstacle{int32(at), "prints whole characters, and these bytes are not UTF-8"}
	}
	text := make([]rune, len(output))
	for i, b := range output {
		text[i] = rune(b)
	}
	from.Assume(hub.Condition{Kind: hub.TextIsASCII, Pos: -1, Broken: true})
	return text, from, nil
}
