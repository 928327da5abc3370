// Package dhstix reads dhstix into the hub, and writes the hub programs that need
// no branch. It may use grammar, lang, hub and textgen.
package dhstix

import (
	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/translate/internal/lang"
)

func dhstixCaveats(tree grammar.Tree) []lang.Caveat {
	for g := range tree.(*grammar.DhstixTree).Groups() {
		if g.Code == grammar.DhstixPrintChar {
			return []lang.Caveat{{Code: diag.AuthorPrintsLines, Message: "the dhstix author's interpreter ends each printed character with a newline", Hint: lang.LineIOHint}}
		}
	}
	return nil
}

// Language is how the translator reads and writes dhstix.
var Language = lang.Language{
	Read:         readDhstix,
	Write:        writeDhstix,
	WritePrinter: printInDhstix,
	LayOut:       layOutDhstix,
	Caveats:      dhstixCaveats,
	CannotBranch:     true,
	KeepsOwn:     true,
}
