package bf

import (
	"iter"

	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/lower"
)

func guessBF(src *lang.Source, general *hub.Program) iter.Seq[*hub.Program] {
	if !plainDialect(src) {
		return func(func(*hub.Program) bool) {}
	}
	return lower.Origins(general.Body, lower.Bytes, false)
}
