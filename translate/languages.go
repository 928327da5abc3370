package translate

import (
	"esokit/grammar"
	"esokit/translate/internal/aspl"
	"esokit/translate/internal/bf"
	"esokit/translate/internal/dhstix"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/pf"
	"esokit/translate/internal/pipe"
)

// languages has a row for each base language. A respelling uses that of its base.
var languages = map[grammar.Language]lang.Language{
	grammar.BF:     bf.Language,
	grammar.Pipe:   pipe.Language,
	grammar.AsPL:   aspl.Language,
	grammar.Dhstix: dhstix.Language,
	grammar.PF:     pf.Language,
}

// languageOf returns a language's row, or the zero value for an unknown language.
func languageOf(l grammar.Language) lang.Language { return languages[l.Info().Base] }

// Support says in a word how programs fare from one language into another:
//
//   - "exact": all are translated, without a note.
//   - "note": all are translated, and some are exact only under a condition.
//   - "partial": some keep their loops; the others are evaluated, or refused.
//   - "evaluated": they are evaluated, or refused.
func Support(from, to grammar.Language) string {
	source, target := from.Info(), to.Info()
	writer := languageOf(to)
	switch {
	case source.Base == target.Base && writer.KeepsOwn:
		return "exact"
	case !writer.CannotBranch || from == to:
		return "note"
	case source.Memory == grammar.Ring || target.Memory == grammar.Ring: // a ring has no loops to keep
		return "evaluated"
	}
	return "partial"
}
