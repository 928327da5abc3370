package verify

import (
	"context"
	"unicode/utf8"

	"esokit/grammar"
	"esokit/internal/bytecode"
	"esokit/internal/probe"
)

// shownStretches is how many stretches of each program a report lists.
const shownStretches = 3

// A Stretch is a piece of a program's text.
type Stretch struct {
	// Start is the position of its first character, and End that of its last.
	Start, End grammar.Position
}

// showUnreached lists the code of each program that no input reached.
func (e evidence) showUnreached(ctx context.Context, r *Report) {
	if !e.Explored {
		return
	}
	files := []*grammar.File{e.a}
	if !e.translated {
		files = append(files, e.b)
	}
	for i, f := range files {
		if !bytecode.Compiles(f.Language()) {
			continue // it cannot branch, so its path never depends on the input
		}
		spans, known := e.Unreached(ctx, i)
		if !known {
			r.addf("%s runs too long to tell which of its code was reached", f.Name)
			continue
		}
		r.showStretches(f.Name, locate(f.Source, spans))
	}
}

func (r *Report) showStretches(name string, stretches []Stretch) {
	r.Unreached = append(r.Unreached, stretches...)
	for _, code := range stretches[:min(len(stretches), shownStretches)] {
		if code.Start == code.End {
			r.addf("%v: not tested: no input reached this command", code.Start)
		} else {
			r.addf("%v: not tested: no input reached the code from here to %d:%d", code.Start, code.End.Line, code.End.Column)
		}
	}
	if more := len(stretches) - shownStretches; more > 0 {
		r.addf("%s: not tested: %s that no input reached", name, count(more, "more place"))
	}
}

// locate turns spans into stretches. It reads the text once if they are in order.
func locate(source *grammar.Source, spans []probe.Span) (stretches []Stretch) {
	offset := 0
	pos := source.Position(0) // that of offset
	advance := func(to int) grammar.Position {
		if to < offset {
			offset = 0
			pos = source.Position(0)
		}
		between := grammar.Source{Text: source.Text[offset:to]}
		if step := between.Position(to - offset); step.Line > 1 {
			pos.Line += step.Line - 1
			pos.Column = step.Column
		} else {
			pos.Column += step.Column - 1
		}
		offset = to
		return pos
	}
	for _, span := range spans {
		// The text is sliced below, so the span is kept within it.
		end := max(0, min(span.End, len(source.Text)))
		start := max(0, min(span.Start, end))
		_, lastSize := utf8.DecodeLastRuneInString(source.Text[:end])
		stretches = append(stretches, Stretch{advance(start), advance(end - lastSize)})
	}
	return stretches
}
