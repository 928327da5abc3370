// Package pf reads pythonf--k into the hub, and writes the hub programs that work
// on a ring. It may use grammar, lang and hub.
package pf

import "esokit/translate/internal/lang"

// Language is how the translator reads and writes pythonf--k.
var Language = lang.Language{
	Read:         readPF,
	ReadsInput:   readsInput,
	Write:        writePF,
	WritePrinter: printInPF,
	LayOut:       layOutPF,
	CannotBranch:     true,
}
