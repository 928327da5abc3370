// Package edition numbers the versions of what the translator and the formatter
// write. A golden suite records the edition that wrote it, so that an upgrade
// of esotr is not taken for a change in the suite's programs.
package edition

import "esokit/grammar"

// First is the edition of a golden folder that records none.
const First = 1

// Current is the edition that this build writes. Raise it by one in the first
// change after a release that alters a translation, a note, a refusal, the
// words of a run-time error or the standard layout. Then run
// "go test ./golden -update".
const Current = 2

// Introduced returns the first edition that knew a language. One that is not
// listed here counts as new in the current edition.
func Introduced(lang grammar.Language) int {
	switch lang {
	case grammar.BF, grammar.Pipeslash, grammar.Pipe, grammar.AsPL, grammar.Dhstix, grammar.PF:
		return First
	default:
		return Current
	}
}
