package translate

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"unicode/utf8"

	"esokit/grammar"
	"esokit/interp"
	"esokit/translate/internal/hub"
)

const (
	// explainSteps bounds a run of [Result.Explain], and watchedSteps one in which it
	// looks at every value.
	explainSteps = 4_000_000_000
	watchedSteps = 10_000_000
)

// A promise holds what is needed to test the conditions of a translation on an input.
type promise struct {
	source     *grammar.File
	dialect    interp.Dialect
	target     grammar.Language // 0 for C
	lifted     bool
	conditions []hub.Condition
	notes      []*grammar.Diagnostic // one for each condition
}

// Explain returns a note whose condition the source may break on an input. If it
// returns nil, the translation must print what the source does for that input.
func (r *Result) Explain(ctx context.Context, input []byte) *grammar.Diagnostic {
	p := r.promise
	if p == nil {
		return nil
	}
	translation, err := grammar.ParseString(p.target, "", string(r.Text))
	if err != nil {
		return p.notes[0] // C cannot be run here, so no condition is known to hold
	}
	want, _ := output(ctx, p.source, p.dialect, input)
	got, fails := output(ctx, translation, interp.Dialect{}, input)
	for i, c := range p.conditions {
		var broken bool
		switch c.Kind {
		case hub.Fits32:
			// A lifted program may keep each integer in several of the source's cells.
			hidden := p.lifted && p.source.Language().Info().Memory != grammar.IntegerTape
			broken = hidden || !p.fits32(ctx, input)
		case hub.TextIsASCII:
			broken = !isASCII(input) || !isASCII(want)
		case hub.TextIsUTF8:
			broken = !utf8.Valid(input) || !utf8.Valid(want)
		case hub.NoNULWritten:
			broken = slices.Contains(want, 0)
		case hub.NoNULSkipped:
			broken = slices.Contains(got, 0)
		case hub.NoNULRead:
			broken = slices.Contains(input, 0)
		case hub.InputFits:
			broken = slices.Contains(input, 0) || int64(len(input)) > c.N
		case hub.NumbersRead, hub.TapeFits:
			broken = fails
		case hub.CodesInRange:
			broken = fails || bytes.ContainsFunc(got, func(r rune) bool { return int64(r) > c.N })
		}
		if broken {
			return p.notes[i]
		}
	}
	return nil
}

// output runs a program. It fails if the program does, but not at a limit.
func output(ctx context.Context, f *grammar.File, dialect interp.Dialect, input []byte) (printed []byte, fails bool) {
	t := &transcript{input: bytes.NewReader(input)}
	err := interp.Run(ctx, f, interp.Options{Dialect: dialect, Stdin: t, Stdout: t, MaxSteps: explainSteps})
	return t.output, err != nil && !t.full && !errors.Is(err, interp.ErrStepLimit)
}

// fits32 reports whether the source is seen to end with no integer beyond 32 bits.
func (p *promise) fits32(ctx context.Context, input []byte) bool {
	watcher := &interp.Watcher{Step: func(m *interp.Machine, _ interp.Place) error {
		memory := m.Memory(0)
		if slices.ContainsFunc(append(memory.Cells, memory.Register), func(v int64) bool { return !hub.Int32.Has(v) }) {
			return errors.New("an integer has more than 32 bits")
		}
		return nil
	}}
	return interp.Run(ctx, p.source, interp.Options{Dialect: p.dialect, Stdin: bytes.NewReader(input), MaxSteps: watchedSteps, Watcher: watcher}) == nil
}

func isASCII(text []byte) bool {
	return !slices.ContainsFunc(text, func(b byte) bool { return b >= utf8.RuneSelf })
}
