package lang

import (
	"bytes"
	"unicode/utf8"

	"esokit/translate/internal/hub"
)

// Characters decodes the output for WriteConstant, in a language that prints whole
// characters. It also returns the draft's From.
//
// If exact is set, output that is not UTF-8 is an obstacle. Otherwise each of its
// bytes stands for one character, and from has a broken condition.
func Characters(output []byte, exact bool) (text []rune, from *hub.Program, err error) {
	from = &hub.Program{}
	if utf8.Valid(output) {
		return bytes.Runes(output), from, nil
	}
	if exact {
		return nil, nil, &Obstacle{Pos: int32(hub.ValidPrefix(output)), What: "prints whole characters, and these bytes are not UTF-8"}
	}
	text = make([]rune, len(output))
	for i, b := range output {
		text[i] = rune(b)
	}
	from.Assume(hub.Condition{Kind: hub.TextIsASCII, Pos: -1, Broken: true})
	return text, from, nil
}
