// Package edition numbers the versions of what the translator and the formatter
// write. A golden suite records the edition that wrote it, so that an upgrade
// of esotr is not taken for a change in the suite's programs.
//
// It may use grammar.
package edition

import "esokit/grammar"

// First is the edition of a golden folder that records none.
const First = 1

// Current is the edition that this build writes. Raise it by one in the first
// change after a release that alters a translation, a note, a refusal, the
// words of a run-time error or the standard layout. Then run
// "go test ./golden -update".
const Current = 3

// languageCounts says how many languages each edition knew. A new language goes
// at the end of [grammar.Languages].
var languageCounts = []int{First: 6, 2: 10}

// FirstLanguages returns the languages that the first edition knew.
func FirstLanguages() []grammar.Language { return grammar.Languages()[:languageCounts[First]] }

// Introduced returns the first edition that knew a language. One that is not
// counted above is new in the current edition.
func Introduced(lang grammar.Language) int {
	for edition := First; edition < len(languageCounts); edition++ {
		if int(lang) <= languageCounts[edition] {
			return edition
		}
	}
	return Current
}
