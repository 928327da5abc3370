package translate

import (
	"bytes"

	"esokit/grammar"
	"esokit/translate/internal/outline"
)

// A Mapping ties some commands of a translation to the source that they came
// from. The commands stand on one line, from Start to End of [Result.Text]. The
// source lies from SourceStart to SourceEnd of the file's Text. All are offsets in bytes.
// For an edited tree, that Text is the one that [grammar.File.Normalize] gives.
type Mapping struct {
	Start, End             int
	SourceStart, SourceEnd int
}

// mapSource gives the result its mappings. It parses the result's text, because
// only the formatter knows where each command went.
func (t *translator) mapSource(origin outline.Origin) error {
	result := t.result
	f, err := grammar.ParseNamed(t.to, &grammar.Source{Text: string(result.Text)})
	if err != nil {
		return t.unprintable(err)
	}
	var open *Mapping // the one that the next command may still join
	for token := range f.Tokens() {
		if token.Command == nil {
			open = nil
			continue
		}
		source := origin(token.Command.Op)
		switch {
		case source.Empty():
			open = nil
		case open != nil && open.SourceStart == source.Start && bytes.IndexByte(result.Text[open.End:token.Start], '\n') < 0:
			open.End = token.End
		default:
			result.Mappings = append(result.Mappings, Mapping{token.Start, token.End, source.Start, source.End})
			open = &result.Mappings[len(result.Mappings)-1]
		}
	}
	return nil
}
