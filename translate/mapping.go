package translate

import (
	"bytes"

	"esokit/grammar"
	"esokit/translate/internal/outline"
)

// A Mapping ties some commands of a translation to the source that they came
// from. The commands stand on one line, from Start to End of [Result.Text]. The
// source lies from SourceStart to SourceEnd of the file's Text. All are offsets in bytes.
type Mapping struct {
	Start, End             int
	SourceStart, SourceEnd int
}

// mapSource gives a result its mappings.
func (j *job) mapSource(result *Result, target grammar.Language, next outline.Origin) error {
	f, err := grammar.ParseNamed(target, &grammar.Source{Text: string(result.Text)})
	if err != nil {
		return j.unprintable(err)
	}
	var last *Mapping
	for t := range f.Tokens() {
		if t.Command == nil {
			last = nil
			continue
		}
		switch start, end := next(t.Command.Op); {
		case end == 0:
			last = nil
		case last != nil && last.SourceStart == int(start) && bytes.IndexByte(result.Text[last.End:t.Start], '\n') < 0:
			last.End = t.End
		default:
			result.Mappings = append(result.Mappings, Mapping{t.Start, t.End, int(start), int(end)})
			last = &result.Mappings[len(result.Mappings)-1]
		}
	}
	return nil
}
