// Package pipe reads Pipe into the hub, and writes it from the hub. The table
// in passes.go lists the writer's steps.
//
// It may use grammar, lang, hub, lower, lift, textgen and internal/limit.
package pipe

import (
	"esokit/grammar"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// Language is how the translator reads and writes Pipe.
var Language = lang.Language{
	Respell:       respell,
	Read:          read,
	Guess:         guess,
	Codes:         hub.Naturals,
	Skips:         skips,
	Prefixes:      prefixes,
	Write:         write,
	WriteConstant: writeConstant,
	AddComments:   addComments,
	KeepsOwn:      true,
}

// prefixes are the commands that act on the next one.
const prefixes = "?!~"

// skips reports whether a block after these commands is always skipped.
func skips(before func(n int) byte) bool {
	return before(1) == '!' && before(2) != '?' && before(2) != '!'
}

// respell returns the source's own tree for a translation into Pipe.
func respell(src *lang.Source, _ grammar.Language) grammar.Tree { return src.File.Tree }
