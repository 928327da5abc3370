// Package bf reads Brainfuck and its respellings into the hub, and writes them
// from it. It may use grammar, lang, hub, lower and textgen.
package bf

import (
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// Language is how the translator reads and writes Brainfuck.
var Language = lang.Language{
	Respell:      respellBF,
	Read:         readBF,
	Guess:        guessBF,
	Codes:        hub.Range{Lo: 0, Hi: 1<<21 - 1}, // four bytes of UTF-8 carry 21 bits
	Skips:        skipsInBF,
	Write:        writeBF,
	WritePrinter: printInBF,
	LayOut:       layOutBF,
	KeepsOwn:     true,
}

// skipsInBF reports whether a loop after these commands never runs, because it
// follows another loop or nothing has changed a cell.
func skipsInBF(before func(n int) byte) bool {
	n := 1
	for before(n) == '.' {
		n++
	}
	return before(n) == 0 || before(n) == ']'
}
