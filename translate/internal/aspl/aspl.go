// Package aspl reads AsPL into the hub, and writes it from the hub. The table
// in passes.go lists the writer's steps.
//
// It may use grammar, lang, hub, lower, textgen, internal/commented, internal/diag
// and internal/limit.
package aspl

import (
	"esokit/grammar"
	"esokit/internal/commented"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

const (
	startCell = 500  // where the pointer starts
	tapeCells = 1000 // in the author's interpreter
)

// Language is how the translator reads and writes AsPL.
var Language = lang.Language{
	Read:          read,
	Guess:         guess,
	Codes:         hub.Any,
	Write:         write,
	WriteConstant: writeConstant,
	AddComments:   addComments,
	Caveats:       findCaveats,
}

// addComments only pairs the code with its sections. Comments shift the targets of
// jumps, so package format puts them in as it lays out the lines.
func addComments(tree grammar.Tree, sections []lang.Section) (grammar.Tree, error) {
	return commented.AsPL{Code: tree.(*grammar.AsPLTree), Sections: sections}, nil
}
