package golden

import (
	"slices"
	"testing"

	"esokit/grammar"
)

var (
	Targets     = targets
	ProgramText = programText
)

// NextEdition makes the package act as the next edition until the test ends,
// one that is the first to know the added languages.
func NextEdition(t *testing.T, added ...grammar.Language) {
	edition, before := currentEdition, introduced
	t.Cleanup(func() { currentEdition, introduced = edition, before })
	currentEdition++
	introduced = func(lang grammar.Language) int {
		if slices.Contains(added, lang) {
			return edition + 1
		}
		return before(lang)
	}
}
