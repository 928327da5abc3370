// Package pf reads pythonf--k into the hub, and writes the hub programs that work
// on a ring. It may use grammar, format, lang, hub, internal/diag and internal/limit.
//
// A program's output is the lines that "_" prints, and then the file that its last
// "." writes, which holds the ring.
package pf

import "esokit/translate/internal/lang"

// Language is how the translator reads and writes pythonf--k.
var Language = lang.Language{
	Read:          read,
	Write:         write,
	WriteConstant: writeConstant,
	AddComments:   addComments,
	ReadsInput:    readsInput,
	CannotBranch:  true,
}
