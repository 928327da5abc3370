package translate_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/translate"
)

// A translation goes on where its source would have failed, and a translation
// of it must do the same.
func TestTranslationsAreReadAsTheirCommands(t *testing.T) {
	for _, c := range []struct {
		text   string
		inputs []string
	}{
		{"[o,é]c", []string{""}},
		{"[o,é]c[o,日]c", []string{""}},
		{"sr-cp", []string{"", "a"}},
		{"ic", []string{"65\n", "321\n", "-65\n"}},
		{"sr[k,+,55296]c", []string{""}},
		{"s[k,+,256]cp", []string{"A"}},
		{"s[k,-,100]c", []string{"e", "z"}},
	} {
		for _, via := range []grammar.Language{grammar.BF, grammar.Pipe} {
			there, _ := convert(t, parse(t, grammar.AsPL, c.text), via, translate.Options{})
			for _, to := range []grammar.Language{grammar.AsPL, grammar.Pipe, grammar.BF} {
				back, result := convert(t, there, to, translate.Options{})
				for _, input := range c.inputs {
					want, err := run(t, there, interp.Dialect{}, input, 0)
					if err != nil || !isASCII(want) && notes(result).has(diag.TextIsASCII) {
						continue
					}
					if got, fault := run(t, back, interp.Dialect{}, input, 0); got != want || fault != nil {
						t.Errorf("%s via %v to %v, on %q: got %q, %v; want %q", c.text, via, to, input, got, fault, want)
					}
				}
			}
		}
	}
}

func TestKnownCharacterComesHome(t *testing.T) {
	there, _ := convert(t, parse(t, grammar.AsPL, "[o,é]c"), grammar.BF, translate.Options{})
	for _, to := range []grammar.Language{grammar.AsPL, grammar.Dhstix} {
		back, result := convert(t, there, to, translate.Options{Strict: true})
		wantOutput(t, back, "", "é")
		if result.Evaluated {
			t.Errorf("%v was evaluated", to)
		}
	}
}

// dhstix cannot do what these commands do with 321, so the note must say so.
func TestLastResortNamesTheDifference(t *testing.T) {
	there, _ := convert(t, parse(t, grammar.Dhstix, testkit.Dhstix("ic")), grammar.BF, translate.Options{})
	back, result := convert(t, there, grammar.Dhstix, translate.Options{})
	wantOutput(t, back, "65\n", "A")
	if !strings.Contains(notes(result).String(), "printed as a character is from 0 to 127") {
		t.Errorf("notes: %s", notes(result))
	}
	if _, err := translate.File(t.Context(), there, grammar.Dhstix, translate.Options{Strict: true}); !isRefusal(err) {
		t.Errorf("strictly: %v", err)
	}
}

// riskyProgram returns a program that may well fail, by printing a value that
// is no character or by leaving the tape.
func riskyProgram(r *rand.Rand, lang grammar.Language) string {
	pieces := map[grammar.Language][]string{
		grammar.AsPL:   {"c", "c", "c", "p", "i", "s", "r", "+", "-", "-", ">", "<", "a", "[o,é]", "[o,日]", "[k,+,200]", "[k,-,70]", "[k,+,55296]", "[k,<,501]"},
		grammar.Dhstix: {"c", "c", "p", "i", "i", "+", "-", "-", ">", "<", "|-c|", "|->+++<|", strings.Repeat("+", 130)},
		grammar.Pipe:   {"<", "<", ">", ">", "#", "^", ":", "=", "+", "?", strings.Repeat("+", 130), strings.Repeat("+", 256)},
	}[lang]
	if pieces == nil || r.IntN(3) == 0 {
		return testkit.Program(r, lang)
	}
	var text string
	for range 2 + r.IntN(6) {
		text += pieces[r.IntN(len(pieces))]
	}
	if lang == grammar.Dhstix {
		return testkit.Dhstix(text)
	}
	return text
}

