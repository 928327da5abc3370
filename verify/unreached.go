package verify

import (
	"context"
	"unicode/utf8"

	"esokit/grammar"
	"esokit/internal/probe"
)

// replaySteps bounds one replay of a program's runs.
const replaySteps = 200_000_000

// A Stretch is a piece of a program's text.
type Stretch struct {
	// Start is the position of its first character, and End that of its last.
	Start, End grammar.Position
}

// unreached returns the code of program i that no compared input reached. It
// returns false if the runs were too long to follow.
func (s *search) unreached(ctx context.Context, i int) (stretches []Stretch, known bool) {
	p, f := s.probes[i], [...]Program{s.a, s.b}[i].File
	if p == nil {
		return nil, f.Language().Info().Memory == grammar.Ring // whose path never depends on input
	}
	if !s.replay(ctx, i) {
		return nil, len(p.Unreached(s.reached[i])) == 0
	}
	return locate(f.Source, p.Unreached(s.reached[i])), true
}

// locate turns spans into stretches. It reads the text once if they are in order.
func locate(source *grammar.Source, spans []probe.Span) (stretches []Stretch) {
	offset, pos := 0, source.Position(0)
	advance := func(to int) grammar.Position {
		if to < offset {
			offset, pos = 0, source.Position(0)
		}
		between := grammar.Source{Text: source.Text[offset:to]}
		if step := between.Position(to - offset); step.Line > 1 {
			pos.Line, pos.Column = pos.Line+step.Line-1, step.Column
		} else {
			pos.Column += step.Column - 1
		}
		offset = to
		return pos
	}
	for _, span := range spans {
		end := max(0, min(span.End, len(source.Text))) // an edited tree need not match its text
		_, size := utf8.DecodeLastRuneInString(source.Text[:end])
		stretches = append(stretches, Stretch{advance(max(0, min(span.Start, end))), advance(end - size)})
	}
	return stretches
}

// replay runs program i on the inputs that were compared, to count what they reach.
// It reports whether all were followed to their end.
func (s *search) replay(ctx context.Context, i int) bool {
	budget := int64(replaySteps)
	for _, t := range s.compared {
		m := s.probes[i].New()
		m.Profile = s.reached[i]
		budget -= m.Finish(t.input, budget)
		if m.Status() != probe.Ended || ctx.Err() != nil {
			return false
		}
	}
	return true
}
