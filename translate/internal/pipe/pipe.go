// Package pipe reads Pipe into the hub, and writes it from the hub.
// It may use grammar, lang, hub, lower, lift and textgen.
package pipe

import (
	"esokit/grammar"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// Language is how the translator reads and writes Pipe.
var Language = lang.Language{
	Respell:      respellPipe,
	Read:         readPipe,
	Guess:        guessPipe,
	Codes:        hub.Naturals,
	Skips:        skipsInPipe,
	Prefixes:     pipePrefixes,
	Write:        writePipe,
	WritePrinter: printInPipe,
	LayOut:       layOutPipe,
	KeepsOwn:     true,
}

const pipePrefixes = "?!~"

// skipsInPipe reports whether a block after these commands is always skipped.
func skipsInPipe(before func(n int) byte) bool {
	return before(1) == '!' && before(2) != '?' && before(2) != '!'
}

// respellPipe returns the source's own tree for a translation into Pipe.
func respellPipe(src *lang.Source, _ grammar.Language) grammar.Tree { return src.File.Tree }