// riskyInput holds what a program may not expect: numbers that are no
// characters, words where numbers are due, too few lines and broken UTF-8.
func riskyInput(r *rand.Rand) (input string) {
	for range r.IntN(6) {
		switch r.IntN(12) {
		case 0:
			input += [...]string{"word\n", "\n", "1x2\n", "é\n", "\xc3\n", "\xff", "\x00\n"}[r.IntN(7)]
		case 1, 2:
			input += fmt.Sprintln(-r.IntN(300))
		case 3, 4, 5:
			input += fmt.Sprintln(256 + r.IntN(400))
		default:
			input += fmt.Sprintln(r.IntN(128))
		}
	}
	return input
}

// The source here is a translation, and the inputs are not chosen to suit the
// program that it came from.
func TestTranslationsOfTranslationsPrintTheSame(t *testing.T) {
	firsts := [...]grammar.Language{grammar.AsPL, grammar.Dhstix, grammar.AsPL, grammar.Pipe, grammar.BF}
	runs := newTally(t)
	eachSeed(t, func(t *testing.T, seed uint64) {
		r := rand.New(rand.NewPCG(seed, 12))
		lang := firsts[seed%uint64(len(firsts))]
		if seed%64 == 0 { // its translations are slow to run
			lang = grammar.PF
		}
		first, there := riskyTranslation(t, r, lang)
		via := there.Language()
		to := grammar.Languages()[r.IntN(5)]
		tr := trial{seed: seed, file: there}
		tr.opts = translate.Options{Format: minified, Strict: r.IntN(4) == 0, MaxSteps: 1e5}
		result, err := translate.File(t.Context(), tr.file, to, tr.opts)
		if err != nil {
			if !isRefusal(err) && to != grammar.Dhstix && !strings.Contains(err.Error(), "limit") {
				t.Errorf("seed %d, via %v to %v: %v", seed, via, to, err)
			}
			return
		}
		back := parse(t, to, string(result.Text))
		notes := notes(result)
		for range 3 {
			tr.input = riskyInput(r)
			tr.want, err = run(t, tr.file, interp.Dialect{}, tr.input, 3e5)
			if err != nil || tr.excused(to, notes) {
				continue
			}
			got, err := run(t, back, interp.Dialect{}, tr.input, 3e6)
			switch {
			case got == tr.want && err == nil:
				runs.whole.Add(1)
			case breaksNote(t, first, tr.input, notes, got, err):
				runs.excused.Add(1)
			case errors.Is(err, interp.ErrStepLimit) && strings.HasPrefix(tr.want, got):
				runs.slow.Add(1)
			default:
				t.Errorf("seed %d: %.300q via %v to %v, on %q: printed %.100q, %v; want %.100q\n%s", seed, first.Text, via, to, tr.input, got, err, tr.want, notes)
			}
		}
	})
}

// riskyTranslation returns a program and its translation. To keep the test
// quick, it takes few that are large or that hang before they read.
func riskyTranslation(t *testing.T, r *rand.Rand, lang grammar.Language) (first, there *grammar.File) {
	costly := r.IntN(50) == 0
	for {
		first = parse(t, lang, riskyProgram(r, lang))
		if _, err := run(t, first, interp.Dialect{}, "", 5000); errors.Is(err, interp.ErrStepLimit) && !costly {
			continue
		}
		via := complete[r.IntN(len(complete))]
		result, err := translate.File(t.Context(), first, via, translate.Options{Format: minified, Unicode: r.IntN(6) == 0, MaxSteps: 1e5})
		if err == nil && (costly || len(result.Text) < 8000) {
			return first, parse(t, via, string(result.Text))
		}
	}
}

// breaksNote reports whether a run breaks a condition that only a translation
// of a translation has. The output and the fault are the last program's.
func breaksNote(t *testing.T, first *grammar.File, input string, notes noteList, output string, fault error) bool {
	_, err := run(t, first, interp.Dialect{}, input, 3e5)
	return notes.has(diag.NumbersRead) && (hasCode(fault, diag.NotAnInteger) || hasCode(err, diag.NotAnInteger)) ||
		notes.has(diag.CodesInRange) && (hasCode(fault, diag.NotACharacter) || !isASCII(output)) ||
		notes.has(diag.NoNULSkipped) && strings.Contains(output, "\x00") ||
		notes.has(diag.NoNULRead, diag.InputFits) && strings.Contains(input, "\x00") ||
		notes.has(diag.TapeFits) && hasCode(fault, diag.LeftOfTape)
}
