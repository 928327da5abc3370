// Package bf reads Brainfuck and its respellings into the hub, and writes them
// from it. It may use grammar, lang, hub, lower and textgen, and the types of
// interp's options.
package bf

import (
	"strings"

	"esokit/grammar"
	"esokit/interp"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// Language is how the translator reads and writes Brainfuck.
var Language = lang.Language{
	Read:          read,
	Write:         write,
	WriteConstant: writeConstant,
	AddComments:   addComments,
	Respell:       respell,
	Guess:         guess,
	Codes:         hub.Range{Lo: 0, Hi: 1<<21 - 1}, // four bytes of UTF-8 carry 21 bits
	Skips:         skips,
	KeepsOwn:      true,
}

// skips reports whether a loop never runs, because it follows another loop or
// nothing has changed a cell yet.
func skips(before func(n int) byte) bool {
	n := 1
	for before(n) == '.' {
		n++
	}
	return before(n) == 0 || before(n) == ']'
}

// inDefaultDialect reports whether the source means the same in the default dialect,
// in which every translation is meant.
func inDefaultDialect(src *lang.Source) bool {
	return src.Dialect.Cell <= 8 && (src.Dialect.EOF == interp.EOFZero || !reads(src))
}

func reads(src *lang.Source) bool { return strings.Contains(treeOf(src).Commands(), ",") }

func treeOf(src *lang.Source) *grammar.BFTree { return src.File.Tree.(*grammar.BFTree) }
