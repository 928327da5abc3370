package translate_test

import (
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"
	"unicode/utf8"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/interp"
)

// A reference is a run of a source, with which a translation's run is compared.
type reference struct {
	file          *grammar.File
	dialect       interp.Dialect
	input, output string
	// endless says that the run was stopped at its limit of steps.
	endless bool
}

// A tally counts runs of translations by how much of them could be compared.
type tally struct {
	whole, endless atomic.Int64
	// excused runs break a condition that a note names, and are compared up to there.
	excused atomic.Int64
	// slow runs met their limit of steps, although the source ended.
	slow atomic.Int64
}

// newTally returns a tally that fails the test, at its end, if many runs were not
// compared whole. A translation that hangs would otherwise pass, since it prints
// nothing wrong.
func newTally(t *testing.T) *tally {
	c := new(tally)
	t.Cleanup(func() {
		whole, excused, slow := c.whole.Load(), c.excused.Load(), c.slow.Load()
		t.Logf("runs: %d compared whole, %d endless, %d up to a broken condition, %d up to the limit of steps", whole, c.endless.Load(), excused, slow)
		if slow > 1+whole/100 || excused > 1+whole/2 {
			t.Error("too many runs were compared only in part")
		}
	})
	return c
}

// mayBeRefused reports whether a target that cannot branch may refuse the source.
func (r reference) mayBeRefused(to grammar.Language) bool {
	switch to {
	case grammar.Dhstix:
		return r.endless || !utf8.ValidString(r.output)
	case grammar.PF:
		return r.endless || strings.HasSuffix(r.output, "\x00") || len(r.output) > 32768
	}
	return false
}

// promised returns what a translation with some notes must print. If the run breaks
// a condition, that is only the start of its output.
func (r reference) promised(to grammar.Language, notes noteList) (output string, whole bool) {
	output = r.output
	if to == grammar.Pipe && notes.dropsNUL() {
		output = strings.ReplaceAll(output, "\x00", "")
	}
	switch {
	case notes.needsASCII() && !isASCII(r.input), notes.has(diag.TextIsUTF8) && !utf8.ValidString(r.input):
		return "", false
	case notes.needsASCII() && !isASCII(output), notes.has(diag.TextIsUTF8) && !utf8.ValidString(output):
		return output[:strings.IndexFunc(output, func(c rune) bool { return c >= utf8.RuneSelf })], false
	}
	return output, true
}

// compare runs a translation, and says how it differs from the source, if it does.
func (r reference) compare(t *testing.T, translation *grammar.File, notes noteList, runs *tally) (mismatch string) {
	want, whole := r.promised(translation.Language(), notes)
	if r.endless || !whole {
		return r.compareStart(t, translation, notes, runs)
	}
	// Going round a ring, or counting with large code points, may take too long.
	steps := int64(5e9)
	slow := r.file.Language() == grammar.PF || !isASCII(r.input)
	if slow {
		steps = 1e8
	}
	got, err := run(t, translation, interp.Dialect{}, r.input, steps)
	switch {
	case err == nil && got == want:
		runs.whole.Add(1)
	case r.leftTape(err, notes) && strings.HasPrefix(want, got):
		runs.excused.Add(1)
	case slow && errors.Is(err, interp.ErrStepLimit) && strings.HasPrefix(want, got):
		runs.slow.Add(1)
	default:
		return fmt.Sprintf("%v printed %.200q, %v; want %.200q", translation.Language(), got, err, want)
	}
	return ""
}

// compareStart is compare for a run of which only the start is known or promised.
// The translation gets more steps until it has printed some of that.
func (r reference) compareStart(t *testing.T, translation *grammar.File, notes noteList, runs *tally) (mismatch string) {
	want, whole := r.promised(translation.Language(), notes)
	needed := min(len(want), 4)
	var got string
	err := interp.ErrStepLimit
	for steps := int64(shortSteps); steps < 5e9 && errors.Is(err, interp.ErrStepLimit); steps *= 50 {
		got, err = run(t, translation, interp.Dialect{}, r.input, steps)
		if len(got) >= needed {
			break
		}
	}
	agrees := strings.HasPrefix(want, got) || strings.HasPrefix(got, want)
	switch {
	case agrees && r.leftTape(err, notes), agrees && len(got) >= needed && !whole:
		runs.excused.Add(1)
	case agrees && len(got) >= needed && errors.Is(err, interp.ErrStepLimit):
		runs.endless.Add(1)
	case agrees && err == nil && notes.has(diag.Fits32Bits):
		runs.excused.Add(1) // the source counts for ever, and so passes any bound
	case agrees && whole:
		// The source may only be slow.
		output, stop := run(t, r.file, r.dialect, r.input, 1e8)
		if stop == nil {
			r.output = output
			r.endless = false
			return r.compare(t, translation, notes, runs)
		}
		if errors.Is(stop, interp.ErrStepLimit) {
			return fmt.Sprintf("%v printed %.200q, %v; the source never ends, and prints %.200q", translation.Language(), got, err, want)
		}
	default:
		return fmt.Sprintf("%v printed %.200q, %v; want it to start with %.200q", translation.Language(), got, err, want)
	}
	return ""
}

// leftTape reports whether a translation into AsPL ran off its tape, as a note allows.
// Only Brainfuck's tape has no left end.
func (r reference) leftTape(err error, notes noteList) bool {
	return hasCode(err, diag.LeftOfTape) && notes.has(diag.TapeFits) && r.file.Language().Info().Base == grammar.BF
}
