// Package dhstix reads dhstix into the hub, and writes the hub programs that need
// no branch. It may use grammar, lang, hub, textgen and internal/diag.
package dhstix

import (
	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/translate/internal/lang"
)

// Language is how the translator reads and writes dhstix.
var Language = lang.Language{
	Read:          read,
	Write:         write,
	WriteConstant: writeConstant,
	AddComments:   addComments,
	Caveats:       caveats,
	CannotBranch:  true,
	KeepsOwn:      true,
}

// groupSize is the number of characters in a command.
const groupSize = 5

// spelling returns the characters of a command.
func spelling(code grammar.DhstixCode) string { return string(code.Append(nil)) }

func printsCharacters(tree grammar.Tree) bool {
	for group := range tree.(*grammar.DhstixTree).Groups() {
		if group.Code == grammar.DhstixPrintChar {
			return true
		}
	}
	return false
}

func caveats(tree grammar.Tree) []lang.Caveat {
	if !printsCharacters(tree) {
		return nil
	}
	return []lang.Caveat{{
		Code:    diag.AuthorPrintsLines,
		Message: "the dhstix author's interpreter ends each printed character with a newline",
		Hint:    lang.LineIOHint,
	}}
}
