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
	// explainSteps bounds a run of [Result.Explain].
	explainSteps = 4_000_000_000
	// watchedSteps bounds a run in which it looks at the memory after every step.
	watchedSteps = 10_000_000
)

// conditions are those of a translation, with all that is needed to test them on an input.
type conditions struct {
	list    []hub.Condition
	notes   []*grammar.Diagnostic // one for each of list
	source  *grammar.File
	dialect interp.Dialect
	target  grammar.Language
	lifted  bool
}

// Explain returns a note whose condition the source may break on an input. If it
// returns nil, the translation must print what the source does for that input.
func (r *Result) Explain(ctx context.Context, input []byte) *grammar.Diagnostic {
	c := r.conditions
	if c == nil {
		return nil
	}
	translation, err := grammar.ParseString(c.target, "", string(r.Text))
	if err != nil {
		return c.notes[0] // C cannot be run here, so no condition is known to hold
	}
	want, _ := outputOf(ctx, c.source, c.dialect, input)
	got, fails := outputOf(ctx, translation, interp.Dialect{}, input)
	for i, condition := range c.list {
		var broken bool
		switch condition.Kind {
		case hub.Fits32:
			broken = !c.fits32(ctx, input)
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
			broken = slices.Contains(input, 0) || int64(len(input)) > condition.N
		case hub.NumbersRead, hub.TapeFits:
			broken = fails
		case hub.CodesInRange:
			broken = fails || bytes.ContainsFunc(got, func(r rune) bool { return int64(r) > condition.N })
		}
		if broken {
			return c.notes[i]
		}
	}
	return nil
}

// outputOf runs a program. Meeting the limit on steps or on output is no failure.
func outputOf(ctx context.Context, f *grammar.File, dialect interp.Dialect, input []byte) (output []byte, fails bool) {
	console := &recorder{input: bytes.NewReader(input)}
	err := interp.Run(ctx, f, interp.Options{Dialect: dialect, Stdin: console, Stdout: console, MaxSteps: explainSteps})
	return console.output, err != nil && !console.full && !errors.Is(err, interp.ErrStepLimit)
}

// fits32 reports whether the source is seen to end with no integer beyond 32 bits.
func (c *conditions) fits32(ctx context.Context, input []byte) bool {
	// A lifted source may keep each integer in several cells, where it cannot be seen.
	if c.lifted && c.source.Language().Info().Memory != grammar.IntegerTape {
		return false
	}
	tooLarge := func(value int64) bool { return !hub.Int32.Has(value) }
	watcher := &interp.Watcher{Step: func(m *interp.Machine, _ interp.Place) error {
		memory := m.Memory(0)
		if tooLarge(memory.Register) || slices.ContainsFunc(memory.Cells, tooLarge) {
			return errors.New("an integer has more than 32 bits")
		}
		return nil
	}}
	opts := interp.Options{Dialect: c.dialect, Stdin: bytes.NewReader(input), MaxSteps: watchedSteps, Watcher: watcher}
	return interp.Run(ctx, c.source, opts) == nil
}

func isASCII(text []byte) bool {
	return !slices.ContainsFunc(text, func(b byte) bool { return b >= utf8.RuneSelf })
}
