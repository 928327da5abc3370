// Package aspl reads AsPL into the hub, and writes it from the hub.
// It may use grammar, lang, hub, lower and textgen.
package aspl

import (
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// Language is how the translator reads and writes AsPL.
var Language = lang.Language{
	Read:         readAsPL,
	Guess:        guessAsPL,
	Codes:        hub.Any,
	Write:        writeAsPL,
	WritePrinter: printInAsPL,
	LayOut:       layOutAsPL,
	Caveats:      asplCaveats,
}
