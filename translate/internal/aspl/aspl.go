// Package aspl reads AsPL into the hub, and writes it from the hub. The table
// in passes.go lists the writer's steps.
//
// It may use grammar, format, lang, hub, lower, textgen, internal/diag and internal/limit.
package aspl

import (
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

const (
	startCell = 500  // where the pointer starts
	tapeCells = 1000 // in the author's interpreter
)

// Language is how the translator reads and writes AsPL.
var Language = lang.Language{
	Read:         read,
	Guess:        guess,
	Codes:        hub.Any,
	Write:        write,
	WritePrinter: writePrinter,
	LayOut:       layOutAsPL,
	Caveats:      findCaveats,
}
