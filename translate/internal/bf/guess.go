package bf

import (
	"iter"

	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/lower"
)

// guess leaves all to package lower: the writer spells each lowered node as it
// stands, so the literal reading is the lowered program.
func guess(src *lang.Source, literal *hub.Program) iter.Seq[*hub.Program] {
	if !inDefaultDialect(src) {
		return func(func(*hub.Program) bool) {}
	}
	return lower.Guess(literal.Body, lower.Bytes, false)
}
